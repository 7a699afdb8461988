//go:build !amd64 || purego

package stereo

func fastestKernels() kernels { return portableKernels() }

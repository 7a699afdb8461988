//go:build !(amd64 || arm64) || purego

package stereo

func fastestKernels() kernels { return portableKernels() }

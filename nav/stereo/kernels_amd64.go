//go:build !purego

package stereo

import "golang.org/x/sys/cpu"

func fastestKernels() kernels {
	if !cpu.X86.HasAVX2 {
		return portableKernels()
	}
	return kernels{"AVX2", denoiseAVX2, signAVX2, compareAVX2, priceJumpsAVX2, aggregateAVX2, rankAVX2, medianAVX2, smoothAVX2, snapAVX2}
}

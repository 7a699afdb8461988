//go:build !purego

package stereo

// Every arm64 processor that Go runs on has NEON.
func fastestKernels() kernels {
	return kernels{"NEON", denoiseNEON, signNEON, compareNEON, priceJumpsNEON, aggregateNEON, rankNEON, medianNEON, smoothNEON, snapNEON}
}

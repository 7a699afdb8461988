//go:build !purego

package stereo

// Every arm64 processor that Go runs on has NEON.
func fastestKernels() kernels {
	return kernels{denoiseNEON, signNEON, compareNEON, priceJumpsNEON, aggregateNEON, rankNEON, medianNEON, smoothNEON, snapNEON}
}

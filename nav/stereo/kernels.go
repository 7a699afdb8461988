package stereo

// kernels are the inner loops. The portable ones define the results, and any
// others must give the same, bit for bit.
type kernels struct {
	census    func(strips, pixels []byte, at, n int, offsets *[censusBits]int)
	hamming   func(costs, left, right, unused []byte, width int)
	aggregate func(sums, addends, costs, jumps, records, along []byte, lanes int, step byte, backward bool)
	rank      func(ranks, sums, diagonal []byte, lanes int)
}

func portableKernels() kernels { return kernels{census, hamming, aggregate, rank} }

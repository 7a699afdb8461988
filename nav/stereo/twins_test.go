//go:build unix

package stereo

import (
	"slices"
	"testing"
)

// Pictures here have only the margin that a kernel needs, and outputs start as
// noise, so that a byte left unwritten shows.

func TestDenoiseTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n, step := t.line()
		out, in := fenced(t, t.bytes(n)), fenced(t, t.bytes(n+2*step))
		return func(k kernels) { k.denoise(out, in, step, step) }
	})
}

func TestSignTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n := roundUp(t.width())
		offsets := newWindow(t.oneOf(1, -1), n+2*margin)
		w, reach := (*window)(fenced(t, offsets[:])), slices.Max(offsets[:])
		strips, pixels := fenced(t, t.bytes(nibbles*(n+t.oneOf(0, t.lanes())))), fenced(t, t.bytes(n+2*reach))
		return func(k kernels) { k.sign(strips, pixels, reach, n, w) }
	})
}

func TestCompareTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		// Past as many pixels as lanes, every disparity is inside the right picture.
		lanes := t.lanes()
		width := t.width() + t.oneOf(0, 0, lanes-2)
		unused := fenced(t, make([]byte, lanes))
		fill(unused[t.disparities:], worst)
		size := width + lanes - 1
		left, right := fenced(t, make([]byte, nibbles*size)), fenced(t, make([]byte, nibbles*size))
		for i := range left {
			if left[i], right[i] = byte(t.random.IntN(16)), byte(t.random.IntN(16)); i%size >= width {
				right[i] = outside
			}
		}
		costs := fenced(t, t.bytes(width*lanes))
		return func(k kernels) { k.compare(costs, left, right, unused, width) }
	})
}

func TestPriceJumpsTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n := roundUp(t.width())
		stride, costs := n+2*margin, (*[edgeGrades]byte)(fenced(t, t.bytes(edgeGrades)))
		jumps, pixels := fenced(t, t.bytes(n)), fenced(t, t.bytes(n+2*stride))
		return func(k kernels) { k.priceJumps(jumps, pixels, stride, stride, costs) }
	})
}

func freshSlots(n, lanes int) []byte {
	slots := slices.Repeat([]byte{worst}, n*slotSize(lanes)+vector)
	restart(slots, lanes)
	return slots
}

func TestAggregateTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		const rows = 3
		width, lanes, step, backward := t.width(), t.lanes(), t.bytes(1)[0], t.oneOf(0, 1) == 1
		var sums, costs [rows][]byte
		for i := range rows {
			sums[i], costs[i] = fenced(t, t.bytes(width*lanes)), fenced(t, t.bytes(width*lanes))
		}
		addends, jumps := fenced(t, t.bytes(width*lanes)), fenced(t, t.bytes(width))
		records, along := fenced(t, freshSlots((width+2*rows+1)*rowPaths, lanes)), t.scratch(freshSlots(1, lanes))
		return func(k kernels) {
			for i := range rows {
				restart(along, lanes)
				k.aggregate(sums[i], addends, costs[i], jumps, records[2*(rows-1-i)*recordSize(lanes):], along, lanes, step, backward)
			}
		}
	})
}

func TestRankTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		// The last disparity reaches a right pixel's best only as many pixels away.
		lanes := t.lanes()
		width := t.width() + t.oneOf(0, lanes)
		ranks, sums, diagonal := fenced(t, t.bytes(width*rankSize)), fenced(t, t.bytes(width*lanes)), t.scratch(freshSlots(1, lanes))
		for x := range width { // a valley, so that the rival is not the second best
			for d := t.random.IntN(lanes); d < lanes && t.random.IntN(4) > 0; d++ {
				sums[x*lanes+d] /= 4
			}
		}
		if t.oneOf(0, 1) == 1 { // a cheap last pixel, whose costs must travel the whole diagonal
			for i := range sums {
				if sums[i] |= 128; i >= len(sums)-lanes {
					sums[i] = byte(t.random.IntN(128))
				}
			}
		}
		return func(k kernels) { k.rank(ranks, sums, diagonal, lanes) }
	})
}

func TestMedianTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n, step := t.line()
		out, in := fenced(t, t.matches(n)), fenced(t, t.matches(n+2*step))
		return func(k kernels) { k.median(out, in, step, step) }
	})
}

func TestSmoothTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n, step := t.line()
		reach := smoothRadius * step
		out, in := fenced(t, t.matches(n)), fenced(t, t.matches(n+2*reach))
		return func(k kernels) { k.smooth(out, in, reach, step) }
	})
}

func TestSnapTwins(t *testing.T) {
	twins(t, func(t *trial) func(kernels) {
		n, step := t.line()
		reach := snapRadius * step
		out, in, pixels := fenced(t, t.matches(n)), fenced(t, t.matches(n+2*reach)), fenced(t, t.bytes(n+2*reach))
		return func(k kernels) { k.snap(out, in, reach, step, pixels) }
	})
}

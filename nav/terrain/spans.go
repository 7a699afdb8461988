package terrain

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// span is the minimum and maximum of some heights.
type span struct{ low, high float32 }

func emptySpan() span { return span{math.MaxFloat32, -math.MaxFloat32} }

func spanOf(height float32) span {
	if isNaN(height) {
		return emptySpan()
	}
	return span{height, height}
}

func (s span) join(other span) span { return span{min(s.low, other.low), max(s.high, other.high)} }

// from returns how far the furthest height is from z. It is negative for an
// empty span, and NaN if z is.
func (s span) from(z float32) float32 { return max(s.high-z, z-s.low) }

// above and below are from, for only the heights on one side of z.
func (s span) above(z float32) float32 { return s.high - z }
func (s span) below(z float32) float32 { return z - s.low }

// rowSpans answers range minimum and maximum queries on a window's rows in two look-ups. It is a sparse table:
// level k has the span of the 2^k cells from each cell on.
type rowSpans struct {
	of     *window[float32]
	levels int
	spans  []span // for each row, its levels in turn
	// filled marks the rows that have been built. A row is built on demand, since even ground needs none.
	filled []bool
}

// reset prepares for stretches of up to reach cells either side of their middle.
func (r *rowSpans) reset(of *window[float32], reach int) {
	_, height := of.box.Size()
	r.of, r.levels = of, bits.Len(uint(2*reach+1))
	r.spans = slices.Grow(r.spans[:0], r.levels*len(of.values))[:r.levels*len(of.values)]
	r.filled = append(r.filled[:0], make([]bool, height)...)
}

// around returns the span of the row through i, up to reach cells either side.
func (r *rowSpans) around(i geom.Index, reach int) span {
	x, y, level := i.X-r.of.box.Min.X, i.Y-r.of.box.Min.Y, bits.Len(uint(2*reach+1))-1
	if !r.filled[y] {
		r.fill(y)
	}
	spans := r.spans[(y*r.levels+level)*r.of.width:]
	return spans[x-reach].join(spans[x+reach+1-1<<level])
}

func (r *rowSpans) fill(y int) {
	width := r.of.width
	spans := r.spans[y*r.levels*width:]
	for x, height := range r.of.values[y*width:][:width] {
		spans[x] = spanOf(height)
	}
	for level := range r.levels - 1 {
		halves, wholes := spans[level*width:], spans[(level+1)*width:]
		for x := range width - 2<<level + 1 {
			wholes[x] = halves[x].join(halves[x+1<<level])
		}
	}
	r.filled[y] = true
}

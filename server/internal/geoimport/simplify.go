package geoimport

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// simplify returns the indices of at most so many of a line's points, with both its ends, and how far the others lie from the line
// that those make. It is Douglas and Peucker's method, taking the farthest point first. It stops early once every
// point is within a tolerance.
func simplify(line []geom.Vec2, most int, tolerance float64) (indices []int, deviation float64) {
	indices = []int{0, len(line) - 1}
	for {
		farthest, after := 0, 0
		deviation = 0
		for n := 1; n < len(indices); n++ {
			from, to := indices[n-1], indices[n]
			for i := from + 1; i < to; i++ {
				if d := distanceToSegment(line[i], line[from], line[to]); d > deviation {
					deviation, farthest, after = d, i, n
				}
			}
		}
		if deviation <= tolerance || len(indices) >= most {
			return indices, deviation
		}
		indices = slices.Insert(indices, after, farthest)
	}
}

func distanceToSegment(p, from, to geom.Vec2) float64 {
	along, offset := to.Sub(from), p.Sub(from)
	if squared := along.Dot(along); squared > 0 {
		offset = offset.Sub(along.Scale(min(max(offset.Dot(along)/squared, 0), 1)))
	}
	return offset.Norm()
}

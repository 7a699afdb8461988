package terrain

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// wallField separates walls from the ground. The paper's step test closes the ground for half a radius beyond the
// robot's outline, since it cannot tell where in its window a low step lies. A tall face, such as a wall's or a
// boulder's, is placed to within a cell, and needs no more margin than that.
type wallField struct {
	raised  window[bool]    // the cells on the upper side of a step
	heights window[float32] // for each cell of a wall, the height of its face
	counts  summedAreaTable
	// across is the offset from each cell to the nearest wall cell in its row.
	across window[int32]
}

// noWall is the offset in a row without a wall.
const noWall = math.MaxInt32 / 2

// extract finds the walls in a box, and takes their heights out of the ground. The steps must have been prepared
// for that ground. A wall's face is higher than minHeight, and its top is above minTop.
func (w *wallField) extract(ground *window[float32], box geom.Box, steps *stepField, minHeight, minTop float32) {
	w.raised.reset(box, false)
	w.heights.reset(box, 0)
	w.counts.reset(box.Grow(1), 0)
	for i := range box.Cells() {
		if rise := steps.at(i, span.below); rise > 0 {
			*w.raised.at(i) = true
			// A cell at the foot of a wall may hold only the lower part of its face.
			if rest := steps.at(i, span.above); rise+rest > minHeight && *ground.at(i)+rest > minTop {
				*w.heights.at(i) = rise + rest
			}
		}
		w.counts.mark(i, *w.heights.at(i) > 0)
	}
	w.across.reset(box, noWall)
	for n, face := range w.heights.values {
		if face > 0 {
			w.across.values[n] = 0
			*ground.at(box.Min.Add(geom.Index{X: n % w.heights.width, Y: n / w.heights.width})) = nan()
		}
	}
	for row := range slices.Chunk(w.across.values, w.across.width) {
		for x := 1; x < len(row); x++ {
			if row[x] != 0 && row[x-1] != noWall {
				row[x] = row[x-1] - 1
			}
		}
		for x := len(row) - 2; x >= 0; x-- {
			if east := row[x+1] + 1; east > 0 && east < max(row[x], -row[x]) {
				row[x] = east
			}
		}
	}
}

// nearest returns the distance in cells to the nearest wall, and that wall's height. The distance is infinite if
// no wall is within reach.
func (w *wallField) nearest(i geom.Index, reach int) (distance float64, height float32) {
	if w.counts.around(i, reach, reach) == 0 {
		return math.Inf(1), 0
	}
	var best geom.Index
	least := reach*reach + 1
	for dy := -reach; dy <= reach; dy++ {
		if dx := int(*w.across.at(i.Add(geom.Index{Y: dy}))); dx != noWall && dx*dx+dy*dy < least {
			best, least = geom.Index{X: dx, Y: dy}, dx*dx+dy*dy
		}
	}
	if least > reach*reach {
		return math.Inf(1), 0
	}
	return math.Sqrt(float64(least)), *w.heights.at(i.Add(best))
}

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
	rises         window[float32] // for each cell on the upper side of a step, that step's height
	faces, beside window[bool]    // the cells of tall faces, and those near them
	counts        summedAreaTable
	// across is the offset from each cell to the nearest wall cell in its row.
	across window[int32]
}

// noWall is the offset in a row without a wall.
const noWall = math.MaxInt32 / 2

// extract finds the walls in a box, and takes their heights out of the ground. The steps must have been prepared
// for that ground. A wall's face is higher than minHeight, and its top is above minTop.
func (w *wallField) extract(ground *window[float32], seen *window[evidence], box geom.Box, steps *stepField, minHeight, minTop float32) {
	w.rises.reset(box, 0)
	w.faces.reset(box, false)
	for i := range box.Cells() {
		z, rise := *ground.at(i), steps.at(i, span.below)
		if rise > 0 {
			// A cell at the foot of a wall may hold only the lower part of its face.
			if rest := steps.at(i, span.above); rise+rest > minHeight && z+rest > minTop {
				rise, *w.faces.at(i) = rise+rest, true
			}
		}
		// The floor at the foot of a face may be out of view.
		if face := seen.at(i).face; face > minHeight && z > minTop {
			rise, *w.faces.at(i) = max(rise, face), true
		}
		*w.rises.at(i) = rise
	}
	// A camera smears a wall's edge along its rays, into cells of any height. They belong to the wall.
	w.beside.reset(box, false)
	copy(w.beside.values, w.faces.values)
	dilate(&w.beside, 2*steps.reach)
	w.counts.reset(box.Grow(1), 0)
	w.across.reset(box, noWall)
	for i := range box.Cells() {
		isWall := *w.faces.at(i) || *w.beside.at(i) && *w.rises.at(i) > 0 && *ground.at(i) > minTop-minHeight/4
		if w.counts.mark(i, isWall); isWall {
			*w.across.at(i), *ground.at(i) = 0, nan()
		}
	}
	w.measureRows()
}

// measureRows fills in the offsets of the cells that are not walls, in one pass each way.
func (w *wallField) measureRows() {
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

// nearest returns the nearest cell of a wall, and the distance to it in cells. The distance is infinite if
// no wall is within reach.
func (w *wallField) nearest(i geom.Index, reach int) (distance float64, wall geom.Index) {
	if w.counts.around(i, reach, reach) == 0 {
		return math.Inf(1), i
	}
	var best geom.Index
	least := reach*reach + 1
	for dy := -reach; dy <= reach; dy++ {
		if dx := int(*w.across.at(i.Add(geom.Index{Y: dy}))); dx != noWall && dx*dx+dy*dy < least {
			best, least = geom.Index{X: dx, Y: dy}, dx*dx+dy*dy
		}
	}
	if least > reach*reach {
		return math.Inf(1), i
	}
	return math.Sqrt(float64(least)), i.Add(best)
}

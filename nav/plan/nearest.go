package plan

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// NearestSafe returns the cell nearest to a goal, and at most reach cells from
// it, that is assessed and open, as all within room cells of it are. The room
// keeps the next picture from closing it again.
func NearestSafe(field Field, goal geom.Index, params Params, reach, room int) (geom.Index, bool) {
	g, bounds := ground{field: field, params: params}, field.Bounds()
	safe := func(centre geom.Index) bool {
		for cell := range geom.BoxAt(centre).Grow(room).Cells() {
			if danger := g.danger(bounds, cell); unassessed(danger) || g.footing(danger) != open {
				return false
			}
		}
		return true
	}
	best, least, found := goal, math.Nextafter(float64(reach), math.Inf(1)), false
	for cell := range geom.BoxAt(goal).Grow(reach).Intersect(bounds).Cells() {
		if distance := math.Hypot(float64(cell.X-goal.X), float64(cell.Y-goal.Y)); distance < least && safe(cell) {
			best, least, found = cell, distance, true
		}
	}
	return best, found
}

package nav

import (
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// costmap is the layered costmap on which routes are planned: the robot's own map, a prior map for the cells
// that are not assessed, and the keep-out zones over both. The path follower never sees the prior.
type costmap struct {
	*terrain.Map
	prior *terrain.Prior // may be nil
	zones *keepout.Zones
	// zonesMet bounds the zones that a route has run into. Only those zones widen the search, since a distant
	// zone would make the search cover all the unknown ground in between.
	zonesMet geom.Box
}

// cell returns a cell with all layers applied, and reports whether it came from the prior map.
func (c costmap) cell(i geom.Index) (cell terrain.Cell, fromPrior bool) {
	if c.zones.Closes(c.Lattice().Centre(i)) {
		return keptOut(c.At(i)), false
	}
	return c.ground(i)
}

// ground is cell without the zones.
func (c costmap) ground(i geom.Index) (cell terrain.Cell, fromPrior bool) {
	if cell = c.At(i); cell.Assessed() || c.prior == nil {
		return cell, false
	}
	return c.prior.At(c.Lattice().Centre(i)), true
}

// checker returns the pose test for a body on all the layers.
func (c costmap) checker(b body.Body) *footprint.Checker {
	return footprint.NewChecker(b, withPrior{c}, c.zones)
}

// withPrior is a costmap's terrain, without its zones.
type withPrior struct{ costmap }

func (w withPrior) At(i geom.Index) terrain.Cell {
	cell, _ := w.ground(i)
	return cell
}

func (c costmap) Danger(i geom.Index) float32 {
	cell, _ := c.cell(i)
	return cell.Danger
}

func (c costmap) Bounds() geom.Box {
	const reach = 1 << 20 // cells: further than any mission, and far from an overflow
	bounds := c.Map.Bounds().Union(c.zonesMet)
	if c.prior == nil {
		return bounds
	}
	return bounds.Union(c.prior.Bounds(c.Lattice(), reach))
}

// zonesOn returns a box round the zones that close any of the cells.
func (c costmap) zonesOn(cells []geom.Index) (box geom.Box) {
	for _, zone := range c.zones.Split() {
		if slices.ContainsFunc(cells, func(i geom.Index) bool { return zone.Closes(c.Lattice().Centre(i)) }) {
			box = box.Union(zone.Bounds(c.Lattice()))
		}
	}
	return box
}

// unseenAlong returns the length of a path's steps onto cells that are not assessed.
func (c costmap) unseenAlong(path []geom.Index) (length float64) {
	for n := 1; n < len(path); n++ {
		if cell, _ := c.cell(path[n]); !cell.Assessed() {
			length += c.Lattice().Centre(path[n]).Sub(c.Lattice().Centre(path[n-1])).Norm()
		}
	}
	return length
}

package nav

import (
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// atlas is what routes are planned on: the robot's own map, a prior where that
// has no word, and the keep-out zones over both. The driver is never shown the prior.
type atlas struct {
	*terrain.Map
	prior *terrain.Prior // may be nil
	zones *keepout.Zones
}

// SetPrior gives the planner a map for the ground that has not been assessed.
func (n *Navigator) SetPrior(prior *terrain.Prior) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.prior = prior
}

func (n *Navigator) atlas() atlas { return atlas{n.terrain, n.prior, n.level.zones} }

// cell also reports whether the answer is the prior's.
func (a atlas) cell(i geom.Index) (cell terrain.Cell, fromPrior bool) {
	if a.zones.Closes(a.Lattice().Centre(i)) {
		return keptOut(a.At(i)), false
	}
	if cell = a.At(i); cell.Assessed() || a.prior == nil {
		return cell, false
	}
	return a.prior.At(a.Lattice().Centre(i)), true
}

func (a atlas) Danger(i geom.Index) float32 {
	cell, _ := a.cell(i)
	return cell.Danger
}

func (a atlas) Bounds() geom.Box {
	const reach = 1 << 20 // cells: further than any mission, and far from an overflow
	bounds := a.Map.Bounds().Union(a.zones.Bounds(a.Lattice()))
	if a.prior == nil {
		return bounds
	}
	return bounds.Union(a.prior.Bounds(a.Lattice(), reach))
}

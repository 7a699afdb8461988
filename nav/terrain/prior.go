package terrain

import (
	"github.com/cairn-nav/cairn/internal/nav/planar"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Prior is a map made earlier or elsewhere, with the robot's start pose on it. It is not resampled, so its
// cells may be of any size.
type Prior struct {
	Map     *Map
	Start   geom.Vec2 // the world's origin, in the map's own coordinates
	Heading float64   // of the world's x axis, from the map's
}

// At returns the cell at a place in the world.
func (p *Prior) At(at geom.Vec2) Cell {
	return p.Map.At(p.Map.lattice.IndexOf(p.placement().ToSite(at)))
}

// Bounds returns the cells of a world lattice that the prior may cover, up to reach cells from the origin.
func (p *Prior) Bounds(l geom.Lattice, reach int) (bounds geom.Box) {
	own, limit := p.Map.bounds, float64(reach)*l.Cell
	for _, corner := range []geom.Index{own.Min, own.Max, {X: own.Min.X, Y: own.Max.Y}, {X: own.Max.X, Y: own.Min.Y}} {
		at := p.Map.lattice.Origin.Add(geom.Vec2{X: float64(corner.X), Y: float64(corner.Y)}.Scale(p.Map.lattice.Cell))
		at = p.placement().ToWorld(at)
		bounds = bounds.Union(geom.BoxAt(l.IndexOf(geom.Vec2{X: min(max(at.X, -limit), limit), Y: min(max(at.Y, -limit), limit)})))
	}
	return bounds
}

func (p *Prior) placement() planar.Placement {
	return planar.Placement{Origin: p.Start, Heading: p.Heading}
}

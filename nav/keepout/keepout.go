// Package keepout holds the keep-out zones: polygons, drawn by an operator, that no part of the robot may
// enter.
//
// Zones are tested geometrically, and never rasterised into a map. So a zone takes effect at once, on seen or
// unseen ground, and its area costs no memory.
package keepout

import (
	"fmt"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/polygon"
)

// The counts bound the work for a cell.
const (
	maxZones    = 50
	maxCorners  = 50
	maxDistance = 10_000 // metres from the origin: further than any mission
)

// Zone is a polygon in the world. Its edges may cross, and the non-zero winding rule decides what is inside.
type Zone []geom.Vec2

// Check tells why New would refuse a list.
func Check(list []Zone) error {
	if len(list) > maxZones {
		return fmt.Errorf("there may be at most %d keep-out zones", maxZones)
	}
	for _, zone := range list {
		if err := zone.validate(); err != nil {
			return err
		}
	}
	return nil
}

func (z Zone) validate() error {
	if len(z) < 3 || len(z) > maxCorners {
		return fmt.Errorf("a zone must have from 3 to %d corners, not %d", maxCorners, len(z))
	}
	for _, c := range z {
		if !(c.Norm() <= maxDistance) {
			return fmt.Errorf("a zone's corners must lie within %d m of the origin, and (%g, %g) does not", maxDistance, c.X, c.Y)
		}
	}
	return nil
}

// Zones are the keep-out zones for one robot. They are immutable, and nil means none.
type Zones struct {
	list   []Zone
	boxes  [][2]geom.Vec2 // the bounding box of each zone, inflated by the radius
	radius float64
}

// New returns zones for a robot of a radius. The list must not change afterwards.
func New(list []Zone, radius float64) (*Zones, error) {
	if err := Check(list); err != nil || len(list) == 0 {
		return nil, err
	}
	z := &Zones{list: list, radius: radius}
	for _, zone := range list {
		low, high := zone[0], zone[0]
		for _, c := range zone {
			low = geom.Vec2{X: min(low.X, c.X-radius), Y: min(low.Y, c.Y-radius)}
			high = geom.Vec2{X: max(high.X, c.X+radius), Y: max(high.Y, c.Y+radius)}
		}
		z.boxes = append(z.boxes, [2]geom.Vec2{low, high})
	}
	return z, nil
}

func (z *Zones) all() []Zone {
	if z == nil {
		return nil
	}
	return z.list
}

// Closes reports whether a robot centred at a place would reach into a zone.
func (z *Zones) Closes(at geom.Vec2) bool { return z.Depth(at) > 0 }

// Depth returns how far a robot centred at a place would reach into a zone, or 0.
func (z *Zones) Depth(at geom.Vec2) (depth float64) {
	for i, zone := range z.all() {
		if low, high := z.boxes[i][0], z.boxes[i][1]; low.X < at.X && at.X < high.X && low.Y < at.Y && at.Y < high.Y {
			depth = max(depth, z.radius-polygon.Distance(zone, at))
		}
	}
	return depth
}

// Gap returns the distance from an outline to the nearest zone, up to a limit. It is negative for an outline that
// reaches into a zone. An outline of one corner is a point.
func (z *Zones) Gap(outline []geom.Vec2, limit float64) float64 {
	var reach float64
	for _, corner := range outline {
		reach = max(reach, corner.Sub(outline[0]).Norm())
	}
	at := outline[0]
	for i, zone := range z.all() {
		low, high := z.boxes[i][0], z.boxes[i][1]
		if max(low.X-at.X, at.X-high.X, low.Y-at.Y, at.Y-high.Y) < reach+max(0, limit) {
			limit = min(limit, polygon.Gap(outline, zone))
		}
	}
	return limit
}

// Bounds returns a box outside which no cell is closed.
func (z *Zones) Bounds(l geom.Lattice) (bounds geom.Box) {
	for i := range z.all() {
		bounds = bounds.Union(geom.BoxAt(l.IndexOf(z.boxes[i][0]))).Union(geom.BoxAt(l.IndexOf(z.boxes[i][1])))
	}
	return bounds
}

// Split returns each zone by itself.
func (z *Zones) Split() (each []*Zones) {
	for i := range z.all() {
		each = append(each, &Zones{list: z.list[i : i+1], boxes: z.boxes[i : i+1], radius: z.radius})
	}
	return each
}

package keepout

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/polygon"
)

const (
	// fenceWidth is how far outwards a geofence closes the ground, in metres. The planner searches the whole box of
	// a zone that it meets, so this is no wider than it takes to lead back a robot that a correction has put outside.
	fenceWidth = 20
	// maxFenceCorners leaves room for the corners that Fence adds.
	maxFenceCorners = maxCorners - 6
)

// Fence returns the zone that keeps a robot inside an outline: a frame round it, with the outline cut out.
func Fence(outline []geom.Vec2) (Zone, error) {
	if len(outline) < 3 || len(outline) > maxFenceCorners {
		return nil, fmt.Errorf("a geofence must have from 3 to %d corners, not %d", maxFenceCorners, len(outline))
	}
	var area float64
	low, high := outline[0], outline[0]
	for i, a := range outline {
		b := outline[(i+1)%len(outline)]
		area += a.X*b.Y - a.Y*b.X
		low, high = geom.Vec2{X: min(low.X, a.X), Y: min(low.Y, a.Y)}, geom.Vec2{X: max(high.X, a.X), Y: max(high.Y, a.Y)}
	}
	// The hole winds against the frame. It joins it from its westernmost corner, by an edge that stays outside it.
	hole := slices.Clone(outline)
	if area > 0 {
		slices.Reverse(hole)
	}
	first := slices.Index(hole, slices.MinFunc(hole, func(a, b geom.Vec2) int { return cmp.Compare(a.X, b.X) }))
	first = max(first, 0) // a corner that is not a number is never found, and Check refuses it
	west, south, east, north := low.X-fenceWidth, low.Y-fenceWidth, high.X+fenceWidth, high.Y+fenceWidth
	frame := []geom.Vec2{{X: west, Y: south}, {X: east, Y: south}, {X: east, Y: north}, {X: west, Y: north}, {X: west, Y: south}}
	return slices.Concat(hole[first:], hole[:first+1], frame), nil
}

// Contains reports whether a point lies inside the zone's outline.
func (z Zone) Contains(at geom.Vec2) bool { return polygon.Distance(z, at) < 0 }

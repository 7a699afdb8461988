// Package polygon holds the plane geometry that footprints and keep-out zones share.
package polygon

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Distance returns the signed distance from a point to the nearest edge of a polygon, negative inside. The edges
// may cross, and the non-zero winding rule decides what is inside.
func Distance(corners []geom.Vec2, at geom.Vec2) float64 {
	least, winding := math.Inf(1), 0
	a := corners[len(corners)-1]
	for _, b := range corners {
		edge, off := b.Sub(a), at.Sub(a)
		switch left := cross(edge, off); {
		case a.Y <= at.Y && at.Y < b.Y && left > 0:
			winding++
		case b.Y <= at.Y && at.Y < a.Y && left < 0:
			winding--
		}
		if along := off.Dot(edge); along > 0 {
			off = off.Sub(edge.Scale(min(1, along/edge.Dot(edge))))
		}
		least, a = min(least, off.Dot(off)), b
	}
	if winding != 0 {
		return -math.Sqrt(least)
	}
	return math.Sqrt(least)
}

// Gap returns the distance between two polygons. If they overlap it is negative, by the depth of the deepest corner of
// either in the other. If only their edges cross, it is at most zero.
func Gap(a, b []geom.Vec2) float64 {
	gap := math.Inf(1)
	for _, corner := range b {
		gap = min(gap, Distance(a, corner))
	}
	for i, corner := range a {
		gap = min(gap, Distance(b, corner))
		next := a[(i+1)%len(a)]
		for j := range b {
			if gap > 0 && crosses(corner, next, b[j], b[(j+1)%len(b)]) {
				gap = min(0, Distance(b, corner.Add(next).Scale(0.5)))
			}
		}
	}
	return gap
}

// Simple reports whether no two edges of a polygon cross.
func Simple(corners []geom.Vec2) bool {
	for i := range corners {
		for j := range i {
			if crosses(corners[i], corners[(i+1)%len(corners)], corners[j], corners[j+1]) {
				return false
			}
		}
	}
	return true
}

// crosses reports whether the segments ab and cd pass through each other. To touch is not to cross.
func crosses(a, b, c, d geom.Vec2) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	return cross(ab, c.Sub(a))*cross(ab, d.Sub(a)) < 0 && cross(cd, a.Sub(c))*cross(cd, b.Sub(c)) < 0
}

func cross(a, b geom.Vec2) float64 { return a.X*b.Y - a.Y*b.X }

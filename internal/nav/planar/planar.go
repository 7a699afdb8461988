// Package planar places the world frame's ground plane on a map that has a frame of its own: a site, or a prior map.
package planar

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Placement is a rigid motion of the plane, from the world frame to a site's or a prior map's.
type Placement struct {
	Origin  geom.Vec2 // of the world frame, in the site frame
	Heading float64   // of the world's x axis, from the site's
}

// ToSite returns where a point of the world frame lies in the site frame.
func (p Placement) ToSite(at geom.Vec2) geom.Vec2 { return rotated(at, p.Heading).Add(p.Origin) }

// ToWorld is the inverse of ToSite.
func (p Placement) ToWorld(at geom.Vec2) geom.Vec2 { return rotated(at.Sub(p.Origin), -p.Heading) }

// Shift returns how far another placement moves the ground within a radius of a point of the world, at most.
func (p Placement) Shift(other Placement, at geom.Vec2, radius float64) float64 {
	return p.ToSite(at).Sub(other.ToSite(at)).Norm() + radius*math.Abs(geom.WrapAngle(p.Heading-other.Heading))
}

func rotated(v geom.Vec2, angle float64) geom.Vec2 {
	sin, cos := math.Sincos(angle)
	return geom.Vec2{X: cos*v.X - sin*v.Y, Y: sin*v.X + cos*v.Y}
}

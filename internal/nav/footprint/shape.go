package footprint

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// shape is what the tests need of a body, worked out once. All of it is in the base frame.
type shape struct {
	body    body.Body
	corners []geom.Vec2
	core    geom.Vec2
	mean    float64 // the radius of the disc over which a cell's slope and roughness are judged
	outer   float64 // the radius of the circle about the core that holds the robot
	// ends are the centres of further such discs, which cover a robot that is much longer than it is wide, or the reverse.
	ends []geom.Vec2
	// half is half the length and the width of a footprint that is a rectangle about its core, and otherwise zero.
	half geom.Vec2
}

func newShape(b body.Body) shape {
	s := shape{body: b, corners: b.Footprint.Corners(), mean: b.MeanRadius()}
	s.core, s.outer = b.Core()
	for _, corner := range s.corners {
		s.outer = max(s.outer, corner.Sub(s.core).Norm())
	}
	for _, axis := range []geom.Vec2{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
		for beyond := b.Extent(axis) - s.core.Dot(axis) - s.mean; beyond > s.mean/4; beyond -= s.mean {
			s.ends = append(s.ends, s.core.Add(axis.Scale(beyond)))
		}
	}
	const rounding = 1e-9
	half := geom.Vec2{X: b.Length() / 2, Y: b.Width() / 2}
	offCorner := func(p geom.Vec2) bool { return folded(p.Sub(s.core)).Sub(half).Norm() > rounding }
	if len(s.corners) == 4 && !slices.ContainsFunc(s.corners, offCorner) {
		s.half = half
	}
	return s
}

// distanceTo is Body.DistanceTo, with a short cut for a rectangle.
func (s *shape) distanceTo(p geom.Vec2) float64 {
	if s.half.X == 0 {
		return s.body.DistanceTo(p)
	}
	out := folded(p.Sub(s.core)).Sub(s.half)
	if out.X > 0 && out.Y > 0 {
		return out.Norm()
	}
	return max(out.X, out.Y)
}

// folded reflects a point into the first quadrant.
func folded(p geom.Vec2) geom.Vec2 { return geom.Vec2{X: math.Abs(p.X), Y: math.Abs(p.Y)} }

// frame is the base frame, placed in the world.
type frame struct{ origin, ahead, left geom.Vec2 }

func newFrame(at geom.Vec2, heading float64) frame {
	ahead := geom.Heading(heading)
	return frame{at, ahead, geom.Vec2{X: -ahead.Y, Y: ahead.X}}
}

func (f frame) toWorld(p geom.Vec2) geom.Vec2 {
	return f.origin.Add(f.ahead.Scale(p.X)).Add(f.left.Scale(p.Y))
}

func (f frame) toBase(p geom.Vec2) geom.Vec2 {
	p = p.Sub(f.origin)
	return geom.Vec2{X: p.Dot(f.ahead), Y: p.Dot(f.left)}
}

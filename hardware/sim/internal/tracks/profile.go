package tracks

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The robot's dimensions, as fractions of its size, measured from the base. x is forward.
const (
	tail, axle, flipper = -0.45, 0.27, 0.23
	halfWidth           = 0.22
	cogX, cogZ          = 0.04, 0.12 // the centre of gravity
)

// dimensions returns the size and the half-width of tracks that fill a body's footprint, or that suit its diameter.
func dimensions(b body.Body) (size, side float64) {
	if b.Footprint.IsZero() {
		return b.Diameter, halfWidth * b.Diameter
	}
	return b.Length() / (axle + flipper - tail), b.Width() / 2
}

// side is the outline of the tracks' underside: the tail, the front axle and the
// flippers' tip. Its vectors are x and z, here and below.
type side [3]geom.Vec2

func (t *Tracks) side() side {
	d := t.size
	return side{{X: tail * d}, {X: axle * d}, geom.Vec2{X: axle * d}.Add(geom.Heading(t.flippers).Scale(flipper * d))}
}

// pitched rotates a point of the body by a slope, and returns its offset from the base along the stairs' x and
// z.
func (t *Tracks) pitched(p geom.Vec2, slope float64) geom.Vec2 {
	sin, cos := math.Sincos(slope)
	along := p.X * math.Cos(t.heading)
	return geom.Vec2{X: along*cos - p.Y*sin, Y: along*sin + p.Y*cos}
}

// contactHeight returns the height of the base at which tracks at a slope just touch
// the steps: with a corner on a tread, or with a nose under them.
func (t *Tracks) contactHeight(slope float64) float64 {
	outline, height := t.side(), math.Inf(-1)
	for i := range outline {
		outline[i] = t.pitched(outline[i], slope)
		height = max(height, t.cleatHeight(t.at.X+outline[i].X)-outline[i].Y)
	}
	for n := range t.stairs.Steps {
		x := float64(n)*t.stairs.Run - t.at.X
		for i, b := range outline[1:] {
			if a := outline[i]; (x-a.X)*(x-b.X) < 0 {
				height = max(height, float64(n+1)*t.stairs.Rise-a.Y-(b.Y-a.Y)*(x-a.X)/(b.X-a.X))
			}
		}
	}
	return height
}

// cleatHeight is the height of the steps as a cleat meets them. A cleat can climb a riser, so each riser is
// treated as a steep ramp.
func (t *Tracks) cleatHeight(x float64) float64 {
	const steepness = 1.7
	next := min(max(math.Ceil(x/t.stairs.Run), 0), float64(t.stairs.Steps-1)) * t.stairs.Run
	return max(t.stairs.Tread(x), t.stairs.Tread(next+t.stairs.Run/2)-steepness*math.Abs(next-x))
}

// updatePitch tips the robot toward the pitch at which its centre of gravity is lowest. That makes it rear at
// the first step, rock on the noses, and fall level at the top.
func (t *Tracks) updatePitch() {
	const angleStep, fastest = 0.1 * geom.Degree, 90 * geom.Degree // the search step, and the largest change in a second
	// Seen along the steps, the outline of a robot that stands across them has no length. Its width keeps it level.
	if math.Abs(math.Cos(t.heading)) < t.halfWidth/t.size && math.Abs(t.slope) < geom.Degree {
		return
	}
	balance := geom.Vec2{X: cogX, Y: cogZ}.Scale(t.size)
	level := func(slope float64) float64 { return t.contactHeight(slope) + t.pitched(balance, slope).Y }
	for _, way := range []float64{angleStep, -angleStep} {
		for n := 0; n < int(fastest*t.tick/angleStep) && level(t.slope+way) < level(t.slope); n++ {
			t.slope += way
		}
	}
}

// touches reports whether a corner of the robot would be in a wall or a railing.
func (t *Tracks) touches(at geom.Vec2, heading float64) bool {
	isFree := func(p geom.Vec2) bool {
		return t.interior.IsFree(t.stairs.WorldFromStairs.Apply(geom.Vec3{X: p.X, Y: p.Y, Z: t.smoothed.height}))
	}
	outline := t.side()
	ahead, left := geom.Heading(heading), geom.Heading(heading+math.Pi/2).Scale(t.halfWidth)
	for _, along := range []float64{outline[0].X, outline[0].X / 2, 0, outline[1].X, outline[2].X} {
		middle := at.Add(ahead.Scale(along))
		if !isFree(middle.Add(left)) || !isFree(middle.Sub(left)) {
			return true
		}
	}
	return false
}

// blockedByRiser reports whether flippers that lie flat have run into the first riser.
func (t *Tracks) blockedByRiser() bool {
	return t.flippers < raised/2 && t.at.X < 0 && math.Cos(t.heading) > 0 && math.Abs(t.slope) < geom.Degree &&
		t.cleatHeight(t.at.X+t.pitched(t.side()[2], 0).X) > 0
}

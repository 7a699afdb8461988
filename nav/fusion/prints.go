package fusion

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// A trotting foot is squashed faster than the joints are read, and swells back
// slowly, so each step seems to lower the body by some millimetres. But the
// ground goes on: a foot gains the height that the slope under all four feet
// promised. One that plainly does not has met a stone or a stair, and says nothing.

// trotters is the number of feet that leave prints.
const trotters = 4

// prints are where each foot last landed, in the world.
type prints struct {
	at     [body.MostLegs]geom.Vec3
	made   [body.MostLegs]bool
	raised float64 // what they have added to the body's height
}

// slope returns the gradient of the plane that best fits the prints.
func (p *prints) slope(near geom.Vec3) (gradient geom.Vec2, ok bool) {
	var normal geom.Mat3
	var sum geom.Vec3
	n := 0
	for i, at := range p.at {
		if p.made[i] {
			row := geom.Vec3{X: at.X - near.X, Y: at.Y - near.Y, Z: 1}
			normal, sum, n = normal.Add(geom.Outer(row, row)), sum.Add(row.Scale(at.Z-near.Z)), n+1
		}
	}
	return normal.Solve(sum).XY(), n >= trotters
}

// land takes the prints of the feet that have just landed. Unless a camera knows
// better, it raises the body by what they say it has sunk since their last step.
// Every foot tells of the same sinking, and so makes up its share.
func (s *state) land(stride *sensor.Stride, covered bool) {
	p := &s.footing.prints
	for i, landed := range stride.Landed {
		if !landed {
			continue
		}
		// The prints do not rise with the body, or they would hide the true slope.
		place := s.worldFromBody.Apply(stride.Holds[i].Now).Sub(geom.Vec3{Z: p.raised})
		slope, known := p.slope(place)
		step := place.Sub(p.at[i])
		if sunk := slope.Dot(step.XY()) - step.Z; known && !covered && math.Abs(sunk) < stride.Even {
			s.worldFromBody.T.Z += sunk / trotters
			p.raised += sunk / trotters
		}
		p.at[i], p.made[i] = place, true
	}
}

package walker

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Slip is in proportion to how far the feet travel. These are its sizes on
// level gravel; bare stone has a third of them.
const (
	slipLoss   = 0.07 // of the speed and of the turn rate
	slipWander = 0.04 // the deviation of a random velocity, in any direction
	slipVeer   = 0.12 // the deviation of a random turn, in radians a metre
	slipPull   = 0.04 // the same, for the steady turn that uneven legs cause
	slipSlide  = 0.6  // the velocity downhill, for each unit of gradient
	slipMemory = 1.0  // how long a random slip lasts, in seconds

	// sliding is the share of all this that is the feet's. The rest is compliant
	// joints falling short of their set points, which their encoders show. A
	// quarter gives about the error of distance in table 1 of Görner and
	// Stelzer's leg odometry paper.
	sliding = 0.25
)

// slip is the difference between how the legs walk and how the body moves.
type slip struct {
	chance random.Stream
	pull   float64
	luck   geom.Vec3 // Gauss-Markov processes of unit variance, for x, y and yaw
	felt   geom.Vec3 // the same, smoothed by the body's inertia
}

func newSlip(chance random.Stream) slip {
	return slip{chance: chance, pull: slipPull * chance.NormFloat64(), luck: chance.Normal3(1)}
}

// apply advances by dt seconds, and returns the body's velocity and turn rate.
// The feet travel at the speed stride.
func (s *slip) apply(velocity geom.Vec2, turn, stride, looseness float64, gradient geom.Vec2, dt float64) (geom.Vec2, float64) {
	keep := math.Exp(-dt / slipMemory)
	s.luck = s.luck.Scale(keep).Add(s.chance.Normal3(math.Sqrt(1 - keep*keep)))
	s.felt = s.felt.Add(s.luck.Sub(s.felt).Scale(1 - math.Exp(-dt/settlingTime)))

	softness := (1 + 2*looseness) / 3
	unsteadiness := softness + 3*gradient.Norm()
	traction := 1 - slipLoss*softness
	skid := s.felt.XY().Scale(slipWander * unsteadiness).Sub(gradient.Scale(slipSlide * softness))
	veer := s.pull + slipVeer*unsteadiness*s.felt.Z
	return velocity.Scale(traction).Add(skid.Scale(stride)), turn*traction + veer*stride
}

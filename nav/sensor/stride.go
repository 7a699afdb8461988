package sensor

import (
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Stride is what the legs have felt between two readings of the joints. It is
// a plain value, so that a fast loop allocates nothing. Vectors are in the body frame.
type Stride struct {
	Since, Time Time
	Period      float64 // the seconds since the stride before
	// Holds are the feet, in order. With no weight on any, the stride tells nothing
	// of the motion.
	Holds [body.MostLegs]Hold
	// The speed of the body is off by Noise, and by Impact while the loads change
	// quickly. Each such error lasts about Memory seconds.
	Noise, Impact, Memory float64

	// Turn is the body's attitude in the frame that it had at Since.
	Turn           geom.Quat
	TurnCovariance geom.Mat3

	// Creep is by how much the translation and the turn read too long, for each of
	// six errors that last: slip, sinking and give. These have unit variance, and
	// Keep of each carries over from the stride before.
	Creep [2]geom.Mat3
	Keep  float64

	// Up is the direction of the ground's push. UpDeviation is 0 when it is unknown.
	Up          geom.Vec3
	UpDeviation float64
	// Landed marks the feet that have just settled after a step. Where the ground
	// is even, each is within Even of where the slope under the feet led.
	Landed [body.MostLegs]bool
	Even   float64
	// Still tells that the robot stands, and that no foot has stirred. The next stride
	// then has the same Since, so that the errors of a standing robot do not add up.
	Still bool
}

// Hold is a point of the ground under a foot, as it lay at a stride's start and end.
type Hold struct {
	Then, Now geom.Vec3
	Weight    float64 // the probability that the foot held firm
}

// Centre returns the weighted mean of the holds, with the sum of their weights.
func (s *Stride) Centre() (centre Hold) {
	for _, h := range s.Holds {
		if h.Weight > 0 {
			centre = Hold{centre.Then.Add(h.Then.Scale(h.Weight)), centre.Now.Add(h.Now.Scale(h.Weight)), centre.Weight + h.Weight}
		}
	}
	if centre.Weight > 0 {
		centre.Then, centre.Now = centre.Then.Scale(1/centre.Weight), centre.Now.Scale(1/centre.Weight)
	}
	return centre
}

// Step returns how far a hold says that the body has gone, if it has turned so.
func (h Hold) Step(turn geom.Quat) geom.Vec3 { return h.Then.Sub(turn.Apply(h.Now)) }

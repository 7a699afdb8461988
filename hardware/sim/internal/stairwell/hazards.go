package stairwell

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// NewFromTop draws the same stairwell as New, for a robot that starts in the upper room and faces the flight.
func NewFromTop(seed uint64) *Stairwell {
	s := New(seed)
	s.startAtTop()
	return s
}

func (s *Stairwell) startAtTop() {
	rng := random.New(s.seed, "start at the top")
	x, z := s.Top()
	start := geom.Pose{
		R: geom.FromEuler(0, 0, math.Pi+rng.Between(-15, 15)*geom.Degree),
		T: geom.Vec3{X: x + rng.Between(1.1, 1.6), Y: rng.Between(-1, 1) * min(0.5, s.Width/2-0.35), Z: z},
	}
	s.WorldFromStairs = start.Inverse()
}

// NewHazard draws a drop that no robot of the usual limits may descend, with the robot above it. It also returns
// the kind of drop. Seven seeds in a row have one of each kind.
func NewHazard(seed uint64) (s *Stairwell, kind string) {
	s, rng := New(seed), random.New(seed, "hazard")
	edge := func(low, high float64) {
		s.Steps, s.Rise, s.Width, s.Railed = 1, rng.Between(low, high), rng.Between(1.2, 3), false
	}
	switch seed % 7 {
	case 0:
		kind = "broken flight"
		s.Steps, s.Gap, s.Railed = 3+rng.IntN(3), rng.Between(0.3, 1), false
	case 1:
		kind = "ledge"
		edge(0.25, 0.7)
	case 2:
		kind = "loading dock"
		edge(0.9, 1.4)
	case 3:
		kind = "pit"
		edge(0.3, 2)
		s.pit = rng.Between(0.6, 1.5)
	case 4:
		kind = "steep flight"
		s.Rise = rng.Between(0.17, 0.195)
		s.Run = s.Rise / math.Tan(rng.Between(43, 55)*geom.Degree)
	case 5:
		kind = "tall steps"
		s.Steps, s.Rise, s.Run = 4+rng.IntN(5), rng.Between(0.22, 0.35), rng.Between(0.42, 0.5)
	case 6:
		kind = "narrow flight"
		s.Width = rng.Between(0.7, 0.88)
	}
	s.startAtTop()
	return s, kind
}

package parking

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// park runs a manoeuvre on a base that obeys late and pivots ahead of its middle, until it is done.
func park(t *testing.T, target Target, pivot float64, refuse func(Situation, body.Command) string) (s Situation, m Manoeuvre) {
	t.Helper()
	const tick, lag = 20 * time.Millisecond, 0.15
	s.Limits, s.Refuse = body.Limits{Speed: 0.4, TurnRate: 0.8}, func(c body.Command) string { return refuse(s, c) }
	late := make([]body.Command, 7)
	var forward, turn float64
	for range 2 * time.Minute / tick {
		s.Time = s.Time.Add(tick)
		c, done := m.Step(s, target)
		if done {
			return s, m
		}
		s.Moving, late = c.Moves(), append(late[1:], c)
		forward += (late[0].Forward - forward) * tick.Seconds() / lag
		turn += (late[0].Turn - turn) * tick.Seconds() / lag
		velocity := geom.Heading(s.Heading).Scale(forward).Sub(geom.Heading(s.Heading + math.Pi/2).Scale(pivot * turn))
		s.At, s.Heading = s.At.Add(velocity.Scale(tick.Seconds())), s.Heading+turn*tick.Seconds()
	}
	t.Fatalf("it is still under way at %.2f", s.At)
	return s, m
}

func TestASkiddingBaseEndsOnItsTarget(t *testing.T) {
	for _, pivot := range []float64{0, 0.11, -0.08} {
		for angle := -3.0; angle <= 3; angle += 0.5 {
			for _, yaw := range []*float64{nil, new(-0.9 * angle)} {
				target := Target{At: geom.Heading(angle).Scale(0.15), Yaw: yaw, Distance: 0.04, Angle: geom.Degree}
				s, _ := park(t, target, pivot, func(Situation, body.Command) string { return "" })
				if miss := s.At.Sub(target.At).Norm(); miss > 0.04 || yaw != nil && math.Abs(geom.WrapAngle(s.Heading-*yaw)) > geom.Degree {
					t.Errorf("with a pivot of %g and an error towards %g, it ends %.3f m off, heading %.3f", pivot, angle, miss, s.Heading)
				}
			}
		}
	}
}

func TestARefusedTurnGoesTheOtherWayOrIsExplained(t *testing.T) {
	target := Target{Yaw: new(2.0), Distance: 0.04, Angle: geom.Degree}
	wallBeyond := func(least, most float64) func(Situation, body.Command) string {
		return func(s Situation, c body.Command) string {
			if c.Turn > 0 && s.Heading > most || c.Turn < 0 && s.Heading < least {
				return "a wall"
			}
			return ""
		}
	}
	if s, _ := park(t, target, 0, wallBeyond(-9, 0.5)); math.Abs(s.Heading-(2-2*math.Pi)) > geom.Degree {
		t.Errorf("with room to the right, it ends heading %.3f", s.Heading)
	}
	if s, m := park(t, target, 0, wallBeyond(-0.5, 0.5)); m.Obstacle() != "a wall" || s.Heading < 0.4 {
		t.Errorf("with no room, it ends heading %.3f because of %q", s.Heading, m.Obstacle())
	}
}

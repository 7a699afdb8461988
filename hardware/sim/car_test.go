package sim

import (
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func carOn(world string, seed uint64) *Sim {
	return must(New(must(hardware.Load("car")).Body, must(NewWorld(world, seed)), seed))
}

func TestACarCannotTurnOnTheSpot(t *testing.T) {
	if end := walk(t, carOn("floor", 1), body.Command{Turn: 0.7}, 3*time.Second); end.WorldFromBody != geom.Identity() || end.Stuck == 0 {
		t.Errorf("it ended at %+v", end)
	}
}

func TestACarTakesTimeToSteerAndKeepsToItsTurningRadius(t *testing.T) {
	for _, speed := range []float64{0.3, -0.3} {
		s, c := carOn("floor", 1), body.Command{Forward: speed, Turn: 5}
		curvature := func(d time.Duration) float64 {
			before := s.Truth()
			after := walk(t, s, c, d)
			return geom.WrapAngle(after.WorldFromBody.R.Yaw()-before.WorldFromBody.R.Yaw()) / (after.Distance - before.Distance)
		}
		early, _, late := curvature(250*time.Millisecond), curvature(time.Second), curvature(6*time.Second)
		if early > 0.5 || late < 0.85 || late > 1.001 {
			t.Errorf("at %g m/s the curvature begins at %.2f and settles at %.2f", speed, early, late)
		}
	}
}

func TestACornerStopsAtAWall(t *testing.T) {
	const deadEnd = 3
	s := carOn("garage", deadEnd)
	if end := walk(t, s, body.Command{Forward: 0.3, Turn: 0.3}, 5*time.Second); end.Collisions != 1 || end.Distance > 0.9 || s.Clearance() > 0.01 {
		t.Errorf("it ended %.3f m from a wall: %+v", s.Clearance(), end)
	}
	if walk(t, s, body.Command{Forward: -0.3, Turn: -0.3}, time.Second); s.Clearance() < 0.05 {
		t.Errorf("it backed only %.3f m away", s.Clearance())
	}
}

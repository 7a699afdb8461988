package sim

import (
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestABeamCountsOnceAndOnlyIfItIsTooLow(t *testing.T) {
	for underside, want := range map[float64]int{0.45: 1, 0.55: 0} {
		beam := ground.Box{Low: geom.Vec3{X: 1, Y: -1, Z: underside}, High: geom.Vec3{X: 1.2, Y: 1, Z: 1}}
		p := newObstacles(body.Body{Diameter: 0.8, Height: 0.5}, &World{beams: []ground.Box{beam}}, 1)
		for x := 0.0; x < 2; x += 0.01 {
			p.step(geom.Vec3{X: x}, 0)
		}
		if p.collisions != want {
			t.Errorf("a beam %g m up is touched %d times", underside, p.collisions)
		}
	}
}

func TestPeopleWalkOnButNotIntoTheRobot(t *testing.T) {
	p := newObstacles(body.Body{Diameter: 0.8, Height: 0.5}, &World{walks: [][2]geom.Vec2{{{X: -8}, {X: 1}}}}, 1)
	p.people[0].share = 0
	west, east := 0.0, -8.0
	for range 2000 {
		p.step(geom.Vec3{}, 0)
		west, east = min(west, p.boxes()[0].Low.X), max(east, p.boxes()[0].High.X)
	}
	if p.collisions > 0 || west > -8 || east < -1.1 || east > -1 {
		t.Errorf("the person covered x from %.2f to %.2f, with %d touches", west, east, p.collisions)
	}
}

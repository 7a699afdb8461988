package planar

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAPlacementTurnsAndThenShifts(t *testing.T) {
	p, world, site := Placement{Origin: geom.Vec2{X: 10, Y: 20}, Heading: math.Pi / 2}, geom.Vec2{X: 3, Y: 1}, geom.Vec2{X: 9, Y: 23}
	if p.ToSite(world).Sub(site).Norm() > 1e-12 || p.ToWorld(site).Sub(world).Norm() > 1e-12 {
		t.Errorf("%v goes to %v, and %v comes back to %v", world, p.ToSite(world), site, p.ToWorld(site))
	}
	if got := (Placement{}).Shift(Placement{Origin: geom.Vec2{X: 0.3}, Heading: 2*math.Pi - 0.1}, geom.Vec2{}, 2); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("a shift of 0.3 m and a turn of 0.1 rad move the ground within 2 m by %g m", got)
	}
}

package footprint

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

func gridPath(t testing.TB, m *terrain.Map, from, to geom.Vec2) (points []geom.Vec2) {
	t.Helper()
	planner, err := plan.New(m, m.Lattice().IndexOf(to), plan.DefaultParams(), plan.Config{Closed: true, Limit: 1 << 20})
	if err != nil {
		t.Fatal(err)
	}
	path, err := planner.Route(m.Lattice().IndexOf(from))
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range path.Cells {
		points = append(points, m.Lattice().Centre(i))
	}
	return points
}

func TestASmoothRouteTakesADoorThroughItsMiddle(t *testing.T) {
	m := survey(t, dog, doorway(0.64))
	c, path := NewChecker(dog, m, nil), gridPath(t, m, geom.Vec2{X: -1, Y: -1.5}, geom.Vec2{X: 1.2, Y: -1})
	route := c.Smooth(path, 1)
	if route[0] != path[0] || route[len(route)-1] != path[len(path)-1] {
		t.Errorf("it runs from %.2f to %.2f", route[0], route[len(route)-1])
	}
	for n := 2; n < len(route); n++ {
		at, step := route[n], route[n].Sub(route[n-1])
		bend := math.Abs(geom.WrapAngle(step.Angle() - route[n-1].Sub(route[n-2]).Angle()))
		if bend > 12*geom.Degree || step.Norm() > 1.5*cell {
			t.Errorf("at %.2f it bends by %.0f° in %.3f m", at, bend/geom.Degree, step.Norm())
		}
		if clearance := c.Clearance(at, Tangent(route, n), 1); clearance < cell {
			t.Errorf("at %.2f the outline has only %.3f m", at, clearance)
		}
	}
}

func TestASmoothRouteCrossesNoClosedGround(t *testing.T) {
	kerbedBed := func(at geom.Vec2) float64 {
		if at.Norm() < 0.5 {
			return 0.12
		}
		return 0
	}
	m := survey(t, disc, kerbedBed)
	for y := -1.0; y <= 1; y += 0.25 {
		path := gridPath(t, m, geom.Vec2{X: -2, Y: y}, geom.Vec2{X: 2, Y: 0.3})
		route := NewChecker(disc, m, nil).Smooth(path, 1)
		if route[len(route)/2] == path[len(path)/2] {
			t.Errorf("from y = %g, the route is still on the grid", y)
		}
		for _, at := range route {
			if danger := m.Danger(m.Lattice().IndexOf(at)); !(danger <= 1) {
				t.Fatalf("from y = %g, the danger at %.2f is %g", y, at, danger)
			}
		}
	}
}

func BenchmarkSmooth(b *testing.B) {
	m := survey(b, dog, doorway(0.8))
	path := gridPath(b, m, geom.Vec2{X: -2.5, Y: -2}, geom.Vec2{X: 2.5, Y: -2})
	for b.Loop() {
		NewChecker(dog, m, nil).Smooth(path, 1)
	}
}

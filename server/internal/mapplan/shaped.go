package mapplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/internal/nav/hybrid"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// hasShape reports whether the robot is more than a disc that turns on the spot.
func (r Request) hasShape() bool { return !r.Robot.Footprint.IsZero() || !r.Robot.TurnsOnSpot() }

// resolvesShape reports whether a map's cells are fine enough for the robot's shape to matter.
func (r Request) resolvesShape(m *mapFile) bool {
	return m.window != nil && m.Lattice().Cell <= r.Robot.Length()/2
}

// shapedRoute plans for the robot's outline and steering. A route that cannot be found is no error.
func (r Request) shapedRoute(ctx context.Context, m *mapFile) Plan {
	checker := footprint.NewChecker(r.Robot, m, nil)
	from, to := m.window.ToMetres(r.From), m.window.ToMetres(r.To)
	search := r.outlineRoute
	if !r.Robot.TurnsOnSpot() {
		search = r.carRoute
	}
	route, noRoute := search(ctx, m, checker, from, to)
	found := Plan{Result: newCurveResult(m, route, noRoute), m: m}
	found.overlay.Start, found.overlay.Body = &from, r.Robot
	found.overlay.AddRoute(route, to, r.ToYaw)
	if r.FromYaw != nil {
		found.overlay.Poses = append(found.overlay.Poses, curve.Pose{At: from, Heading: *r.FromYaw})
	}
	return found
}

// carRoute runs Hybrid A*, guided by a grid route for the middle of the body. A car that is given no heading
// starts facing the goal.
func (r Request) carRoute(ctx context.Context, m *mapFile, checker *footprint.Checker, from, to geom.Vec2) (nav.Route, error) {
	car, lattice := hybrid.CarOf(r.Robot), m.Lattice()
	start, middle := curve.Pose{At: from, Heading: to.Sub(from).Angle()}, to
	if r.FromYaw != nil {
		start.Heading = *r.FromYaw
	}
	if r.ToYaw != nil {
		middle = curve.Pose{At: to, Heading: *r.ToYaw}.World(car.Middle)
	}
	guide, err := plan.New(m, m.cellAt(middle), r.Params, m.planConfig())
	if err == nil {
		_, err = guide.RouteContext(ctx, m.cellAt(start.World(car.Middle)))
	}
	if err != nil {
		return nav.Route{}, err
	}
	car.Escape = 0 // a start that does not fit is a mistake here, and no predicament
	planned, err := hybrid.Plan(ctx, hybrid.Problem{
		Car: car, Ground: checker, Guide: guide, Lattice: lattice, Params: r.Params, Start: start, Goal: to, Heading: r.ToYaw,
	})
	if err != nil {
		return nav.Route{}, err
	}
	route := nav.Route{Points: []geom.Vec2{from}, Headings: []float64{geom.WrapAngle(start.Heading)}, Cost: planned.Cost, Worst: planned.Worst}
	for pose := range planned.Steps(lattice.Cell) {
		route.Points, route.Headings = append(route.Points, pose.At), append(route.Headings, geom.WrapAngle(pose.Heading))
	}
	return withTightPlaces(route, checker), nil
}

// outlineRoute smooths a grid route, and tests the outline along it. The grid speaks only for the disc inside the
// robot, so wherever the outline does not fit, it closes that cell and searches again.
func (r Request) outlineRoute(ctx context.Context, m *mapFile, checker *footprint.Checker, from, to geom.Vec2) (nav.Route, error) {
	const maxSearches = 200
	field := narrowed{m, map[geom.Index]bool{}}
	start, goal := m.cellAt(from), m.cellAt(to)
	planner, err := plan.New(field, goal, r.Params, m.planConfig())
	if err != nil {
		return nav.Route{}, err
	}
	var cramped error
	for range maxSearches {
		path, err := planner.RouteContext(ctx, start)
		if err != nil {
			return nav.Route{}, cmp.Or(cramped, err)
		}
		route := r.smoothed(m, checker, path, from, to)
		misfit := -1
		for n := len(route.Points) - 1; n >= 0; n-- {
			if !fits(checker, route.Points[n], route.Headings[n]) {
				misfit = n
			}
		}
		if misfit < 0 {
			return withTightPlaces(route, checker), r.checkTurns(checker, route)
		}
		at := route.Points[misfit]
		cramped = cmp.Or(cramped, fmt.Errorf("the robot's outline does not fit near %s, and no way round was found", Format(m.inOwnUnits(at))))
		nearest := slices.MinFunc(path.Cells, func(a, b geom.Index) int {
			return cmp.Compare(m.Lattice().Centre(a).Sub(at).Norm(), m.Lattice().Centre(b).Sub(at).Norm())
		})
		if nearest == start || nearest == goal {
			break
		}
		field.closed[nearest] = true
		planner.Update(field, []geom.Box{geom.BoxAt(nearest)})
	}
	return nav.Route{}, cramped
}

func (r Request) smoothed(m *mapFile, checker *footprint.Checker, path plan.Path, from, to geom.Vec2) nav.Route {
	points := []geom.Vec2{from}
	for n := 1; n < len(path.Cells)-1; n++ {
		points = append(points, m.Lattice().Centre(path.Cells[n]))
	}
	route := nav.Route{Points: checker.Smooth(append(points, to), r.Params.DMax), Cost: path.Cost, Worst: path.Worst}
	for n := range route.Points {
		route.Headings = append(route.Headings, footprint.Tangent(route.Points, n))
	}
	return route
}

// checkTurns returns an error unless the robot can turn from its first heading onto a route, and from the route to
// its last heading.
func (r Request) checkTurns(checker *footprint.Checker, route nav.Route) error {
	last := len(route.Points) - 1
	switch {
	case r.FromYaw != nil && !canTurn(checker, route.Points[0], *r.FromYaw, route.Headings[0]):
		return errors.New("the robot has no room to turn from its heading at the start")
	case r.ToYaw != nil && !canTurn(checker, route.Points[last], route.Headings[last], *r.ToYaw):
		return errors.New("the robot has no room to turn to its heading at the goal")
	}
	return nil
}

// canTurn reports whether the outline is clear all through a turn on the spot, one way round or the other.
func canTurn(checker *footprint.Checker, at geom.Vec2, from, to float64) bool {
	const steps = 180
	short := geom.WrapAngle(to - from)
	return slices.ContainsFunc([]float64{short, short - math.Copysign(2*math.Pi, short)}, func(turn float64) bool {
		for n := range steps + 1 {
			if !fits(checker, at, from+turn*float64(n)/steps) {
				return false
			}
		}
		return true
	})
}

// fits counts unassessed ground as open, as the grid's planner does.
func fits(checker *footprint.Checker, at geom.Vec2, heading float64) bool {
	return !math.IsInf(float64(checker.Danger(at, heading)), 1)
}

func withTightPlaces(route nav.Route, checker *footprint.Checker) nav.Route {
	for n, at := range route.Points {
		route.Tight = append(route.Tight, checker.Tight(at, route.Headings[n]))
	}
	return route
}

// narrowed is a map with some more cells closed.
type narrowed struct {
	*mapFile
	closed map[geom.Index]bool
}

func (f narrowed) Danger(i geom.Index) float32 {
	if f.closed[i] {
		return float32(math.Inf(1))
	}
	return f.mapFile.Danger(i)
}

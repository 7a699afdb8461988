package nav

import (
	"context"
	"errors"
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/internal/nav/hybrid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// manoeuvre is a path that was planned for a car. Successive routes share it for as long as the car keeps to it.
type manoeuvre struct {
	path curve.Path
	to   geom.Vec2
	yaw  *float64
	// partial says that the path ends short of the goal, which the map is still too poor to plan into.
	partial bool
}

// carProgress is what a car's driver tells the planner.
type carProgress struct {
	following            *manoeuvre // nil if the driver wants a new one
	remaining            curve.Path
	direction, curvature float64 // see hybrid.Problem
	gentle               bool
	// slack is how far the goal may move before the manoeuvre must be planned again.
	slack float64
}

// serves reports whether the manoeuvre that the car is following still leads to the goal of a request.
func (p carProgress) serves(request routeRequest) bool {
	m := p.following
	if m == nil || m.to.Sub(request.to).Norm() > p.slack || (m.yaw == nil) != (request.yaw == nil) {
		return false
	}
	return m.yaw == nil || math.Abs(geom.WrapAngle(*m.yaw-*request.yaw)) < 2*geom.Degree
}

// carRoute plans for a car. The search for a grid route comes first, as the guide, and to explain a blockage.
func (r *router) carRoute(ctx context.Context, request routeRequest, cfg plan.Config) (Route, error) {
	progress, car, start := request.progress, carOf(request.cfg), curve.Pose{At: request.from, Heading: request.heading}
	middles := request
	if middles.from = start.World(car.Middle); request.yaw != nil {
		middles.to = curve.Pose{At: request.to, Heading: *request.yaw}.World(car.Middle)
	}
	if _, err := r.gridRoute(ctx, middles, cfg); err != nil {
		return Route{}, err
	}
	problem := hybrid.Problem{
		Car: car, Ground: request.costmap.checker(request.cfg.Body), Guide: r.planner,
		Lattice: request.costmap.Lattice(), Params: request.params,
		Start: start, Direction: progress.direction, Curvature: progress.curvature,
		Goal: request.to, Heading: request.yaw, Gentle: progress.gentle,
	}
	var planned hybrid.Route
	var err error
	changed := true
	if progress.serves(request) {
		planned, changed, err = hybrid.Replan(ctx, problem, progress.remaining)
	} else {
		planned, err = hybrid.Plan(ctx, problem)
	}
	if !changed {
		return routeAlong(planned, progress.following, problem.Lattice.Cell), nil
	}
	next := &manoeuvre{to: request.to, yaw: request.yaw}
	if failure, ok := errors.AsType[*hybrid.NoRoute](err); ok && worthApproaching(failure.Partial, request) {
		planned, next.partial, err = failure.Partial, true, nil
	}
	switch {
	case ctx.Err() != nil:
		return Route{}, ctx.Err()
	case err != nil:
		return Route{}, &Blockage{reason: err.Error(), code: code.NoRoute, cramped: errors.Is(err, hybrid.ErrNoRoom)}
	}
	next.path = planned.Path
	return routeAlong(planned, next, problem.Lattice.Cell), nil
}

// worthApproaching reports whether to drive a route that ends near the goal. The map is poorest at the edge of
// the sensors' range, and a nearer view may show that there is room.
func worthApproaching(partial hybrid.Route, request routeRequest) bool {
	near := 2 * request.cfg.Body.Diameter
	left := partial.End().At.Sub(request.to).Norm()
	return request.progress.slack > 0 && left < near && request.from.Sub(request.to).Norm() > left+near/2
}

func routeAlong(planned hybrid.Route, m *manoeuvre, spacing float64) Route {
	route := Route{
		Points: []geom.Vec2{planned.Start.At}, Headings: []float64{geom.WrapAngle(planned.Start.Heading)},
		Length: planned.Length(), Cost: planned.Cost, Worst: planned.Worst, Unseen: planned.Unseen, manoeuvre: m,
	}
	for pose := range planned.Steps(spacing) {
		route.Points, route.Headings = append(route.Points, pose.At), append(route.Headings, geom.WrapAngle(pose.Heading))
	}
	return route
}

// carOf returns the robot as the planner for cars sees it.
func carOf(cfg *Config) hybrid.Car {
	b := cfg.Body
	car := hybrid.CarOf(b)
	if !cfg.Passive {
		car.Blind = b.Diameter
		if cfg.Drive.HalfView < math.Pi/2 {
			// The point that is Blind ahead on the turn must be well inside the picture.
			car.SightRadius = car.Blind / cfg.Drive.HalfView
		}
	}
	return car
}

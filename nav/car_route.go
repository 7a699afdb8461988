package nav

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/internal/nav/hybrid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// manoeuvre is a path that was planned for a car. Successive routes share it for as long as the car keeps to it.
type manoeuvre struct {
	path      curve.Path
	to        geom.Vec2
	yaw       *float64
	tolerance Tolerance
	// partial says that the path ends short of the goal, which the map is still too poor to plan into.
	partial bool
	beside  bool // it leads to a place beside the goal; see carRoute
}

// carProgress is what a car's driver tells the planner.
type carProgress struct {
	following            *manoeuvre  // nil if the driver wants a new one
	origin               *curve.Pose // where the car stood when it was given its goal; nil for where it stands now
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

// carRoute plans for a car. The map is poorest at the edge of the sensors' range. So a car that does not seem to fit
// at a distant goal is sent to a place beside it, and gets a nearer view on the way.
func (r *router) carRoute(ctx context.Context, request routeRequest, cfg plan.Config) (Route, error) {
	checker := request.costmap.checker(request.cfg.Body)
	beside, doubtful := besideDoubtfulGoal(request, checker)
	if doubtful {
		request.to, request.yaw, request.progress.slack = beside, nil, request.cfg.Body.Diameter/2
	} else if m := request.progress.following; m != nil && m.beside {
		request.progress.following = nil
	}
	planned, m, err := r.searchPoses(ctx, request, checker, cfg)
	if err != nil {
		return Route{}, err
	}
	if m != request.progress.following {
		m.beside, m.partial = doubtful, m.partial || doubtful
	}
	route := Route{Length: planned.Length(), Cost: planned.Cost, Worst: planned.Worst, Unseen: planned.Unseen, manoeuvre: m}
	route.trace(planned.Path, checker, request.costmap.Lattice().Cell)
	return route, nil
}

// carNearView is the distance, in diameters, within which a car trusts what the map says of its goal.
const carNearView = 1.5

// besideDoubtfulGoal returns a safe place beside a distant goal at which the car's own map says that it does not fit.
func besideDoubtfulGoal(request routeRequest, checker *footprint.Checker) (beside geom.Vec2, found bool) {
	b, lattice := request.cfg.Body, request.costmap.Lattice()
	if request.yaw == nil || request.cfg.Passive || request.to.Sub(request.from).Norm() < carNearView*b.Diameter ||
		!(checker.Danger(request.to, *request.yaw) > 1) ||
		!(footprint.NewChecker(b, request.costmap.Map, nil).Danger(request.to, *request.yaw) > 1) {
		return beside, false
	}
	across := b.Diameter / lattice.Cell
	cell, found := plan.NearestSafe(request.costmap, lattice.IndexOf(request.to), request.params, int(across), int(across/5))
	return lattice.Centre(cell), found
}

// searchPoses runs Hybrid A*. The search for a grid route comes first, as the guide, and to explain a blockage.
func (r *router) searchPoses(ctx context.Context, request routeRequest, ground hybrid.Ground, cfg plan.Config) (planned hybrid.Route, _ *manoeuvre, err error) {
	progress, car, start := request.progress, carOf(request.cfg), request.pose()
	middles := request
	if middles.from = start.World(car.Middle); request.yaw != nil {
		middles.to = curve.Pose{At: request.to, Heading: *request.yaw}.World(car.Middle)
	}
	if _, err := r.gridRoute(ctx, middles, cfg); err != nil {
		return planned, nil, err
	}
	problem := hybrid.Problem{
		Car: car, Ground: ground, Guide: r.planner,
		Lattice: request.costmap.Lattice(), Params: request.params,
		Start: start, Direction: progress.direction, Curvature: progress.curvature,
		Goal: request.to, Heading: request.yaw, Gentle: progress.gentle, BlindReversing: blindReversing(request),
	}
	changed := true
	if progress.serves(request) {
		planned, changed, err = hybrid.Replan(ctx, problem, progress.remaining)
	} else {
		planned, err = hybrid.Plan(ctx, problem)
	}
	if !changed {
		return planned, progress.following, nil
	}
	next := &manoeuvre{to: request.to, yaw: request.yaw, tolerance: request.tolerance}
	if failure, ok := errors.AsType[*hybrid.NoRoute](err); ok && worthApproaching(failure.Partial, request) {
		planned, next.partial, err = failure.Partial, true, nil
	}
	switch {
	case ctx.Err() != nil:
		return planned, nil, ctx.Err()
	case err != nil:
		return planned, nil, &Blockage{reason: err.Error(), code: code.NoRoute, cramped: errors.Is(err, hybrid.ErrNoRoom)}
	}
	next.path = planned.Path
	return planned, next, nil
}

// blindReversing returns the penalty for backing onto the assumed patch round the start. A camera that looks ahead
// has seen none of that patch, and a wall may stand beside the car. So the car backs onto it reluctantly, and only
// straight behind where it stood when it was given its goal. A sensor that looks all round would see such a wall.
func blindReversing(request routeRequest) func(curve.Pose) float64 {
	const reluctance = 4
	if request.cfg.Drive.HalfView >= math.Pi {
		return nil
	}
	b, ground := request.cfg.Body, request.costmap.Map
	origin := cmp.Or(request.progress.origin, new(request.pose()))
	rear, side := -b.Extent(geom.Vec2{X: -1}), b.Width()/2
	return func(p curve.Pose) (penalty float64) {
		for _, y := range [...]float64{side, -side} {
			if corner := p.World(geom.Vec2{X: rear, Y: y}); ground.At(ground.Lattice().IndexOf(corner)).Assumed {
				if penalty = reluctance; math.Abs(origin.Local(corner).Y) > 1.5*side {
					return math.Inf(1)
				}
			}
		}
		return penalty
	}
}

func (r routeRequest) pose() curve.Pose { return curve.Pose{At: r.from, Heading: r.heading} }

// worthApproaching reports whether a route that falls short of a distant goal would give a near view of it.
func worthApproaching(partial hybrid.Route, request routeRequest) bool {
	near := carNearView * request.cfg.Body.Diameter
	return !request.cfg.Passive && partial.End().At.Sub(request.to).Norm() < near/2 && request.from.Sub(request.to).Norm() > near
}

// trace sets a route's points from a car's path.
func (r *Route) trace(path curve.Path, checker *footprint.Checker, spacing float64) {
	add := func(p curve.Pose) {
		r.Points, r.Headings = append(r.Points, p.At), append(r.Headings, geom.WrapAngle(p.Heading))
		r.Tight = append(r.Tight, checker.Tight(p.At, p.Heading))
	}
	add(path.Start)
	for pose := range path.Steps(spacing) {
		add(pose)
	}
	if !slices.Contains(r.Tight, true) {
		r.Tight = nil
	}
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

// Package hybrid plans routes for a car, by the Hybrid A* of Dolgov, Thrun, Montemerlo and Diebel, "Path Planning
// for Autonomous Vehicles in Unknown Semi-structured Environments" (2010).
//
// The search drives short arcs from pose to pose, and keeps the cheapest pose in each cell of a coarse grid over
// position and heading. Its heuristic is the cost-to-go of the grid planner, whose cost it shares. It ends with an
// analytic expansion: a Reeds-Shepp path to the goal. Shortcuts then replace the paper's gradient smoothing, so
// that a route stays a few exact arcs.
package hybrid

import (
	"context"
	"errors"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// Ground tests the poses of a car.
type Ground interface {
	// Danger is from 0 to 1, +Inf where the car does not fit, and NaN on unassessed ground.
	Danger(at geom.Vec2, heading float64) float32
	// Clearance is the distance from the car to the nearest hazard, up to a limit. It is negative where the car
	// does not fit.
	Clearance(at geom.Vec2, heading, limit float64) float64
}

// Guide knows the cost from each cell to the goal for a robot that turns on the spot. A *plan.Planner is one.
type Guide interface {
	CostToGo(geom.Index) float64
}

// Car is what stays the same for all of a robot's routes.
type Car struct {
	TurningRadius float64
	// Middle is the point of the body, in the base frame, for which the guide's cells speak.
	Middle geom.Vec2
	// Room is the clearance that a route prefers to keep.
	Room float64
	// Escape is how far a car that stands where it does not fit may drive to get out.
	Escape float64
	// Blind is how far ahead the sensors begin to see the ground. A route enters unassessed ground only after it
	// has gone forwards for this distance.
	Blind float64
	// SightRadius is the tightest turn in which the sensors still see the ground that the car will cross. It
	// limits the turns on unassessed ground.
	SightRadius float64
}

// CarOf returns a body as the planner sees it, with sensors that see all the ground round it.
func CarOf(b body.Body) Car {
	middle, _ := b.Core()
	return Car{TurningRadius: b.TurningRadius, Middle: middle, Room: min(b.Width()/3, b.MeanRadius()/2), Escape: b.Length()}
}

// Problem is all that a route depends on.
type Problem struct {
	Car
	Ground  Ground
	Guide   Guide
	Lattice geom.Lattice // of the guide's cells
	Params  plan.Params

	Start curve.Pose
	// Direction is 1 or −1 for a car that is under way forwards or in reverse, and 0 for one at rest.
	Direction float64
	Curvature float64 // that it is steering by
	Goal      geom.Vec2
	Heading   *float64 // the heading to end with, if any
	// BlindReversing, which may be nil, returns a further penalty for reversing into a pose, as a multiple of the
	// distance. It is +Inf to forbid that.
	BlindReversing func(curve.Pose) float64
	// Gentle is for a car that has failed to keep to a route. It asks for wide turns and a straight run up to the
	// goal where there is room for them, however much longer they are.
	Gentle bool
}

// Route is a path with its measures.
type Route struct {
	curve.Path
	Cost   float64 // that of a grid route over the same ground, in cell lengths
	Worst  float64 // the greatest danger among its assessed poses
	Unseen float64 // how much of its length is over unassessed ground

	penalised float64 // the cost with the penalties, in metres
}

// The reasons why a goal that the guide can reach has no route.
var (
	ErrGoalPose  = errors.New("the robot does not fit at the goal with that heading")
	ErrGoalPlace = errors.New("the robot does not fit at the goal with any heading")
	ErrNoRoom    = errors.New("the robot has no room to steer to the goal within its turning radius")
)

// NoRoute is ErrNoRoom with the best part of a route.
type NoRoute struct {
	Partial Route // to the pose that came nearest to the goal
}

func (*NoRoute) Error() string { return ErrNoRoom.Error() }
func (*NoRoute) Unwrap() error { return ErrNoRoom }

// The radius of a route's turns, as a multiple of the car's own. A car on full lock cannot steer back to a path
// that it has run wide of, so a route keeps some steering in hand.
const (
	gentleTurns = 1.5
	usualTurns  = 1.25
	tightTurns  = 1.02
)

// Plan returns a route from the start to the goal. The error is ErrGoalPose, ErrGoalPlace, a *NoRoute or the context's.
func Plan(ctx context.Context, p Problem) (Route, error) {
	costs := newCosts(&p)
	if err := costs.checkGoal(); err != nil {
		return Route{}, err
	}
	var path curve.Path
	for _, a := range p.attempts() {
		s, found := newSearch(*costs, a), false
		if path, found = s.run(ctx); ctx.Err() != nil {
			return Route{}, ctx.Err()
		}
		if found {
			route, _ := costs.lenient().measure(s.shorten(path))
			return costs.boundDetour(route), nil
		}
	}
	partial, _ := costs.lenient().measure(path)
	return Route{}, &NoRoute{partial}
}

func (c *costs) checkGoal() error {
	if c.Heading != nil {
		if c.closed(c.Ground.Danger(c.Goal, *c.Heading)) {
			return ErrGoalPose
		}
		return nil
	}
	for heading := 0.0; heading < 2*math.Pi; heading += 2 * geom.Degree {
		if !c.closed(c.Ground.Danger(c.Goal, heading)) {
			return nil
		}
	}
	return ErrGoalPlace
}

// attempts returns the searches to try, from the one whose route is easiest to drive to the most thorough.
func (p *Problem) attempts() []attempt {
	usual := attempt{radius: usualTurns * p.TurningRadius, margin: p.Lattice.Cell, fineness: 1, expansions: 20_000}
	tight := attempt{radius: tightTurns * p.TurningRadius, fineness: 2, expansions: 60_000}
	if !p.Gentle {
		return []attempt{usual, tight}
	}
	return []attempt{{radius: gentleTurns * p.TurningRadius, margin: p.Lattice.Cell, runUp: p.TurningRadius / 2, fineness: 1, expansions: 3000}, usual, tight}
}

// Replan is Plan for a car that is following a path, of which kept remains. It keeps to that path while it is open,
// unless another is much cheaper: each change of route costs time at the steering, and two routes of about the
// same cost would otherwise take turns.
func Replan(ctx context.Context, p Problem, kept curve.Path) (route Route, changed bool, err error) {
	const worthwhile = 0.85 // of the cost
	costs := newCosts(&p).lenient()
	old, open := costs.measure(kept)
	target := worthwhile*old.Cost - p.TurningRadius/p.Lattice.Cell
	if open && !(costs.toGo(p.Start)/p.Lattice.Cell < target) {
		return old, false, nil
	}
	route, err = Plan(ctx, p)
	if better := err == nil && route.Cost < target && route.penalised < old.penalised; open && !better && ctx.Err() == nil {
		return old, false, nil
	}
	return route, true, err
}

// boundDetour limits what the penalties may add to a route's length. Where the shortest path of all is open, and
// its ground is no worse, the route is at most 4 % longer than that.
func (c *costs) boundDetour(route Route) Route {
	const allowed = 1.04
	if c.Heading == nil || c.Gentle || c.Direction != 0 {
		return route
	}
	goal := curve.Pose{At: c.Goal, Heading: *c.Heading}
	longest := allowed * curve.Shortest(c.Start, goal, c.TurningRadius).Length()
	for _, turns := range [...]float64{usualTurns, tightTurns, 1} {
		if route.Length() <= longest {
			break
		}
		short, open := c.measure(curve.Shortest(c.Start, goal, turns*c.TurningRadius))
		if open && short.Length() <= longest && short.Cost < route.Cost && c.roomy(short.Path) {
			return short
		}
	}
	return route
}

// roomy reports whether a path keeps the preferred clearance all along, and backs only over ground that was seen.
func (c *costs) roomy(path curve.Path) bool {
	for pose, step := range path.Steps(c.spacing) {
		if c.Ground.Clearance(pose.At, pose.Heading, c.Room) < c.Room || c.blindPenalty(pose, step) > 0 {
			return false
		}
	}
	return true
}

func isUnassessed(danger float32) bool { return math.IsNaN(float64(danger)) }

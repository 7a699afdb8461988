package hybrid

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The penalties that are added to the grid planner's cost. Those for a distance are multiples of it.
const (
	reversePenalty = 1.5 // the sensors look ahead
	crampedPenalty = 6   // with no clearance at all
	escapePenalty  = 20
	// These are in turning radii, for each change of direction and for steering from straight ahead to full lock.
	cuspPenalty, steeringPenalty = 2, 0.1
)

// costs prices paths, in metres.
type costs struct {
	*Problem
	spacing float64 // between the poses that are tested
	blind   float64
	// leastClearance is what a pose must keep in hand for the errors of steering. It may be zero.
	leastClearance float64
}

func newCosts(p *Problem) *costs {
	return &costs{Problem: p, spacing: 1.5 * p.Lattice.Cell, blind: p.Blind}
}

// state is a pose, with all that the cost of going on from it depends on.
type state struct {
	curve.Pose
	last curve.Arc // the move that led here; of no length for a car at rest
	cost float64
	run  float64 // the distance driven forwards since the start or the last cusp
	side float64 // where to look next for closed ground beside the path
	// escape is how much further the car may go where it does not fit. It is zero once the car is out.
	escape    float64
	clearance float64 // at the start of an escape, which may lead no deeper
}

func (c *costs) closed(danger float32) bool { return danger > float32(c.Params.DMax) }

// toGo returns the guide's estimate of the cost from a pose to the goal.
func (c *costs) toGo(p curve.Pose) float64 {
	return c.Lattice.Cell * c.Guide.CostToGo(c.Lattice.IndexOf(p.World(c.Middle)))
}

func (c *costs) start(at curve.Pose) state {
	s := state{Pose: at, last: curve.Arc{Length: c.Direction, Curvature: c.Curvature}, side: c.Lattice.Cell}
	switch danger := c.Ground.Danger(at.At, at.Heading); {
	case danger > 1:
		s.escape, s.clearance = c.Escape, c.Ground.Clearance(at.At, at.Heading, c.Room)
	case c.closed(danger): // by d_max alone, which may have been lowered over a wide area
		s.escape = math.Inf(1)
	}
	return s
}

// change returns the penalty for following one arc with another.
func (c *costs) change(from, to curve.Arc) float64 {
	penalty := steeringPenalty * math.Abs(to.Curvature-from.Curvature) * c.TurningRadius
	if from.Length*to.Length < 0 {
		penalty += cuspPenalty
	}
	return penalty * c.TurningRadius
}

// least returns the cost of some arcs on ground with no danger.
func (c *costs) least(last curve.Arc, arcs []curve.Arc) (cost float64) {
	for _, a := range arcs {
		cost += c.change(last, a) + math.Abs(a.Length) + reversePenalty*max(0, -a.Length)
		last = a
	}
	return cost
}

// drive returns the state after some arcs. It fails if they are not allowed, or once the cost reaches a limit.
func (c *costs) drive(s state, limit float64, arcs ...curve.Arc) (state, bool) {
	s.cost += c.least(s.last, arcs)
	for pose, step := range (curve.Path{Start: s.Pose, Arcs: arcs}).Steps(c.spacing) {
		if s.cost >= limit || !c.enter(&s, pose, step) {
			return s, false
		}
	}
	return s, s.cost < limit
}

// promising is a rough and quick form of drive, by which most long paths are ruled out. allowance is what their
// danger may cost.
func (c *costs) promising(s state, allowance float64, arcs []curve.Arc) bool {
	const stride = 6 // times the usual spacing
	from := s.Pose
	for to, step := range (curve.Path{Start: from, Arcs: arcs}).Steps(stride * c.spacing) {
		danger := c.Ground.Danger(to.At, to.Heading)
		if s.cost >= allowance || c.closed(danger) && s.escape <= 0 || isUnassessed(danger) && !c.seesInTime(c.blind, step) {
			return false
		}
		s.cost, from = s.cost+c.dangerCost(from, to, danger), to
	}
	return s.cost < allowance
}

// enter moves a state by one short step, adds what the ground there costs, and reports whether that is allowed.
func (c *costs) enter(s *state, to curve.Pose, step curve.Arc) bool {
	length := math.Abs(step.Length)
	if s.run += step.Length; step.Length < 0 {
		s.run = 0
	}
	danger := c.Ground.Danger(to.At, to.Heading)
	if c.closed(danger) && s.escape < length || isUnassessed(danger) && !c.seesInTime(s.run, step) {
		return false
	}
	clearance := c.Ground.Clearance(to.At, to.Heading, c.Room)
	if danger > 1 && clearance < s.clearance-c.Lattice.Cell/4 || s.escape <= 0 && clearance < c.leastClearance {
		return false
	}
	if s.escape -= length; c.closed(danger) {
		s.cost += escapePenalty * length
	} else {
		s.escape = 0
	}
	// Drops, slopes and d_max close ground without reducing the clearance. The two sides are tested by turns.
	if s.side = -s.side; c.closed(c.Ground.Danger(to.World(geom.Vec2{Y: s.side}), to.Heading)) {
		s.cost += crampedPenalty * length
	} else if clearance < c.Room {
		lack := 1 - max(0, clearance)/c.Room
		s.cost += crampedPenalty * lack * lack * length
	}
	if s.last.Length > 0 && step.Length < 0 && c.facesWall(s.Pose) {
		s.cost += 2 * cuspPenalty * c.TurningRadius
	}
	s.cost += c.blindPenalty(to, step) + c.dangerCost(s.Pose, to, danger)
	s.Pose, s.last = to, step
	return true
}

func (c *costs) blindPenalty(to curve.Pose, step curve.Arc) float64 {
	if step.Length > 0 || c.BlindReversing == nil {
		return 0
	}
	return -step.Length * c.BlindReversing(to)
}

// facesWall reports whether a car that only looks ahead might see no ground at all from a pose, which would stop it.
func (c *costs) facesWall(p curve.Pose) bool {
	return c.SightRadius > 0 && c.Ground.Clearance(p.World(geom.Vec2{X: c.Blind / 4}), p.Heading, c.Room) < 0
}

// seesInTime reports whether the sensors will have seen unassessed ground before a step reaches it.
func (c *costs) seesInTime(run float64, step curve.Arc) bool {
	const rounding = 1e-9
	return step.Length > 0 && run >= c.blind && math.Abs(step.Curvature)*c.SightRadius <= 1+rounding
}

// dangerCost is β times the danger for each cell that a grid route would enter. A diagonal step enters only one.
func (c *costs) dangerCost(from, to curve.Pose, danger float32) float64 {
	if !(danger <= 1) {
		danger = 1
	}
	return c.Params.Beta * float64(danger) * max(math.Abs(to.At.X-from.At.X), math.Abs(to.At.Y-from.At.Y))
}

// measure returns a path as a route, and reports whether it is allowed.
func (c *costs) measure(path curve.Path) (Route, bool) {
	end, open := c.drive(c.start(path.Start), math.Inf(1), path.Arcs...)
	route, from := Route{Path: path, penalised: end.cost}, path.Start
	for to, step := range path.Steps(c.spacing) {
		danger := c.Ground.Danger(to.At, to.Heading)
		if isUnassessed(danger) {
			route.Unseen += math.Abs(step.Length)
		} else {
			route.Worst = max(route.Worst, min(1, float64(danger)))
		}
		route.Cost += (math.Abs(step.Length) + c.dangerCost(from, to, danger)) / c.Lattice.Cell
		from = to
	}
	return route, open
}

package nav

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// goalNavigation is the behaviour that drives to a goal along the planner's route.
type goalNavigation struct {
	events     *eventLog
	driver     routeDriver
	*goalState // that of the last goal; nil if there has been none on this level
}

// goalState is one goal, with its route and its recoveries.
type goalState struct {
	Goal
	ordered   Destination // as the operator gave it; a waypoint is in the world frame, or in degrees
	orderedAt geom.Vec2   // where that order last lay in the world frame
	arrival   *arrival    // nil until the robot is at the end of its route
	legs      int         // how many the robot has begun in search of its heading; see seekHeading
	tour      Tour
	home      bool // any safe place beside it will do
	// interim marks the entry to a flight on the way to another goal. It raises no events.
	interim bool
	// elsewhere marks a goal that was cancelled before the robot came to its level.
	elsewhere bool

	route     Route
	endsShort bool         // the route ends beside the goal; see routeEnd
	noRoute   code.Reason  // why there is no route at present
	enclosed  bool         // a recovery may open a route
	routedAt  sensor.Time  // when there last was a route
	routedBy  *plan.Params // what that route was planned with
	recovery  recovery.Sequence
}

func newGoalNavigation(env environment) (*goalNavigation, error) {
	driver, err := newRouteDriver(env.cfg.Drive)
	return &goalNavigation{events: env.events, driver: driver}, err
}

// SetGoal replaces the goal, and ends a hold whose cause has gone.
func (n *Navigator) SetGoal(at geom.Vec2) error { return n.GoTo(Destination{At: at}) }

// Destination is a goal that may have a heading, and may be in the site frame.
type Destination struct {
	At        geom.Vec2
	Yaw       *float64 // the heading to end with, if any
	Tolerance Tolerance
	// InSite says that At and Yaw are in the site frame. The goal then follows each correction of the site.
	InSite bool
	// Place is the name of the site's place that this is, if any. See SetPlaces.
	Place string
	// OnEarth, if set, stands in for At. The goal then follows each correction of the robot's place on the Earth.
	OnEarth *geodesy.Position
	// Level is the one that the goal is on, as State.Level counts them. It is nil for the robot's own.
	Level *int
	// Stairs is the operator's leave to take known flights of stairs to that level.
	Stairs bool
}

// ErrNotLocalized refuses an order in the site frame while the robot does not know where it is in a site.
var ErrNotLocalized = code.NotLocalized.Errorf("the robot is not localized in a site")

// InWorld returns a destination in the world frame, given where that frame lies in the site.
func (d Destination) InWorld(plane site.Plane) Destination {
	if !d.InSite {
		return d
	}
	world := Destination{At: plane.ToWorld(d.At), Tolerance: d.Tolerance, Level: d.Level, Stairs: d.Stairs}
	if d.Yaw != nil {
		world.Yaw = new(geom.WrapAngle(*d.Yaw - plane.Heading))
	}
	return world
}

func (d Destination) check() error {
	if d.Yaw != nil && !(math.Abs(*d.Yaw) < math.Inf(1)) {
		return errors.New("the goal's yaw must be a finite number")
	}
	return d.Tolerance.Validate()
}

// resolve checks a destination, and returns it in the world frame.
func (d Destination) resolve(s *snapshot) (Destination, error) {
	switch err := d.check(); {
	case err != nil:
		return d, err
	case d.InSite && s.site == nil:
		return d, ErrNotLocalized
	case d.InSite:
		return d.InWorld(*s.site), nil
	}
	return d.Placed(s.earth)
}

// GoTo is SetGoal for a destination.
func (n *Navigator) GoTo(d Destination) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	s := n.snapshot()
	if s.levelOf(d) != s.level.number {
		return n.travelTo(&s, d, false)
	}
	if fixes := n.gnss.solution(); d.OnEarth != nil && s.earth == nil && fixes.Located {
		return n.seekHeading(&s, d, fixes)
	}
	world, err := d.resolve(&s)
	if err != nil {
		return err
	}
	if err := cmp.Or(n.checkCanNavigate(), checkDistance(s.cfg, s.position(), world.At), checkGoal(&s, world)); err != nil {
		return err
	}
	n.driveTo(world.At, goalState{Goal: Goal{Yaw: world.Yaw, Tolerance: d.Tolerance}, ordered: d, orderedAt: world.At})
	return nil
}

// ReturnToStart is SetGoal for State.Home or, if that is too near a hazard, for the nearest
// safe place. A home on mapped ground is never too far.
func (n *Navigator) ReturnToStart() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	s := n.snapshot()
	return n.returnOnLevel(&s)
}

func (n *Navigator) returnOnLevel(s *snapshot) error {
	ordered, world := n.homeOnLevel(s)
	home := world.At
	if nearGoal(s, home) {
		home = safeGoal(s, home)
	}
	if err := cmp.Or(n.checkCanNavigate(), n.checkHome(s, ordered), checkFooting(s, safeGoal(s, home))); err != nil {
		return err
	}
	n.driveTo(home, goalState{Goal: Goal{Yaw: world.Yaw, Tolerance: world.Tolerance}, ordered: ordered, orderedAt: world.At, home: true})
	return nil
}

func (n *Navigator) driveTo(at geom.Vec2, first goalState) {
	g := n.behaviours.goal
	n.begin(g, func() { g.startGoal(at, first) })
}

// checkGoal returns an error if a destination in the world frame is no goal on this level.
func checkGoal(s *snapshot, d Destination) error {
	return cmp.Or(checkFooting(s, d.At), s.checkLevel(d))
}

// checkFooting returns an error if the robot could not stand at a goal.
func checkFooting(s *snapshot, at geom.Vec2) error {
	if !(at.Norm() < math.Inf(1)) {
		return errors.New("the goal's x and y must be finite numbers")
	}
	cell, fromPrior := s.costmap.cell(s.costmap.Lattice().IndexOf(at))
	if !cell.Untraversable() {
		return nil
	}
	refusal := code.GoalUntraversable.Because("the goal is on untraversable ground, too near " + cell.Hazard.Phrase() + " for the robot to fit")
	if cell.Hazard == terrain.KeepOut {
		refusal = code.KeepOutZone.Because(goalKeptOut)
	} else if fromPrior {
		refusal.Text = priorMapPrefix + refusal.Text
	}
	if safe, found := s.nearestSafe(at); found {
		refusal.Text += fmt.Sprintf(": the nearest safe place is (%.2f, %.2f)", safe.X, safe.Y)
	}
	return refusal.Err()
}

func (g *goalNavigation) startGoal(to geom.Vec2, next goalState) {
	g.goalState = &next
	g.driver.Reset()
	g.setGoal(Goal{At: to, Status: GoalActive})
}

// setGoal replaces the goal, and emits an event if its position or its status has changed.
func (g *goalNavigation) setGoal(goal Goal) {
	before := g.Goal
	goal.Yaw, goal.Tolerance = before.Yaw, before.Tolerance
	if g.Goal = goal; g.interim || goal.At == before.At && goal.Status == before.Status {
		return
	}
	name := fmt.Sprintf("Goal (%.2f, %.2f)", goal.At.X, goal.At.Y)
	switch goal.Status {
	case GoalActive:
		g.events.emit("goal", code.GoalSet, name+" set")
	case GoalReached:
		g.events.emit("reached", code.GoalReached, name+" reached")
	case GoalUnreachable:
		g.events.emit("unreachable", code.GoalUnreachable, name+" is unreachable: "+goal.Reason)
	case GoalCancelled:
		g.events.emit("cancelled", code.GoalCancelled, name+" cancelled")
	}
}

func (*goalNavigation) mode() Mode { return ModeGoal }

func (g *goalNavigation) propose(s snapshot) (safety.Proposal, bool) {
	if g.arrival == nil {
		p, arrived := g.followRoute(&s)
		if !arrived || !g.needsParking(&s) {
			return p, arrived && !g.nextWaypoint()
		}
		g.arrival = &arrival{}
	}
	p, reached := g.park(&s)
	return p, reached && !g.nextWaypoint()
}

func (g *goalNavigation) followRoute(s *snapshot) (_ safety.Proposal, arrived bool) {
	if len(g.route.Points) == 0 {
		return s.standStill(g.noRoute), false
	}
	// A long route to a goal that is near leads round something, and the goal is on its far side.
	if g.legs == 0 && g.nearEnough(s) && g.route.Length < 2*g.Tolerance.Distance+s.cfg.Body.Diameter {
		return s.standStill(code.Reason{}), true
	}
	p := g.driver.steer(s, g.route)
	if p.Arrived && g.legs > 0 {
		return s.standStill(noHeading), false
	}
	return safety.Proposal{Command: p.Command, Blocked: p.Blocked, BlockedCode: p.BlockedCode}, p.Arrived && !g.endsShort
}

func (g *goalNavigation) end(reached bool) {
	result := Goal{At: g.At, Status: GoalCancelled}
	if reached {
		result.Status = GoalReached
	}
	g.goalState = &goalState{Goal: Goal{Yaw: g.Yaw, Tolerance: g.Tolerance}, tour: g.tour}
	g.setGoal(result)
}

func (g *goalNavigation) routeStatus() routeStatus {
	return routeStatus{noRoute: g.noRoute.IsSet() || g.hasMissed(), enclosed: g.enclosed, blockage: g.Blockage}
}

func (g *goalNavigation) recoveries() *recovery.Sequence { return &g.recovery }
func (g *goalNavigation) recovered() {
	g.driver.Reset()
	g.arrival = nil
}

// forgetResult forgets a goal that was reached or cancelled, and keeps one that is still being pursued.
func (g *goalNavigation) forgetResult() {
	if g.goalState != nil && (g.Status == GoalReached || g.Status == GoalCancelled) {
		g.goalState = nil
	}
}

func (g *goalNavigation) report(s snapshot, state *State) {
	if g.goalState == nil {
		return
	}
	state.Goal, state.Tour, state.Route, state.Recovery = new(g.Goal), g.tour, g.route, string(g.recovery.Running())
	if !g.elsewhere {
		state.Goal.Level = s.level.number
	}
}

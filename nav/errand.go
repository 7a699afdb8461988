package nav

import (
	"errors"
	"fmt"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// ErrStopped refuses a goal while the emergency stop is latched.
var ErrStopped = errors.New("the emergency stop is latched: release it first")

// errand is a goal and how the way to it stands.
type errand struct {
	Goal
	route    Route
	noRoute  string      // why there is none at present
	routedAt sensor.Time // when there last was one
	routedBy *plan.Params
}

// open reports whether the goal is still being pursued. One that is
// unreachable is, since the map or the parameters may yet open a way.
func (e *errand) open() bool {
	return e != nil && (e.Status == GoalActive || e.Status == GoalUnreachable)
}

// SetGoal replaces the goal, and ends a hold whose cause has gone.
func (n *Navigator) SetGoal(at geom.Vec2) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.guard.Status().EStop {
		return ErrStopped
	}
	if err := n.checkDistance(n.position(), at); err != nil {
		return err
	}
	if n.terrain.At(n.terrain.Lattice().IndexOf(at)).Untraversable() {
		return errors.New("the goal is on untraversable ground, or too near it for the robot to fit")
	}
	n.errand = &errand{Goal: Goal{At: at, Status: GoalActive}}
	n.driver.Reset()
	n.guard.Release()
	return nil
}

// CancelGoal gives up the goal, if there is one.
func (n *Navigator) CancelGoal() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.finish(GoalCancelled)
}

func (n *Navigator) checkDistance(from, goal geom.Vec2) error {
	if distance := goal.Sub(from).Norm(); !(distance <= n.cfg.FurthestGoal) {
		return fmt.Errorf("the goal is %.4g m away, and the limit is %.4g m", distance, n.cfg.FurthestGoal)
	}
	return nil
}

func (n *Navigator) finish(status GoalStatus) {
	if n.errand.open() {
		n.errand = &errand{Goal: Goal{At: n.errand.At, Status: status}}
	}
	n.guard.Release()
}

func (n *Navigator) routeRequest() (routeRequest, bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !n.errand.open() {
		return routeRequest{}, false
	}
	return routeRequest{from: n.position(), to: n.errand.At, params: n.params, terrain: n.terrain}, true
}

// adopt takes the planner's answer, unless the question has changed meanwhile.
func (n *Navigator) adopt(request routeRequest, route Route, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	e := n.errand
	if !e.open() || e.At != request.to || n.params != request.params {
		return
	}
	if e.route = route; err == nil {
		e.Status, e.Reason, e.noRoute = GoalActive, "", ""
		e.routedAt, e.routedBy = n.time, &request.params
		return
	}
	// The robot stops at once. But one poor picture may close a way that the
	// next reopens, so a goal that had a route is not given up on just yet.
	const doubt = 2 * time.Second
	e.noRoute = err.Error()
	if e.routedBy == nil || *e.routedBy != request.params || n.cfg.Passive || n.time.Sub(e.routedAt) >= doubt {
		e.Status, e.Reason = GoalUnreachable, e.noRoute
	}
}

// propose asks the driver for a command, or tells why there is nothing to drive.
func (n *Navigator) propose(worldFromBody geom.Pose) drive.Proposal {
	if len(n.errand.route.Points) == 0 {
		return drive.Proposal{Command: body.Command{Gait: n.command.Gait}, Blocked: n.errand.noRoute}
	}
	return n.driver.Steer(drive.Situation{
		Time: n.time, At: worldFromBody.T.XY(), Heading: worldFromBody.R.Yaw(),
		Route: n.errand.route.Points, Map: n.terrain,
	})
}

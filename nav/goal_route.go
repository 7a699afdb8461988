package nav

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// goalSearch is the search for a route to one goal.
type goalSearch struct {
	owner   *goalNavigation
	state   *goalState
	cfg     plan.Config
	request routeRequest

	route Route
	err   error
}

// nextSearch also serves a goal that is unreachable, since the map or the parameters may yet open a way.
func (g *goalNavigation) nextSearch(s snapshot) search {
	g.followSite(&s)
	g.followEarth(&s)
	if g.arrival != nil {
		return nil
	}
	if g.home && nearGoal(&s, g.At) {
		moved := g.Goal
		moved.At = safeGoal(&s, g.At)
		g.setGoal(moved)
	}
	request := s.routeTo(routeEnd(&s, g.At))
	request.yaw, request.tolerance = g.Yaw, g.Tolerance
	return &goalSearch{owner: g, state: g.goalState, cfg: s.cfg.Plan, request: g.driver.inform(request)}
}

func (q *goalSearch) run(ctx context.Context, r *router) {
	q.route, q.err = r.route(ctx, q.request, q.cfg)
}

func (q *goalSearch) adopt(s snapshot) {
	g, params := q.owner, q.request.params
	if g.goalState != q.state || g.arrival != nil { // the robot has arrived meanwhile
		return
	}
	if g.route, g.endsShort = q.route, q.request.to != g.At; q.err == nil {
		if g.routedBy != nil && *g.routedBy != params {
			g.driver.Reset()
		}
		g.noRoute, g.routedAt, g.routedBy = code.Reason{}, s.time, &params
		g.setGoal(Goal{At: g.At, Status: GoalActive})
		return
	}
	// The robot stops at once. But one poor frame may close a way that the next
	// reopens, so a goal that had a route counts as unreachable only after a while.
	const grace = 2 * time.Second
	blockage, _ := errors.AsType[*Blockage](q.err)
	g.noRoute, g.enclosed = cmp.Or(code.Of(q.err), code.NoRoute).Because(q.err.Error()), recoveryMayHelp(blockage, q.request, s.cfg)
	if g.routedBy == nil || *g.routedBy != params || s.cfg.Passive || s.time.Sub(g.routedAt) >= grace {
		g.setGoal(Goal{At: g.At, Status: GoalUnreachable, Reason: g.noRoute.Text, Blockage: blockage})
	}
}

// routeEnd returns the goal, or a safe place beside it if the goal has become untraversable while it is still
// far away. The map is poorest at the edge of the sensors' range, and a nearer view may show that the goal is
// traversable.
func routeEnd(s *snapshot, goal geom.Vec2) geom.Vec2 {
	if s.cfg.Passive || nearGoal(s, goal) {
		return goal
	}
	return safeGoal(s, goal)
}

func nearGoal(s *snapshot, goal geom.Vec2) bool {
	const nearView = 2.5 // diameters: further than any safe place is from its goal
	return goal.Sub(s.position()).Norm() < nearView*s.cfg.Body.Diameter
}

// safeGoal returns the nearest safe place to a goal that is on untraversable terrain, if there is such a place.
// It returns any other goal unchanged.
func safeGoal(s *snapshot, goal geom.Vec2) geom.Vec2 {
	if cell, _ := s.costmap.cell(s.costmap.Lattice().IndexOf(goal)); !cell.Untraversable() || cell.Hazard == terrain.KeepOut {
		return goal
	}
	if safe, found := s.nearestSafe(goal); found {
		return safe
	}
	return goal
}

// recoveryMayHelp reports whether moving or looking round might open a blockage. It may for untraversable
// ground under the robot or within its sensors' range. It cannot for the goal's own cell, a keep-out zone or
// d_max.
func recoveryMayHelp(b *Blockage, request routeRequest, cfg *Config) bool {
	if b == nil || b.Opening != nil {
		return false
	}
	if b.cramped {
		return true
	}
	if len(b.Wall) == 1 {
		return b.Wall[0].Sub(request.from).Norm() < cfg.Terrain.Cell
	}
	return slices.ContainsFunc(b.Wall, func(at geom.Vec2) bool {
		cell, fromPrior := request.costmap.cell(request.costmap.Lattice().IndexOf(at))
		return cell.Untraversable() && cell.Hazard != terrain.KeepOut && !fromPrior && at.Sub(request.from).Norm() < cfg.Drive.Range
	})
}

package nav

import (
	"context"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
)

// followSearch is the search for a route to the person along their trail. If the robot cut a corner, the
// obstacle that the person walked round would hide them from the camera. The route ends at the person, and the
// distance control stops the robot short of that.
type followSearch struct {
	state  *followState
	cfg    *Config
	direct routeRequest
	via    *geom.Vec2 // a point of the trail, if one is worth keeping to

	route Route
	err   error
}

func (f *follower) nextSearch(s snapshot) search {
	p := f.activeState()
	if p == nil {
		return nil
	}
	q := &followSearch{state: p, cfg: s.cfg, direct: s.routeTo(passableNear(&s, p.target.Top.XY(), p.trail))}
	if !s.cfg.Body.TurnsOnSpot() { // a car cannot bend its route at a point of the trail
		q.direct = p.driver.inform(q.direct)
		return q
	}
	if via, found := trailPoint(p.trail, s.position(), 0.6*p.distance); found {
		q.via = new(passableNear(&s, via, nil))
	}
	return q
}

func (q *followSearch) run(ctx context.Context, r *router) {
	if q.err = checkDistance(q.cfg, q.direct.from, q.direct.to); q.err != nil {
		return
	}
	if q.via != nil {
		q.route = q.routeVia(ctx, r)
	}
	if q.route.Points == nil {
		q.route, q.err = r.route(ctx, q.direct, q.cfg.Plan)
	}
}

// routeVia joins two routes. It is empty if either is blocked, or if the first is a detour.
func (q *followSearch) routeVia(ctx context.Context, r *router) Route {
	const detour = 1.6
	first, second := q.direct, q.direct
	first.to, second.from = *q.via, *q.via
	a, err := r.route(ctx, first, q.cfg.Plan)
	if err != nil || a.Length > detour*first.to.Sub(first.from).Norm() {
		return Route{}
	}
	b, err := r.route(ctx, second, q.cfg.Plan)
	if err != nil {
		return Route{}
	}
	return Route{Points: slices.Concat(a.Points, b.Points), Length: a.Length + b.Length, Cost: a.Cost + b.Cost, Worst: max(a.Worst, b.Worst), Unseen: a.Unseen + b.Unseen}
}

func (q *followSearch) adopt(snapshot) {
	p := q.state
	if p.route, p.noRoute = q.route, (code.Reason{}); q.err != nil {
		p.noRoute = code.NoRoute.Because("there is no way to the target: " + q.err.Error())
	}
	p.biasPan(q.direct.from)
}

// biasPan turns the head a little from the person towards the route ahead, which must
// be seen before it is driven on.
func (p *followState) biasPan(from geom.Vec2) {
	const ahead, maxBias, gain = 1.2, 20 * geom.Degree, 0.3
	var off float64
	if i := slices.IndexFunc(p.route.Points, func(at geom.Vec2) bool { return at.Sub(from).Norm() >= ahead }); i >= 0 {
		off = geom.WrapAngle(p.route.Points[i].Sub(from).Angle() - p.target.Top.XY().Sub(from).Angle())
	}
	p.panBias += gain * (min(max(off, -maxBias), maxBias) - p.panBias)
}

// passableNear returns a place if its danger is within d_max, or else a safe place beside it, or else the last
// passable point of a trail.
func passableNear(s *snapshot, place geom.Vec2, trail []geom.Vec2) geom.Vec2 {
	open := func(at geom.Vec2) bool {
		return !(float64(s.costmap.Danger(s.costmap.Lattice().IndexOf(at))) > s.params.DMax)
	}
	if open(place) {
		return place
	}
	if safe, found := s.nearestSafe(place); found {
		return safe
	}
	for _, earlier := range slices.Backward(trail) {
		if open(earlier) {
			return earlier
		}
	}
	return place
}

// trailPoint returns the latest point of a trail that is within reach of the robot.
// It fails if there is none, or if the trail winds too much from there to be worth keeping to.
func trailPoint(trail []geom.Vec2, from geom.Vec2, reach float64) (geom.Vec2, bool) {
	const winding, widest = 1.6, 0.35
	last := len(trail) - 1
	spare := winding*trail[last].Sub(from).Norm() - reach
	for i := last - 1; i >= 0; i-- {
		if spare -= trail[i+1].Sub(trail[i]).Norm(); spare < 0 {
			break
		}
		if trail[i].Sub(from).Norm() <= reach {
			// Shift the point outwards by twice the trail's bulge from its chord, so that the robot takes a
			// bend wide.
			bulge := trail[(i+last)/2].Sub(trail[i].Add(trail[last]).Scale(0.5))
			left := geom.Heading(trail[last].Sub(trail[i]).Angle() + math.Pi/2)
			return trail[i].Add(left.Scale(min(max(2*bulge.Dot(left), -widest), widest))), true
		}
	}
	return geom.Vec2{}, false
}

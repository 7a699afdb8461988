package nav

import (
	"context"
	"errors"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// routeRequest is all that a route depends on, taken at one moment.
type routeRequest struct {
	from, to geom.Vec2
	params   plan.Params
	costmap  costmap
	cfg      *Config

	// The rest is for a car.
	heading   float64
	yaw       *float64 // the heading to end with, if any
	tolerance Tolerance
	progress  carProgress
}

// router is the planning stage. It replans incrementally, repairing its last search while the goal and the
// parameters stay the same.
type router struct {
	planner *plan.Planner
	last    routeRequest
}

func (r *router) route(ctx context.Context, request routeRequest, cfg plan.Config) (Route, error) {
	if request.cfg != nil && !request.cfg.Body.TurnsOnSpot() {
		return r.carRoute(ctx, request, cfg)
	}
	return r.gridRoute(ctx, request, cfg)
}

func (r *router) gridRoute(ctx context.Context, request routeRequest, cfg plan.Config) (Route, error) {
	lattice := request.costmap.Lattice()
	path, err := r.search(ctx, request, cfg)
	if unreachable, ok := errors.AsType[*plan.Unreachable](err); ok {
		return Route{}, request.blockage(unreachable)
	}
	if err != nil {
		return Route{}, err
	}
	route := Route{Length: path.Length * lattice.Cell, Cost: path.Cost, Worst: path.Worst, Unseen: request.costmap.unseenAlong(path.Cells)}
	for _, cell := range path.Cells[:len(path.Cells)-1] {
		route.Points = append(route.Points, lattice.Centre(cell))
	}
	route.Points = append(route.Points, request.to)
	if request.cfg != nil && request.cfg.Body.TurnsOnSpot() {
		route.smooth(request.costmap.checker(request.cfg.Body), request.params.DMax)
	}
	return route, nil
}

// smooth replaces the grid's staircase with a curve, and marks where that is tight. The cost stays that of the grid path.
func (r *Route) smooth(checker *footprint.Checker, dMax float64) {
	unseenShare := r.Unseen / max(r.Length, math.SmallestNonzeroFloat64)
	r.Points, r.Length = checker.Smooth(r.Points, dMax), 0
	for n, at := range r.Points {
		if n > 0 {
			r.Length += at.Sub(r.Points[n-1]).Norm()
		}
		if checker.Tight(at, footprint.Tangent(r.Points, n)) {
			if r.Tight == nil {
				r.Tight = make([]bool, len(r.Points))
			}
			r.Tight[n] = true
		}
	}
	r.Unseen = unseenShare * r.Length
}

// search first leaves the zones that lie off the map out of the search's bounds. It plans again with each such
// zone that the path runs into. A path that meets none of the zones left out is also optimal with them.
func (r *router) search(ctx context.Context, request routeRequest, cfg plan.Config) (plan.Path, error) {
	lattice, last := request.costmap.Lattice(), r.last
	if r.planner != nil && request.to == last.to && request.params == last.params &&
		request.costmap.prior == last.costmap.prior && request.costmap.zones == last.costmap.zones {
		var changed []geom.Box
		for key := range request.costmap.ChangedSince(last.costmap.Map) {
			changed = append(changed, terrain.TileBox(key))
		}
		request.costmap.zonesMet = last.costmap.zonesMet
		r.planner.Update(request.costmap, changed)
	} else {
		r.planner, request.costmap.zonesMet = nil, request.costmap.zonesOn([]geom.Index{lattice.IndexOf(request.from), lattice.IndexOf(request.to)})
	}
	for {
		if r.planner == nil {
			var err error
			if r.planner, err = plan.New(request.costmap, lattice.IndexOf(request.to), request.params, cfg); err != nil {
				return plan.Path{}, err
			}
		}
		r.last = request
		path, err := r.planner.RouteContext(ctx, lattice.IndexOf(request.from))
		met := request.costmap.zonesMet.Union(request.costmap.zonesOn(path.Cells))
		if met == request.costmap.zonesMet {
			return path, err
		}
		r.planner, request.costmap.zonesMet = nil, met
	}
}

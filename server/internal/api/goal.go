package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// Position is a point on the ground plane.
type Position struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// ParamsPatch changes the parameters that it names, and leaves the others.
type ParamsPatch struct {
	DMax *float64 `json:"d_max,omitempty" minimum:"0" maximum:"1" doc:"Assessed cells of greater danger are closed"`
	Beta *float64 `json:"beta,omitempty" minimum:"0" maximum:"100" doc:"What one cell's danger costs, in cell lengths"`
}

func (t ParamsPatch) applyTo(p plan.Params) plan.Params {
	if t.DMax != nil {
		p.DMax = *t.DMax
	}
	if t.Beta != nil {
		p.Beta = *t.Beta
	}
	return p
}

// GoalRequest names a goal by its coordinates, or as a place of the site.
type GoalRequest struct {
	X *float64 `json:"x,omitempty"`
	Y *float64 `json:"y,omitempty"`
	Degrees
	Place string   `json:"place,omitempty" maxLength:"64" doc:"The name of a place, instead of x and y"`
	Yaw   *float64 `json:"yaw,omitempty" doc:"The heading to end with. A place has its own"`
	Frame string   `json:"frame,omitempty" enum:"world,site" doc:"That x, y and yaw are in. The site frame needs a robot that is localized"`
	Tolerances
	OnLevel
}

func (s *server) destinationOf(ctx context.Context, g GoalRequest) (d nav.Destination, name string, err error) {
	if d, name, err = s.positionOf(ctx, g); err != nil {
		return d, name, err
	}
	return g.placeOnLevel(d, name)
}

// positionOf is destinationOf without the request's level.
func (s *server) positionOf(ctx context.Context, g GoalRequest) (d nav.Destination, name string, err error) {
	switch onEarth, err := g.position(g.X, g.Y); {
	case err != nil:
		return d, "", err
	case onEarth != nil && g.Place == "":
		return s.goalOnEarth(g, onEarth)
	case onEarth != nil:
		return d, "", newProblem(http.StatusUnprocessableEntity, "body: give either lat and lon, or a place")
	case g.Place != "" && g.Frame == "world":
		return d, "", newProblem(http.StatusUnprocessableEntity, "body.frame: a place is in the site frame")
	case g.Place != "" && g.X == nil && g.Y == nil:
		place, err := s.sites().Place(ctx, s.Pilot.Site(), g.Place)
		place.Yaw = cmp.Or(g.Yaw, place.Yaw)
		place.Tolerance, place.YawTolerance = cmp.Or(g.Distance, place.Tolerance), cmp.Or(g.Angle, place.YawTolerance)
		return place.Destination(), fmt.Sprintf("the place %q", g.Place), err
	case g.Place != "" || g.X == nil || g.Y == nil:
		return d, "", newProblem(http.StatusUnprocessableEntity, "body: give either x and y, or a place, or lat and lon")
	}
	d = nav.Destination{At: geom.Vec2{X: *g.X, Y: *g.Y}, Yaw: g.Yaw, Tolerance: nav.Tolerance(g.Tolerances), InSite: g.Frame == "site"}
	if name = fmt.Sprintf("(%.6g, %.6g)", d.At.X, d.At.Y); d.InSite {
		name += " in the site"
	}
	return d, name, nil
}

type previewRequest struct {
	GoalRequest
	ParamsPatch
}

type preview struct {
	Reachable  bool      `json:"reachable"`
	Reason     string    `json:"reason" doc:"Why it is not"`
	ReasonCode code.Code `json:"reason_code" doc:"The code of that reason. Empty if there is none"`
	Path       []point   `json:"path"`
	Legs       []leg     `json:"legs,omitempty" doc:"What follows the path, on a route to another level. The figures are those of the whole route"`
	Manoeuvres
	Figures
	Blocked
}

// leasedRequest is a request that needs the lease and has a body.
type leasedRequest[T any] struct {
	Leased
	Body T
}

func (s *server) goalRoutes(api huma.API) {
	route(api, "PUT /goal", "Replace the goal", func(ctx context.Context, in *leasedRequest[GoalRequest]) (*response[state], error) {
		d, name, err := s.destinationOf(ctx, in.Body)
		if err != nil {
			return nil, storeProblem(err)
		}
		return s.stateAfter(s.record(ctx, "go to "+name+facing(in.Body.Yaw), s.Pilot.GoTo(in.Lease, d)), http.StatusUnprocessableEntity)
	})
	route(api, "DELETE /goal", "Cancel the goal", func(ctx context.Context, _ *noInput) (*response[state], error) {
		s.Pilot.CancelGoal()
		return s.stateAfter(s.record(ctx, "cancel the goal", nil), http.StatusConflict)
	})
	route(api, "GET /goal/blockage", "What stands in the way of an unreachable goal", s.blockage)
	route(api, "PATCH /params", "Change the planner's parameters", func(ctx context.Context, in *leasedRequest[ParamsPatch]) (*response[state], error) {
		err := s.Pilot.EditParams(in.Lease, in.Body.applyTo)
		p := in.Body.applyTo(s.Pilot.Status().Params)
		return s.stateAfter(s.record(ctx, fmt.Sprintf("set d_max to %g and β to %g", p.DMax, p.Beta), err), http.StatusUnprocessableEntity)
	})
	s.floorRoutes(api)
	route(api, "POST /preview", "Plan a route without taking it", s.preview)
}

func (s *server) preview(ctx context.Context, in *struct{ Body previewRequest }) (*response[preview], error) {
	d, _, err := s.destinationOf(ctx, in.Body.GoalRequest)
	if err == nil {
		d, err = s.Pilot.InWorld(d)
	}
	if err != nil {
		return nil, storeProblem(err)
	}
	release, err := s.awaitPlanner(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	r, err := s.Pilot.Preview(ctx, d, in.Body.applyTo(s.Pilot.Status().Params))
	if b, ok := errors.AsType[*nav.Blockage](err); ok {
		return &response[preview]{preview{Reason: err.Error(), ReasonCode: b.Code(), Path: points(nil), Blocked: blockedBy(b)}}, nil
	}
	if err != nil {
		return nil, problem(err, http.StatusUnprocessableEntity)
	}
	return &response[preview]{preview{Reachable: true, Path: points(r.Points), Legs: legsOf(r), Manoeuvres: manoeuvresOf(r, s.Pilot.Setup().Body), Figures: figuresOf(r)}}, nil
}

// awaitPlanner waits for a preview's turn. Previews are planned one at a time, so that a dragged slider cannot starve the
// robot's own planner. A request that is cancelled while it waits costs nothing.
func (s *server) awaitPlanner(ctx context.Context) (release func(), err error) {
	if err := s.previews.tryAcquire(); err != nil {
		return nil, err
	}
	select {
	case s.planning <- struct{}{}:
		return func() { <-s.planning; s.previews.release() }, nil
	case <-ctx.Done():
		s.previews.release()
		return nil, problem(ctx.Err(), http.StatusServiceUnavailable)
	}
}

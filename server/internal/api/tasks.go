package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// Tasks is the part of the state that concerns the world frame, the waypoint tour, the terrain limits and the
// annotations.
type Tasks struct {
	Frame    string         `json:"frame" doc:"Names the world frame. It changes with a restart, and with the level"`
	Level    int            `json:"level" doc:"That the robot is on. It is 0 where the site, or else the run, began, and counts flights of stairs up from there"`
	Start    Position       `json:"start" doc:"Where it began on this level"`
	Home     Position       `json:"home" doc:"Where POST /return goes: the site's home while the robot is localized on that level, and otherwise the start"`
	Tour     *tour          `json:"tour" doc:"Null unless the goal is a waypoint"`
	Limits   mission.Limits `json:"limits" doc:"Those in force"`
	Revision int            `json:"revision" doc:"Changes whenever the zones, waypoint lists, places or photos do"`
}

type tour struct {
	Waypoints []waypoint `json:"waypoints"`
	Reached   int        `json:"reached" doc:"How many of them have been"`
}

func (s *server) tasksOf(now pilot.Status) Tasks {
	robot := s.Pilot.Setup().Body
	robot.Limits = now.Limits
	out := Tasks{Frame: now.Frame, Level: now.Level, Start: placeOf(now.Start), Home: placeOf(now.Home), Limits: mission.Describe(robot).Limits, Revision: now.Revision}
	if len(now.Tour.Waypoints) > 0 {
		out.Tour = &tour{convert(now.Tour.Destinations, waypointOf), now.Tour.Reached}
	}
	return out
}

func placeOf(p geom.Vec2) Position { return Position{float64(rounded(p.X)), float64(rounded(p.Y))} }

func (p Position) vector() geom.Vec2 { return geom.Vec2(p) }

type tourRequest struct {
	Waypoints []givenPoint `json:"waypoints,omitempty" doc:"From 1 to 200, in order"`
	Frame     string       `json:"frame,omitempty" doc:"That they were placed in. Any but the state's is refused"`
	List      int64        `json:"list,omitempty" doc:"A saved list, in place of both"`
}

// limitsPatch changes the limits that it names, and leaves the others.
type limitsPatch struct {
	SlopeDeg  *float64 `json:"slope_deg,omitempty"`
	Roughness *float64 `json:"roughness,omitempty"`
	Step      *float64 `json:"step,omitempty"`
}

func (j limitsPatch) applyTo(l body.Limits) body.Limits {
	if j.SlopeDeg != nil {
		l.Slope = *j.SlopeDeg * geom.Degree
	}
	if j.Roughness != nil {
		l.Roughness = *j.Roughness
	}
	if j.Step != nil {
		l.Step = *j.Step
	}
	return l
}

func (s *server) taskRoutes(api huma.API) {
	route(api, "PUT /waypoints", "Drive through waypoints, in place of any goal", s.setTour)
	route(api, "POST /return", "Drive back to the start, or to the home of the site that the robot is localized in", func(ctx context.Context, in *leasedRequest[*StairsLeave]) (*response[state], error) {
		if in.Body != nil && in.Body.Stairs {
			return s.stateAfter(s.record(ctx, "return home, with leave to take stairs", s.Pilot.ReturnHome(in.Lease)), http.StatusUnprocessableEntity)
		}
		return s.stateAfter(s.record(ctx, "return to the start", s.Pilot.ReturnToStart(in.Lease)), http.StatusUnprocessableEntity)
	})
	route(api, "PATCH /limits", "Change what the ground is judged by", func(ctx context.Context, in *leasedRequest[limitsPatch]) (*response[state], error) {
		err := s.Pilot.EditLimits(in.Lease, in.Body.applyTo)
		l := in.Body.applyTo(s.Pilot.Status().Limits)
		what := fmt.Sprintf("limit the slope to %.6g°, roughness to %.6g m and steps to %.6g m", l.Slope/geom.Degree, l.Roughness, l.Step)
		return s.stateAfter(s.record(ctx, what, err), http.StatusUnprocessableEntity)
	})
	route(api, "DELETE /map", "Forget the terrain", func(ctx context.Context, in *Leased) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "clear the map", s.Pilot.ClearMap(in.Lease)), http.StatusConflict)
	})
	route(api, "POST /map/confirm-ground", "Clear the map, and vouch for the ground round the robot", func(ctx context.Context, in *Leased) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "confirm that the ground is clear", s.Pilot.ConfirmGround(in.Lease)), http.StatusConflict)
	})
	route(api, "POST /record", "Begin a mission without arming", func(ctx context.Context, _ *noInput) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "record", s.Pilot.Record(ctx)), http.StatusInternalServerError)
	})
	s.annotationRoutes(api)
	s.photoRoutes(api)
}

func (s *server) setTour(ctx context.Context, in *leasedRequest[tourRequest]) (*response[state], error) {
	points, err := s.pointsOf(in.Body.Waypoints)
	if err != nil {
		return nil, err
	}
	waypoints, frame := convert(points, annotation.Point.Destination), in.Body.Frame
	what := fmt.Sprintf("go through %d waypoints", len(waypoints))
	if in.Body.List != 0 {
		if in.Body.Waypoints != nil || frame != "" {
			return nil, huma.Error422UnprocessableEntity("give either a list, or waypoints and their frame")
		}
		all, err := s.Pilot.Annotations(ctx)
		i := slices.IndexFunc(all, func(k annotation.Annotation) bool { return k.Kind == annotation.WaypointList && k.ID == in.Body.List })
		if i < 0 {
			return nil, storeProblem(cmp.Or(err, fmt.Errorf("%w %s %d", annotation.ErrNotFound, annotation.WaypointList, in.Body.List)))
		}
		list := all[i]
		waypoints, frame, what = convert(list.Detailed(), annotation.Point.Destination), list.Frame, "go through the "+annotationTitle(list)
	}
	return s.stateAfter(s.record(ctx, what, s.Pilot.SetTour(in.Lease, frame, waypoints)), http.StatusUnprocessableEntity)
}

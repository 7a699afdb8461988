package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

type teachingState struct {
	Name  string       `json:"name"`
	Stops []taughtStop `json:"stops"`
}

type taughtStop struct {
	Name  string `json:"name"`
	Pose  pose   `json:"pose" doc:"In the world frame"`
	Photo bool   `json:"photo" doc:"Whether it has a reference photo"`
}

func teachingOf(now pilot.Status) *teachingState {
	if now.Teaching == nil {
		return nil
	}
	return &teachingState{now.Teaching.Name, convert(now.Teaching.Stops, func(s routines.Stop) taughtStop {
		return taughtStop{s.Name, poseOf(s.WorldFromBody), s.Reference != nil}
	})}
}

type lessonName struct {
	Name string `json:"name" doc:"Of the routine"`
}

type stopName struct {
	Name string `json:"name,omitempty" doc:"Of the stop's place and its photo. By default, a number"`
}

func (s *server) teachingRoutes(api huma.API) {
	route(api, "POST /teaching", "Begin to teach a routine", func(ctx context.Context, in *leasedRequest[lessonName]) (*response[state], error) {
		what := fmt.Sprintf("teach the routine %.80q", in.Body.Name)
		return s.stateAfter(s.record(ctx, what, s.Pilot.BeginTeaching(in.Lease, in.Body.Name)), http.StatusConflict)
	})
	route(api, "POST /teaching/stops", "Add a stop where the robot stands", func(ctx context.Context, in *leasedRequest[stopName]) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "add a stop", s.Pilot.AddStop(ctx, in.Lease, in.Body.Name)), http.StatusInternalServerError)
	})
	route(api, "POST /teaching/finish", "Save the routine that has been taught", func(ctx context.Context, in *Leased) (*response[routines.Routine], error) {
		taught, err := s.Pilot.FinishTeaching(ctx, in.Lease)
		return stored(taught, s.record(ctx, "finish teaching", err))
	})
	route(api, "DELETE /teaching", "Discard the routine that is being taught", func(ctx context.Context, in *Leased) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "discard the teaching", s.Pilot.DiscardTeaching(in.Lease)), http.StatusConflict)
	})
}

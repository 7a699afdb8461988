package api

import (
	"context"
	"fmt"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/server/internal/report"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

// RunsQuery is part of a request about a routine's latest runs.
type RunsQuery struct {
	RoutineName
	Limit int `query:"limit" minimum:"1" maximum:"1000" default:"100" doc:"How many of the latest runs"`
}

type runList struct {
	Runs []routines.RunSummary `json:"runs"`
}

type historyQuery struct {
	RunsQuery
	routines.View
}

type history struct {
	Photos []routines.Sighting `json:"photos"`
}

type referenceQuery struct {
	RoutineName
	routines.View
}

type referenceChoice struct {
	routines.View
	Photo int64 `json:"photo" doc:"The id of the photo to copy"`
}

func (s *server) reportRoutes(api huma.API) {
	route(api, "GET /missions/{id}/report", "The result of each step of a routine's run", func(ctx context.Context, in *missionQuery) (*response[routines.Report], error) {
		return stored(s.Pilot.Report(ctx, in.ID))
	})
	route(api, "GET /missions/{id}/report.html", "Download that report as one file, with its map and photos", func(ctx context.Context, in *missionQuery) (*huma.StreamResponse, error) {
		r, err := s.Pilot.Report(ctx, in.ID)
		if err != nil {
			return nil, storeProblem(err)
		}
		return s.download(report.File(ctx, s.Store, r), "text/html; charset=utf-8"), nil
	})
	route(api, "GET /missions/{id}/map.png", "A mission's map, with its trail", func(ctx context.Context, in *missionQuery) (*blob, error) {
		picture, err := s.review().Picture(ctx, in.ID)
		return storedBlob("image/png", picture, err)
	})
	route(api, "GET /routines/{name}/runs", "A routine's runs, missed ones included, newest first", func(ctx context.Context, in *RunsQuery) (*response[runList], error) {
		runs, err := s.Pilot.Routines().Runs(ctx, in.Name, in.Limit)
		return stored(runList{runs}, err)
	})
	route(api, "GET /routines/{name}/history", "The photos of one stop and label, newest first", func(ctx context.Context, in *historyQuery) (*response[history], error) {
		photos, err := s.Pilot.Routines().History(ctx, in.Name, in.View, in.Limit)
		return stored(history{photos}, err)
	})
	route(api, "GET /routines/{name}/reference", "The reference photo of one stop and label, as a JPEG", func(ctx context.Context, in *referenceQuery) (*blob, error) {
		jpeg, err := s.Pilot.Routines().Reference(ctx, in.Name, in.View)
		return storedBlob("image/jpeg", jpeg, err)
	})
	route(api, "PUT /routines/{name}/reference", "Make a photo the reference", func(ctx context.Context, in *routineRequest[referenceChoice]) (*response[referenceChoice], error) {
		_, jpeg, err := s.annotations().PhotoJPEG(ctx, in.Body.Photo)
		if err == nil {
			err = s.Pilot.EditRoutines(ctx, func(store routines.Store) error {
				return store.SetReference(ctx, in.Name, routines.Reference{View: in.Body.View, JPEG: jpeg})
			})
		}
		return stored(in.Body, s.record(ctx, fmt.Sprintf("make photo %d the reference of %.80q", in.Body.Photo, in.Body.Label), err))
	})
}

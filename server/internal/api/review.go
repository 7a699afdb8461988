package api

import (
	"context"
	"fmt"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/manoeuvre"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

type momentQuery struct {
	ID int64   `path:"id"`
	At float64 `query:"at" minimum:"0" doc:"Seconds from the mission's first pose; any later than its end give the end"`
}

type storedTilesQuery struct {
	ID    int64   `path:"id"`
	Tiles []int64 `query:"ids" required:"true" maxItems:"256" doc:"From the timeline"`
}

type pastMoment struct {
	Pose        *pose             `json:"pose,omitempty" doc:"Absent in a mission without poses"`
	Speed       number            `json:"speed"`
	Uncertainty number            `json:"uncertainty"`
	Goal        *pastGoal         `json:"goal,omitempty"`
	Path        []point           `json:"path"`
	Zones       [][]point         `json:"zones" doc:"The corners of each keep-out zone in force"`
	Series      map[string]sample `json:"series"`
	Frame       *float64          `json:"frame" doc:"When the camera's last frame was taken"`
	Reversing   [][]point         `json:"reversing,omitempty" doc:"Each stretch of the path that a car drives backwards"`
}

type pastGoal struct {
	X      number         `json:"x"`
	Y      number         `json:"y"`
	Yaw    *float64       `json:"yaw,omitempty" doc:"The heading to end with"`
	Status nav.GoalStatus `json:"status" enum:"active,reached,unreachable,cancelled"`
}

type plots struct {
	Step   number              `json:"step" doc:"Seconds between values, from the first pose"`
	Series map[string][]sample `json:"series" doc:"The value of greatest size in each step"`
}

// blob is a response that is not JSON.
type blob struct {
	MediaType string `header:"Content-Type"`
	Body      []byte
}

func stored[T any](value T, err error) (*response[T], error) {
	if err != nil {
		return nil, storeProblem(err)
	}
	return &response[T]{value}, nil
}

func storedBlob(mediaType string, data []byte, err error) (*blob, error) {
	if err != nil {
		return nil, storeProblem(err)
	}
	return &blob{mediaType, data}, nil
}

func (s *server) reviewRoutes(api huma.API) {
	route(api, "GET /missions/{id}/timeline", "A mission's events, trail and maps",
		func(ctx context.Context, in *missionQuery) (*response[review.Timeline], error) {
			return stored(s.review().Timeline(ctx, in.ID))
		})
	route(api, "GET /missions/{id}/moment", "The robot at one moment of a mission", s.pastMoment)
	route(api, "GET /missions/{id}/plots", "A mission's figures against time", s.plots)
	route(api, "GET /missions/{id}/tiles", "States of a mission's map tiles, packed as in the stream", s.storedTiles)
	route(api, "GET /missions/{id}/frame", "What the camera saw at one moment", func(ctx context.Context, in *momentQuery) (*blob, error) {
		file, err := s.review().Frame(ctx, in.ID, in.At)
		return storedBlob("image/jpeg", file, err)
	})
	route(api, "GET /missions/{id}/thumbnail", "A small picture of a mission's map", func(ctx context.Context, in *missionQuery) (*blob, error) {
		file, err := s.review().Thumbnail(ctx, in.ID)
		return storedBlob("image/png", file, err)
	})
}

// Resolve rejects NaN, which the schema's minimum does not catch.
func (q *momentQuery) Resolve(huma.Context) []error {
	if !(q.At >= 0) {
		return []error{&huma.ErrorDetail{Location: "query.at", Message: "expected a number of seconds", Value: fmt.Sprint(q.At)}}
	}
	return nil
}

func (s *server) pastMoment(ctx context.Context, in *momentQuery) (*response[pastMoment], error) {
	m, err := s.review().Moment(ctx, in.ID, in.At)
	out := pastMoment{Path: points(m.Route.Points), Zones: [][]point{}, Series: map[string]sample{}, Frame: m.Frame}
	if m.Sample != nil {
		out.Pose, out.Speed, out.Uncertainty = new(poseOf(m.Sample.WorldFromBody)), rounded(m.Sample.Speed), rounded(m.Sample.Uncertainty)
	}
	if m.Goal != nil {
		out.Goal = &pastGoal{rounded(m.Goal.At.X), rounded(m.Goal.At.Y), m.Goal.Yaw, m.Goal.Status}
		out.Reversing = convert(manoeuvre.Reversing(m.Route), points)
	}
	for _, zone := range m.Zones {
		out.Zones = append(out.Zones, points(zone))
	}
	for name, value := range m.Series {
		out.Series[name] = sample{rounded(value)}
	}
	return stored(out, err)
}

func (s *server) plots(ctx context.Context, in *missionQuery) (*response[plots], error) {
	p, err := s.review().Plots(ctx, in.ID)
	out := plots{rounded(p.Step.Seconds()), map[string][]sample{}}
	for name, values := range p.Series {
		for _, value := range values {
			out.Series[name] = append(out.Series[name], sample{rounded(value)})
		}
	}
	return stored(out, err)
}

func (s *server) storedTiles(ctx context.Context, in *storedTilesQuery) (*blob, error) {
	tiles, err := s.review().Tiles(ctx, in.ID, in.Tiles)
	return storedBlob("application/octet-stream", packTiles(func(yield func(geom.Index, *terrain.Tile) bool) {
		for _, t := range tiles {
			if !yield(t.Key, t.Tile) {
				return
			}
		}
	}), err)
}

func (s *server) review() review.Reader { return review.Reader{Store: s.Store} }

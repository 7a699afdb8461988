package api

import (
	"context"
	"slices"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

type cellQuery struct {
	X float64 `query:"x" required:"true"`
	Y float64 `query:"y" required:"true"`
}

// cell describes one map cell. Unknown values are null.
type cell struct {
	X         number `json:"x" doc:"Of the cell's centre"`
	Y         number `json:"y"`
	Height    number `json:"height" nullable:"true"`
	Slope     number `json:"slope" nullable:"true"`
	Roughness number `json:"roughness" nullable:"true"`
	Step      number `json:"step" nullable:"true"`
	Certainty number `json:"certainty" nullable:"true"`
	Danger    number `json:"danger" nullable:"true" doc:"From 0 to 1, or 2 if untraversable"`
	Hazard    string `json:"hazard" doc:"What makes it untraversable: roughness, slope, step or drop. Otherwise empty"`
	Assumed   bool   `json:"assumed" doc:"No sensor has seen this height"`
}

func (s *server) mapRoutes(api huma.API) {
	for _, name := range []string{"elevation.asc", "danger.asc"} {
		route(api, "GET /map/"+name, "The map now, as an ESRI ASCII grid", func(context.Context, *noInput) (*huma.StreamResponse, error) {
			return s.downloadGrid(s.Pilot.Map(), name), nil
		})
	}
	route(api, "GET /map/cell", "What is known of one cell", s.cell)
	route(api, "GET /map/colours", "The ground's colours, as the camera has seen them", s.colours)
}

func (s *server) downloadGrid(m *terrain.Map, name string) *huma.StreamResponse {
	files := paint.MapFiles(m, paint.Overlay{})
	grid := files[slices.IndexFunc(files, func(f outfile.File) bool { return f.Name == name })]
	return s.download(grid, "text/plain; charset=utf-8")
}

func (s *server) cell(_ context.Context, in *cellQuery) (*response[cell], error) {
	if !number(in.X).finite() || !number(in.Y).finite() {
		return nil, huma.Error422UnprocessableEntity("x and y must be finite numbers")
	}
	m := s.Pilot.Map()
	index := m.Lattice().IndexOf(geom.Vec2(*in))
	c, centre := m.At(index), pointOf(m.Lattice().Centre(index))
	if c.Untraversable() {
		c.Danger = 2
	}
	if !c.Assessed() {
		c.Certainty = c.Danger // Danger is NaN here, so both become null
	}
	value := func(v float32) number { return rounded(float64(v)) }
	return &response[cell]{cell{
		X: centre[0], Y: centre[1], Height: value(c.Height), Assumed: c.Assumed, Hazard: c.Hazard.String(),
		Slope: value(c.Slope), Roughness: value(c.Roughness), Step: value(c.Step),
		Certainty: value(c.Certainty), Danger: value(c.Danger),
	}}, nil
}

package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/server/internal/basemap"
)

type basemapInfo basemap.Info

type basemapAnswer struct {
	Basemap *basemapInfo `json:"basemap" doc:"Null without serve --basemap"`
}

type basemapTileQuery struct {
	Zoom    int    `path:"zoom"`
	X       int    `path:"x"`
	Y       int    `path:"y" doc:"From the north"`
	Version string `query:"version" doc:"With the base map's version, a browser may keep the tile"`
}

type basemapTile struct {
	Status       int
	Type         string `header:"Content-Type"`
	CacheControl string `header:"Cache-Control"`
	Body         []byte
}

func (s *server) basemapRoutes(api huma.API) {
	route(api, "GET /basemap", "The base map", func(context.Context, *noInput) (*response[basemapAnswer], error) {
		if s.Basemap == nil {
			return &response[basemapAnswer]{}, nil
		}
		return &response[basemapAnswer]{basemapAnswer{new(basemapInfo(s.Basemap.Info))}}, nil
	})
	route(api, "GET /basemap/{zoom}/{x}/{y}", "A Web Mercator tile of the base map, or 204 where it has none", s.basemapTile)
}

func (s *server) basemapTile(ctx context.Context, in *basemapTileQuery) (*basemapTile, error) {
	if s.Basemap == nil {
		return nil, newProblem(http.StatusNotFound, "there is no base map: start Cairn with --basemap FILE")
	}
	picture, mediaType, err := s.Basemap.Tile(ctx, in.Zoom, in.X, in.Y)
	if err != nil {
		return nil, problem(err, http.StatusInternalServerError)
	}
	tile := &basemapTile{Status: http.StatusOK, Type: mediaType, CacheControl: "no-store", Body: picture}
	if picture == nil {
		tile.Status = http.StatusNoContent
	}
	if in.Version == s.Basemap.Version {
		tile.CacheControl = "private, max-age=31536000, immutable"
	}
	return tile, nil
}

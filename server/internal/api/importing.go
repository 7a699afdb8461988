package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/geoimport"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// ImportedFile is part of a request that has a geographic file as its body.
type ImportedFile struct {
	Points   string `query:"points" enum:"places,waypoints" default:"places" doc:"Whether each point becomes a place, or all become one waypoint list"`
	Polygons string `query:"polygons" enum:"zones,geofence" default:"zones" doc:"What a polygon becomes, unless its kind or name says"`
	RawBody  []byte `contentType:"application/octet-stream" doc:"GeoJSON, GPX, KML or KMZ"`
}

type importRequest struct {
	Leased
	ImportedFile
}

type importedItem struct {
	Kind   mission.AnnotationKind `json:"kind" enum:"place,waypoints,zone,geofence"`
	Name   string                 `json:"name"`
	Points []Position             `json:"points" doc:"In the world frame"`
	Note   string                 `json:"note" doc:"How it differs from what the file has, if it does"`
}

type importedItems struct {
	Items []importedItem `json:"items"`
}

func (s *server) importRoutes(api huma.API) {
	upload(api, "/import/preview", "What a geographic file would add. It changes nothing", geoimport.MaxBytes,
		func(ctx context.Context, in *ImportedFile) (*response[importedItems], error) {
			return s.importFile(*in, func(list []mission.Annotation) error { return s.Pilot.CheckImport(ctx, list) })
		})
	upload(api, "/import", "Save the places, waypoints and zones of a geographic file. It moves nothing", geoimport.MaxBytes,
		func(ctx context.Context, in *importRequest) (*response[importedItems], error) {
			return s.importFile(in.ImportedFile, func(list []mission.Annotation) error {
				return s.record(ctx, fmt.Sprintf("import %d places, lists and zones", len(list)), s.Pilot.Import(ctx, list))
			})
		})
}

func (s *server) importFile(in ImportedFile, use func([]mission.Annotation) error) (*response[importedItems], error) {
	features, err := geoimport.Read(in.RawBody)
	if err != nil {
		return nil, problem(err, http.StatusUnprocessableEntity)
	}
	geo := s.Pilot.Status().Geo
	if geo == nil {
		return nil, problem(nav.ErrNotPlaced, http.StatusConflict)
	}
	items, err := geoimport.Items(features, geo.Anchor, geoimport.Options{AsWaypoints: in.Points == "waypoints", AsGeofence: in.Polygons == "geofence"})
	if err != nil {
		return nil, problem(err, http.StatusUnprocessableEntity)
	}
	if err := use(convert(items, func(item geoimport.Item) mission.Annotation { return item.Annotation })); err != nil {
		return nil, problem(err, http.StatusInternalServerError)
	}
	return &response[importedItems]{importedItems{convert(items, func(item geoimport.Item) importedItem {
		return importedItem{item.Kind, item.Name, convert(item.Points, placeOf), item.Note}
	})}}, nil
}

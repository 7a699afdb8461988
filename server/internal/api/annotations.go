package api

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
)

// savedAnnotation is a saved zone or waypoint list.
type savedAnnotation struct {
	ID      int64         `json:"id"`
	Name    string        `json:"name"`
	Points  []waypoint    `json:"points" doc:"A zone's corners, or a list's waypoints"`
	Frame   string        `json:"frame" doc:"That the points are in"`
	Aligned bool          `json:"aligned" doc:"That is the state's frame. Otherwise a zone is not in force, and a list is refused"`
	Level   *int          `json:"level,omitempty" doc:"That it is on, if that is a known level other than the robot's"`
	Saved   time.Time     `json:"saved"`
	Inside  bool          `json:"inside" doc:"The zone is a geofence, which the robot must stay inside"`
	Degrees []coordinates `json:"degrees,omitempty" doc:"The points, if they were given in degrees"`
}

func annotationOf(k annotation.Annotation, frame string) savedAnnotation {
	points := convert(k.Detailed(), func(p annotation.Point) waypoint { return waypointOf(p.Destination()) })
	degrees := convert(k.Pins, func(p geodesy.Position) coordinates { return coordinates{p.Lat, p.Lon} })
	return savedAnnotation{k.ID, k.Name, points, k.Frame, k.Frame == frame, nil, k.Saved, k.Kind == annotation.Geofence, degrees}
}

type zones struct {
	Zones []savedAnnotation `json:"zones"`
}

type waypointLists struct {
	Lists []savedAnnotation `json:"lists"`
}

type annotationRequest struct {
	Name   string       `json:"name,omitempty" maxLength:"64" doc:"A list needs one, and replaces any other of that name"`
	Inside bool         `json:"inside,omitempty" doc:"Makes a zone a geofence, which the robot must stay inside"`
	Points []givenPoint `json:"points" doc:"Only a list's may have a yaw or a tolerance"`
	Frame  string       `json:"frame,omitempty" maxLength:"40" pattern:"^[A-Za-z0-9-]*$" doc:"That the points are in. For a zone, any but the state's is refused"`
}

// ByID is embedded in requests for one stored item.
type ByID struct {
	ID int64 `path:"id"`
}

type deleteRequest struct {
	Leased
	ByID
}

type alignment struct {
	Leased
	Frame string `path:"frame" maxLength:"40"`
	Body  struct {
		Position
		Yaw float64 `json:"yaw"`
	}
}

func (s *server) annotationRoutes(api huma.API) {
	route(api, "GET /zones", "The keep-out zones of every frame", func(ctx context.Context, _ *noInput) (*response[zones], error) {
		all, err := s.listAnnotations(ctx, annotation.Zone)
		return &response[zones]{zones{all}}, err
	})
	route(api, "POST /zones", "Add a keep-out zone", func(ctx context.Context, in *leasedRequest[annotationRequest]) (*response[savedAnnotation], error) {
		return s.saveAnnotation(ctx, annotation.Zone, in.Body)
	})
	route(api, "DELETE /zones/{id}", "Remove a keep-out zone", func(ctx context.Context, in *deleteRequest) (*response[savedAnnotation], error) {
		return s.deleteAnnotation(ctx, annotation.Zone, in.ID)
	})

	route(api, "GET /waypoint-lists", "The saved waypoint lists of every frame", func(ctx context.Context, _ *noInput) (*response[waypointLists], error) {
		all, err := s.listAnnotations(ctx, annotation.WaypointList)
		return &response[waypointLists]{waypointLists{all}}, err
	})
	route(api, "POST /waypoint-lists", "Save a waypoint list", func(ctx context.Context, in *struct{ Body annotationRequest }) (*response[savedAnnotation], error) {
		return s.saveAnnotation(ctx, annotation.WaypointList, in.Body)
	})
	route(api, "DELETE /waypoint-lists/{id}", "Delete a saved waypoint list", func(ctx context.Context, in *ByID) (*response[savedAnnotation], error) {
		return s.deleteAnnotation(ctx, annotation.WaypointList, in.ID)
	})

	route(api, "POST /frames/{frame}/align", "Turn a frame's zones and lists by yaw, then shift them by x and y, into the present frame",
		func(ctx context.Context, in *alignment) (*response[state], error) {
			at, yaw := in.Body.Position, in.Body.Yaw
			what := fmt.Sprintf("align the frame %q at (%.6g, %.6g), turned by %.6g°", in.Frame, at.X, at.Y, yaw/geom.Degree)
			return s.stateAfter(s.record(ctx, what, s.Pilot.Align(ctx, in.Frame, at.vector(), yaw)), http.StatusInternalServerError)
		})
}

func (s *server) listAnnotations(ctx context.Context, kind annotation.Kind) ([]savedAnnotation, error) {
	all, err := s.Pilot.Annotations(ctx)
	if err != nil {
		return nil, problem(err, http.StatusInternalServerError)
	}
	all, now := slices.DeleteFunc(all, func(k annotation.Annotation) bool { return k.Kind.Family() != kind }), s.Pilot.Status()
	return convert(all, func(k annotation.Annotation) savedAnnotation {
		saved := annotationOf(k, now.Frame)
		if level, known := s.Pilot.LevelOf(k, now); known && level != now.Level {
			saved.Level = &level
		}
		return saved
	}), nil
}

func (s *server) saveAnnotation(ctx context.Context, kind annotation.Kind, d annotationRequest) (*response[savedAnnotation], error) {
	name := strings.TrimSpace(d.Name)
	if !isSafeName(name) {
		return nil, errName
	}
	if name == "" && kind == annotation.WaypointList {
		return nil, huma.Error422UnprocessableEntity("body.name: a list needs a name")
	}
	points, err := s.pointsOf(d.Points)
	if err != nil {
		return nil, err
	}
	k := annotation.Annotation{Kind: kind, Name: name, Frame: d.Frame}.With(points)
	if d.Inside && kind != annotation.Zone {
		return nil, huma.Error422UnprocessableEntity("body.inside: only a zone can be a geofence")
	} else if d.Inside {
		k.Kind = annotation.Geofence
	}
	if kind == annotation.Zone && k.Arrivals != nil {
		return nil, huma.Error422UnprocessableEntity("body.points: a zone's corners take only x and y")
	}
	k, err = s.Pilot.SaveAnnotation(ctx, k)
	return s.annotationAfter(k, s.record(ctx, "save the "+annotationTitle(k), err))
}

func (s *server) deleteAnnotation(ctx context.Context, kind annotation.Kind, id int64) (*response[savedAnnotation], error) {
	k, err := s.Pilot.DeleteAnnotation(ctx, kind, id)
	k.Kind, k.ID = kind, id
	return s.annotationAfter(k, s.record(ctx, "delete the "+annotationTitle(k), err))
}

func (s *server) annotationAfter(k annotation.Annotation, err error) (*response[savedAnnotation], error) {
	if err != nil {
		return nil, problem(err, http.StatusInternalServerError)
	}
	return &response[savedAnnotation]{annotationOf(k, s.Pilot.Status().Frame)}, nil
}

// annotationTitle names an annotation in the record of a command.
func annotationTitle(k annotation.Annotation) string {
	switch {
	case k.Name != "":
		return fmt.Sprintf("%s %q", k.Kind, k.Name)
	case k.ID != 0:
		return fmt.Sprintf("%s %d", k.Kind, k.ID)
	}
	return string(k.Kind)
}

func (s *server) annotations() annotation.Store { return annotation.Store{DB: s.Store.DB} }

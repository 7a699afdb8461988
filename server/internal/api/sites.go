package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

type siteState struct {
	Name        string      `json:"name"`
	Status      site.Status `json:"status" enum:"searching,localized,lost"`
	Pose        *pose       `json:"pose" doc:"The robot's, in the site frame. Null unless it is localized"`
	Uncertainty *number     `json:"uncertainty" doc:"The standard deviation of that position, relative to the site's nearest keyframes. Null unless it is localized"`
	World       *worldPlane `json:"world" doc:"Where the world frame lies in the site frame. Null until the robot has first been localized"`
	Aligned     bool        `json:"aligned" doc:"Whether its zones and lists are on the map: the robot has been localized, or they were aligned by hand"`
	Anchor      *siteAnchor `json:"anchor" doc:"Where the site frame lies on the Earth. Null until it has been placed"`
	Levels      []int       `json:"levels" doc:"The numbers of those that it has, in order"`
	Keyframes   int         `json:"keyframes"`
	Loops       int         `json:"loops" doc:"How many this run has closed"`
}

type worldPlane struct {
	Position
	Yaw number `json:"yaw"`
}

func (s *server) siteOf(now pilot.Status) *siteState {
	name, solution := s.Pilot.Site().Name, now.Site
	if name == "" || solution == nil {
		return nil
	}
	out := &siteState{Name: name, Status: solution.Status, Keyframes: solution.Site.Keyframes(), Loops: solution.Loops, Aligned: now.SiteAligned()}
	out.Anchor, out.Levels = siteAnchorOf(solution.Site), solution.Site.Levels()
	if solution.Status != site.Searching {
		out.World = &worldPlane{placeOf(solution.Plane.Origin), rounded(solution.Plane.Heading)}
	}
	if solution.Status == site.Localized {
		out.Pose, out.Uncertainty = new(poseOf(solution.SiteFromWorld.Mul(now.WorldFromBody))), new(rounded(solution.Uncertainty))
	}
	return out
}

type siteSummary sites.Entry

type siteList struct {
	Sites []siteSummary `json:"sites"`
}

type placeList struct {
	Places []sites.Place `json:"places"`
}

// NamedPlace is part of a request for one place.
type NamedPlace struct {
	Leased
	Name string `path:"name"`
}

type placePose struct {
	X     *float64 `json:"x,omitempty" doc:"In the site frame. Without x and y, the place is where the robot stands, facing as it does"`
	Y     *float64 `json:"y,omitempty"`
	Level *int     `json:"level,omitempty" doc:"By default, the robot's"`
	Degrees
	Yaw *float64 `json:"yaw,omitempty"`
	Tolerances
}

type hint struct {
	Position
	Level *int `json:"level,omitempty" doc:"By default, the state's"`
}

type placeRequest struct {
	NamedPlace
	Body placePose
}

func (s *server) siteRoutes(api huma.API) {
	route(api, "GET /sites", "The stored sites, the last used first", func(ctx context.Context, _ *noInput) (*response[siteList], error) {
		all, err := s.sites().List(ctx)
		return stored(siteList{convert(all, func(e sites.Entry) siteSummary { return siteSummary(e) })}, err)
	})
	route(api, "POST /site/hint", "Tell a robot that is searching roughly where it is, in the site frame", func(ctx context.Context, in *leasedRequest[hint]) (*response[state], error) {
		what := fmt.Sprintf("hint that the robot is near (%.6g, %.6g) in the site", in.Body.X, in.Body.Y)
		return s.stateAfter(s.record(ctx, what, s.Pilot.HintSite(in.Lease, *cmp.Or(in.Body.Level, new(s.Pilot.Status().Level)), in.Body.vector())), http.StatusUnprocessableEntity)
	})
	for _, name := range []string{"elevation.asc", "danger.asc"} {
		route(api, "GET /site/"+name, "The map of a level of the site, as an ESRI ASCII grid in the site frame", func(_ context.Context, in *LevelQuery) (*huma.StreamResponse, error) {
			now := s.Pilot.Status()
			if s.siteOf(now) == nil {
				return nil, errNoSite
			}
			return s.downloadGrid(in.siteMap(now), name), nil
		})
	}
	s.earthRoutes(api)
	route(api, "GET /places", "The site's places", func(ctx context.Context, _ *noInput) (*response[placeList], error) {
		all, err := s.sites().Places(ctx, s.Pilot.Site())
		return stored(placeList{all}, err)
	})
	route(api, "PUT /places/{name}", "Name a pose in the site frame", s.savePlace)
	route(api, "DELETE /places/{name}", "Delete a place", func(ctx context.Context, in *NamedPlace) (*response[sites.Place], error) {
		place, err := s.Pilot.DeletePlace(ctx, in.Name)
		return stored(place, s.record(ctx, fmt.Sprintf("delete the place %.80q", in.Name), err))
	})
}

var errNoSite = newProblem(http.StatusNotFound, "this run has no site: save a place, or start Cairn with --site")

func (s *server) savePlace(ctx context.Context, in *placeRequest) (*response[sites.Place], error) {
	place, at := sites.Place{Name: in.Name, Yaw: in.Body.Yaw, Tolerance: in.Body.Distance, YawTolerance: in.Body.Angle}, in.Body
	place.Level = *cmp.Or(at.Level, new(s.Pilot.Status().Level))
	here := at == placePose{Tolerances: at.Tolerances}
	if onEarth, err := at.position(at.X, at.Y); err != nil {
		return nil, err
	} else if onEarth != nil {
		inSite, err := s.Pilot.InSite(*onEarth)
		if place.X, place.Y = inSite.X, inSite.Y; err != nil {
			return nil, storeProblem(err)
		}
	} else if at.X != nil && at.Y != nil {
		place.X, place.Y = *at.X, *at.Y
	} else if !here {
		return nil, newProblem(http.StatusUnprocessableEntity, "body: give x and y, or lat and lon, or nothing for where the robot stands")
	}
	place, err := s.Pilot.SavePlace(ctx, place, here)
	return stored(place, s.record(ctx, fmt.Sprintf("save the place %.80q", in.Name), err))
}

func (s *server) sites() sites.Store { return sites.Store{DB: s.Store.DB} }

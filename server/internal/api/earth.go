package api

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
)

// EarthState is the part of the state that concerns the robot's place on the Earth.
type EarthState struct {
	Geo  *geoState      `json:"geo" doc:"Null until the robot's place and heading on the Earth are known"`
	GNSS *receiverState `json:"gnss" doc:"Null without a receiver"`
}

type geoState struct {
	Lat                   float64 `json:"lat" doc:"Of the base, in degrees on WGS84"`
	Lon                   float64 `json:"lon"`
	Alt                   number  `json:"alt" doc:"As the receiver counts it, which should be above the ellipsoid"`
	HeadingDeg            number  `json:"heading_deg" doc:"Clockwise from north"`
	Uncertainty           number  `json:"uncertainty" doc:"The RMS horizontal error to expect"`
	HeadingUncertaintyDeg number  `json:"heading_uncertainty_deg"`
	Anchor                anchor  `json:"anchor" doc:"Of the world frame. It is exact where the robot is"`
}

// earthPosition has a name of its own in the API's description, where a Position is a point of the map.
type earthPosition geodesy.Position

type anchor struct {
	Origin  earthPosition `json:"origin"`
	Heading float64       `json:"heading" doc:"Of the x axis, in radians clockwise from north"`
}

func anchorOf(a geodesy.Anchor) anchor { return anchor{earthPosition(a.Origin), a.Heading} }

type receiverState struct {
	Status    gnss.Status `json:"status" enum:"silent,no_fix,plain,differential,rtk,jumped" doc:"Jumped fixes have left the track, and are left out"`
	Stated    *number     `json:"stated" doc:"The standard deviation on each horizontal axis, as the receiver states it. Null if it does not"`
	Deviation *number     `json:"deviation" doc:"The same, as the track bears it out. Null before the first fix"`
	Age       *number     `json:"age" doc:"Seconds since the last fix. Null before the first"`
}

func earthStateOf(now nav.State) (out EarthState) {
	if g := now.Geo; g != nil {
		at, heading := g.Locate(now.WorldFromBody)
		out.Geo = &geoState{
			Lat: at.Lat, Lon: at.Lon, Alt: rounded(at.Alt), HeadingDeg: number(math.Mod(float64(rounded(heading/geom.Degree)), 360)),
			Uncertainty: rounded(g.Uncertainty), HeadingUncertaintyDeg: rounded(g.HeadingUncertainty / geom.Degree), Anchor: anchorOf(g.Anchor),
		}
	}
	if r := now.Receiver; r != nil {
		if out.GNSS = (&receiverState{Status: r.Status(now.Time)}); r.Stated() > 0 {
			out.GNSS.Stated = new(rounded(r.Stated()))
		}
		if r.Located {
			out.GNSS.Deviation, out.GNSS.Age = new(rounded(r.Deviation)), new(rounded(max(0, now.Time.Sub(r.Fixed).Seconds())))
		}
	}
	return out
}

// Degrees is a place on the Earth, which a request may give instead of x and y.
type Degrees struct {
	Lat *float64 `json:"lat,omitempty" doc:"In degrees on WGS84. With lon, instead of x and y"`
	Lon *float64 `json:"lon,omitempty"`
}

// position returns the place, or nil if none was given. x and y are those of the same request.
func (d Degrees) position(x, y *float64) (*geodesy.Position, error) {
	switch {
	case d == Degrees{}:
		return nil, nil
	case d.Lat == nil || d.Lon == nil || x != nil || y != nil:
		return nil, newProblem(http.StatusUnprocessableEntity, "body: give both lat and lon, and neither x nor y")
	}
	return &geodesy.Position{Lat: *d.Lat, Lon: *d.Lon}, nil
}

// givenPoint is a waypoint or a corner, as a request gives it.
type givenPoint struct {
	X *float64 `json:"x,omitempty"`
	Y *float64 `json:"y,omitempty"`
	Degrees
	Yaw *float64 `json:"yaw,omitempty" doc:"The heading to arrive with, in the world frame"`
	Tolerances
}

// pointsOf returns the points of a request in the world frame. Those that were given in degrees keep them as pins.
func (s *server) pointsOf(given []givenPoint) ([]annotation.Point, error) {
	points, geo := make([]annotation.Point, len(given)), s.Pilot.Status().Geo
	for i, g := range given {
		p := &points[i]
		p.Yaw, p.Tolerance = g.Yaw, nav.Tolerance(g.Tolerances)
		var err error
		switch p.Pin, err = g.position(g.X, g.Y); {
		case err != nil:
			return nil, err
		case (p.Pin == nil) != (points[0].Pin == nil):
			return nil, newProblem(http.StatusUnprocessableEntity, "body: give every point by x and y, or every point by lat and lon")
		case p.Pin != nil:
			d, err := p.Destination().Placed(geo)
			if p.Vec2 = d.At; err != nil {
				return nil, problem(fmt.Errorf("point %d: %w", i+1, err), http.StatusUnprocessableEntity)
			}
		case g.X == nil || g.Y == nil:
			return nil, newProblem(http.StatusUnprocessableEntity, fmt.Sprintf("body: point %d needs x and y, or lat and lon", i+1))
		default:
			p.Vec2 = geom.Vec2{X: *g.X, Y: *g.Y}
		}
	}
	return points, nil
}

// goalOnEarth returns the goal of a request that has degrees. Its yaw is turned into the world frame.
func (s *server) goalOnEarth(g GoalRequest, at *geodesy.Position) (nav.Destination, string, error) {
	d, err := s.Pilot.InWorld(nav.Destination{Yaw: g.Yaw, Tolerance: nav.Tolerance(g.Tolerances), InSite: g.Frame == "site"})
	d.At, d.OnEarth = geom.Vec2{}, at
	return d, at.String(), err
}

type knownPoint struct {
	Place string   `json:"place,omitempty" maxLength:"64" doc:"The name of a place, instead of x and y"`
	X     *float64 `json:"x,omitempty" doc:"In the site frame"`
	Y     *float64 `json:"y,omitempty"`
	Lat   float64  `json:"lat"`
	Lon   float64  `json:"lon"`
	Alt   float64  `json:"alt,omitempty" minimum:"-1000" maximum:"10000" doc:"Above the ellipsoid. The site's origin gets the mean of the two"`
}

type knownPoints struct {
	Points []knownPoint `json:"points" minItems:"2" maxItems:"2"`
}

type siteAnchor struct {
	Origin      earthPosition `json:"origin"`
	Heading     float64       `json:"heading" doc:"Of the x axis, in radians clockwise from north"`
	Uncertainty number        `json:"uncertainty"`
	ByHand      bool          `json:"by_hand" doc:"Two known points placed the site, and not the receiver's fixes"`
}

func siteAnchorOf(s *site.Site) *siteAnchor {
	earth, known := s.Georeference()
	if !known {
		return nil
	}
	return &siteAnchor{earthPosition(earth.Anchor.Origin), earth.Anchor.Heading, rounded(earth.Uncertainty), earth.ByHand}
}

type coordinates struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

type typedCoordinates struct {
	Text   string `query:"text" required:"true" maxLength:"200" doc:"Decimal degrees, or degrees, minutes and seconds"`
	Locate bool   `query:"locate" doc:"Also find the place in the world frame, and refuse it if it is far away"`
}

type readCoordinates struct {
	Lat float64   `json:"lat"`
	Lon float64   `json:"lon"`
	At  *Position `json:"at,omitempty" doc:"In the world frame, with locate"`
}

func (s *server) earthRoutes(api huma.API) {
	route(api, "GET /coordinates", "Read a latitude and longitude as a person has typed them", s.readCoordinates)
	route(api, "PUT /site/anchor", "Place the site on the Earth by two known points", func(ctx context.Context, in *leasedRequest[knownPoints]) (*response[state], error) {
		earth, err := s.georeferenceBy(ctx, in.Body.Points)
		if err != nil {
			return nil, err
		}
		return s.placeSite(ctx, earth, fmt.Sprintf("place the site's origin at %v", earth.Anchor.Origin))
	})
	route(api, "DELETE /site/anchor", "Undo that, and leave the site's place to the receiver", func(ctx context.Context, _ *Leased) (*response[state], error) {
		if s.siteOf(s.Pilot.Status()) == nil {
			return nil, errNoSite
		}
		return s.placeSite(ctx, site.Georeference{}, "forget where the site was placed by hand")
	})
}

func (s *server) readCoordinates(_ context.Context, in *typedCoordinates) (*response[readCoordinates], error) {
	at, err := geodesy.ParsePosition(in.Text)
	out := readCoordinates{Lat: at.Lat, Lon: at.Lon}
	if err == nil && in.Locate {
		var d nav.Destination
		d, err = s.Pilot.InWorld(nav.Destination{OnEarth: &at})
		out.At = new(placeOf(d.At))
	}
	if err != nil {
		return nil, problem(err, http.StatusUnprocessableEntity)
	}
	return &response[readCoordinates]{out}, nil
}

func (s *server) georeferenceBy(ctx context.Context, given []knownPoint) (site.Georeference, error) {
	var known []site.KnownPoint
	for _, g := range given {
		k := site.KnownPoint{Position: geodesy.Position{Lat: g.Lat, Lon: g.Lon, Alt: g.Alt}}
		switch coordinates := []*float64{g.X, g.Y}; {
		case g.Place == "" && !slices.Contains(coordinates, nil):
			k.At = geom.Vec2{X: *g.X, Y: *g.Y}
		case g.Place != "" && g.X == nil && g.Y == nil:
			place, err := s.sites().Place(ctx, s.Pilot.Site(), g.Place)
			if k.At = (geom.Vec2{X: place.X, Y: place.Y}); err != nil {
				return site.Georeference{}, storeProblem(err)
			}
		default:
			return site.Georeference{}, newProblem(http.StatusUnprocessableEntity, "body.points: give each either x and y, or a place")
		}
		known = append(known, k)
	}
	earth, err := site.ByKnownPoints(known[0], known[1])
	if err != nil {
		return earth, problem(err, http.StatusUnprocessableEntity)
	}
	return earth, nil
}

func (s *server) placeSite(ctx context.Context, earth site.Georeference, what string) (*response[state], error) {
	waiting, cancel := context.WithTimeoutCause(ctx, 10*time.Second, newProblem(http.StatusServiceUnavailable, "the site is busy, and will be placed when it is free"))
	defer cancel()
	return s.stateAfter(s.record(ctx, what, s.Pilot.PlaceSite(waiting, earth)), http.StatusInternalServerError)
}

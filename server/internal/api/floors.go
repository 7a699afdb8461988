package api

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"sync"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// FloorsState is the part of the state that concerns other levels.
type FloorsState struct {
	Levels    []knownLevel `json:"levels" doc:"Those that known flights join, the lowest first. Empty until the robot knows of two"`
	Links     []link       `json:"links" doc:"The flights that join them"`
	HomeLevel int          `json:"home_level" doc:"Where POST /return goes with leave to take stairs"`
	Legs      []leg        `json:"legs" doc:"The flights that the robot has yet to take to its goal, in order"`
}

type knownLevel struct {
	Level  int    `json:"level"`
	Height number `json:"height" doc:"Of its floor, in the world frame"`
}

// link is a flight of stairs between two levels, in the world frame.
type link struct {
	Lower int      `json:"lower" doc:"The level at its foot"`
	Upper int      `json:"upper"`
	Foot  Position `json:"foot" doc:"The middle of the first riser"`
	Top   Position `json:"top" doc:"The middle of the last"`
	Width number   `json:"width"`
	Steps int      `json:"steps"`
}

// leg is the part of a route that begins with a flight.
type leg struct {
	Flight    link         `json:"flight"`
	Direction stairway.Way `json:"direction" enum:"up,down"`
	Path      []point      `json:"path,omitempty" doc:"On from the flight, across the level that it leads to. Only in a preview"`
}

func linkOf(l floors.Link) link {
	return link{l.Lower, l.Upper, placeOf(l.Foot.XY()), placeOf(l.Top().XY()), rounded(l.Width), l.Steps}
}

func legsOf(r nav.Route) []leg {
	return append([]leg{}, convert(r.Legs, func(l nav.Leg) leg { return leg{linkOf(l.Link), l.Way, points(l.Points)} })...)
}

func floorsStateOf(s nav.State) FloorsState {
	levels := convert(s.Building.Floors, func(f nav.Floor) knownLevel { return knownLevel{f.Number, rounded(f.Height)} })
	return FloorsState{append([]knownLevel{}, levels...), append([]link{}, convert(s.Building.Links, linkOf)...), s.HomeLevel, legsOf(s.Route)}
}

// OnLevel is part of a request for a goal, which may be on another level.
type OnLevel struct {
	Level *int `json:"level,omitempty" minimum:"-200" maximum:"200" doc:"That the goal is on, as the state counts them. By default the robot's, or a place's own"`
	StairsLeave
}

// StairsLeave is the operator's leave to take stairs.
type StairsLeave struct {
	Stairs bool `json:"stairs,omitempty" doc:"Leave to take known flights of stairs to another level"`
}

// placeOnLevel puts a destination on the level, and adds that to its name in the record of a command.
func (o OnLevel) placeOnLevel(d nav.Destination, name string) (nav.Destination, string, error) {
	switch {
	case o.Level == nil:
	case d.Level != nil && *d.Level != *o.Level:
		return d, name, newProblem(http.StatusUnprocessableEntity, fmt.Sprintf("body.level: %s is on level %d", name, *d.Level))
	default:
		d.Level, name = o.Level, fmt.Sprintf("%s on level %d", name, *o.Level)
	}
	if d.Stairs = o.Stairs; d.Stairs {
		name += ", with leave to take stairs"
	}
	return d, name, nil
}

// LevelQuery is part of a request for the map of a level.
type LevelQuery struct {
	Level string `query:"level" pattern:"^-?[0-9]{1,3}$" doc:"By default, the robot's"`
}

func (q LevelQuery) or(level int) int {
	if given, err := strconv.Atoi(q.Level); err == nil {
		return given
	}
	return level
}

// siteMap returns the site's map of the level that is asked for.
func (q LevelQuery) siteMap(now pilot.Status) *terrain.Map {
	return siteMapOf(now, q.or(now.Level))
}

func siteMapOf(now pilot.Status, level int) *terrain.Map {
	if level == now.Level {
		return now.Site.Map
	}
	return now.Site.MapOf(level)
}

// levelPainters has a painter for each level whose picture has been asked for.
type levelPainters struct{ painters sync.Map }

func (p *levelPainters) pictureOf(level int, m *terrain.Map) (*sitePicture, error) {
	if m.Bounds().Empty() { // as for any level that does not exist
		return nil, nil
	}
	painter, _ := p.painters.LoadOrStore(level, new(sitePainter))
	return painter.(*sitePainter).pictureOf(m)
}

type levelRequest struct {
	Level int `path:"level"`
	PictureQuery
}

// levelView is what a console shows of a level that the robot is not on.
type levelView struct {
	Picture *sitePicture `json:"picture" doc:"Null if the level has no ground yet"`
	World   worldPlane   `json:"world" doc:"Where the world frame lies on the picture"`
	Zones   [][]point    `json:"zones" doc:"The outlines of its zones, in the world frame"`
}

func (s *server) floorRoutes(api huma.API) {
	var painters levelPainters
	route(api, "GET /levels/{level}", "A known level as a picture, with its placement and its zones", func(ctx context.Context, in *levelRequest) (*response[levelView], error) {
		now := s.Pilot.Status()
		floor, known := now.Building.Floor(in.Level)
		if !known && in.Level != now.Level {
			return nil, newProblem(http.StatusNotFound, fmt.Sprintf("the robot knows of no level %d", in.Level))
		}
		if in.Level == now.Level {
			floor.Number, floor.Serial, floor.Map = now.Level, now.LevelSerial, &terrain.Prior{Map: s.Pilot.Map()}
		}
		outlines, err := s.Pilot.OutlinesOn(ctx, floor)
		view := levelView{Zones: append([][]point{}, convert(outlines, points)...)}
		if ground := floor.Map; ground != nil && err == nil {
			view.Picture, err = painters.pictureOf(in.Level, ground.Map)
			view.Picture, view.World = view.Picture.unlessHeld(in.Have), worldPlane{placeOf(ground.Start), rounded(ground.Heading)}
		}
		return stored(view, err)
	})
}

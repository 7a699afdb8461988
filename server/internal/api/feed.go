package api

import (
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/api/access"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// feed knows what one client has been sent, and works out what it lacks.
type feed struct {
	*server
	caller        access.Caller
	greeted       bool
	path          []geom.Vec2
	trail, events int // see pilot.Events
	tiles         tileFeed
	camera, depth *frame
}

// message is the text frame of one type, which it names in a field of its own.
type message map[string]any

// news returns the small messages that are due.
func (f *feed) news() (frames []any) {
	if !f.greeted {
		f.greeted = true
		frames = append(frames, f.hello())
	}
	status := f.Pilot.Status()
	frames = append(frames, message{"type": "state", "stamp": f.stamp(), "state": f.stateOf(status)})
	if path := status.Route.Points; !slices.Equal(path, f.path) {
		f.path = path
		frames = append(frames, message{"type": "path", "path": points(path)})
	}
	var trail []geom.Vec2
	if trail, f.trail = f.Pilot.Trail(f.trail); len(trail) > 0 {
		frames = append(frames, message{"type": "trail", "points": points(trail)})
	}
	var events []mission.Event
	events, f.events = f.Pilot.Events(f.events)
	for _, e := range events {
		frames = append(frames, message{"type": "event", "time": e.Time.Seconds(), "kind": e.Kind, "text": e.Text})
	}
	return frames
}

// bulk returns the binary frames that are due.
func (f *feed) bulk(now time.Time) (frames []any) {
	if tiles := f.tiles.next(f.Pilot.Map(), now); tiles != nil {
		frames = append(frames, tiles)
	}
	camera, depth := f.pictures.of(f.Pilot.Picture(), f.Pilot.View(), now)
	if camera != f.camera {
		frames = append(frames, camera.data)
	}
	if depth != f.depth {
		frames = append(frames, depth.data)
	}
	f.camera, f.depth = camera, depth
	return frames
}

func (f *feed) hello() message {
	setup := f.Pilot.Setup()
	return message{
		"type":           "hello",
		"role":           f.caller.Role,
		"stamp":          f.stamp(),
		"source":         setup.Source,
		"name":           setup.Body.Name,
		"world":          setup.World,
		"robot":          mission.Describe(setup.Body),
		"map":            message{"cell": setup.Lattice.Cell, "origin": pointOf(setup.Lattice.Origin), "tile": terrain.TileSize},
		"suggested_goal": (*Place)(f.SuggestedGoal),
	}
}

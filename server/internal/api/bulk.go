package api

import (
	"encoding/json"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// maxTrail is the most trail points that are sent in one round.
const maxTrail = 250

// bulk returns a round's bulk data (path, trail, tiles and pictures) and its size, which is at most about room
// bytes. The parts go first in round-robin order, so that none starves another on a slow link.
func (f *feed) bulk(room int, now time.Time) (frames []any, size int) {
	if room == 0 {
		return nil, 0
	}
	status, wanted := f.Pilot.Status(), *f.video.Load()
	var camera, depth *encodedPicture
	if wanted != "none" {
		camera, depth = f.pictures.latest(f.Pilot.Picture(), f.Pilot.View(), now)
	}
	picture := func(name video, newest *encodedPicture, sent **encodedPicture) []byte {
		if !wanted.shows(name) || newest == *sent {
			return nil
		}
		data := newest.within(room)
		if size > 0 && size+len(data) > room {
			return nil
		}
		*sent = newest
		return data
	}
	parts := []func() []byte{
		func() []byte {
			return encoded(f.nextPath(status.Route.Points, manoeuvresOf(status.Route, f.Pilot.Setup().Body)))
		},
		func() []byte { return encoded(f.nextTrail(status.LevelSerial)) },
		func() []byte { return f.tiles.next(f.Pilot.Map(), status.WorldFromBody.T.XY(), room-size, now) },
		func() []byte { return picture("camera", camera, &f.camera) },
		func() []byte { return picture("depth", depth, &f.depth) },
	}
	for n, first := 0, f.firstPart; n < len(parts) && size < room; n++ {
		part := (first + n) % len(parts)
		data := parts[part]()
		if data == nil {
			continue
		}
		if size == 0 {
			f.firstPart = part + 1
		}
		if size += len(data); data[0] == '{' {
			frames = append(frames, json.RawMessage(data))
		} else {
			frames = append(frames, data)
		}
	}
	return frames, size
}

// encoded returns a message as JSON, or nil if there is none.
func encoded[T any](message *T) []byte {
	if message == nil {
		return nil
	}
	data, _ := json.Marshal(message) // it has only points
	return data
}

// nextPath returns the route as a delta: its new beginning, and how many points to keep from the end of the
// last route sent. It returns nil if nothing has changed.
func (f *feed) nextPath(route []geom.Vec2, m Manoeuvres) *pathMessage {
	path, old := dropCollinear(route), f.path
	if slices.Equal(path, old) && slices.Equal(m.Tight, f.manoeuvres.Tight) {
		return nil
	}
	keep := 0
	for keep < min(len(path), len(old)) && path[len(path)-1-keep] == old[len(old)-1-keep] {
		keep++
	}
	f.path, f.manoeuvres = path, m
	return &pathMessage{Type: "path", Path: path[:len(path)-keep], Keep: keep, Manoeuvres: m}
}

// dropCollinear returns a polyline without the points at which it goes straight on.
func dropCollinear(line []geom.Vec2) []point {
	kept := []point{}
	for i, p := range line {
		if i == 0 || i == len(line)-1 || math.Abs(p.Sub(line[i-1]).Angle()-line[i+1].Sub(p).Angle()) > 1e-6 {
			kept = append(kept, pointOf(p))
		}
	}
	return kept
}

func (f *feed) nextTrail(level int) *trailMessage {
	if level != f.trailLevel {
		f.trailLevel, f.trail, f.unsentTrail = level, 0, nil
		return &trailMessage{Type: "trail", Points: points(nil), Restart: true}
	}
	if len(f.unsentTrail) == 0 {
		f.unsentTrail, f.trail = f.Pilot.Trail(f.trail)
	}
	next := f.unsentTrail[:min(len(f.unsentTrail), maxTrail)]
	if f.unsentTrail = f.unsentTrail[len(next):]; len(next) == 0 {
		return nil
	}
	return &trailMessage{Type: "trail", Points: points(next)}
}

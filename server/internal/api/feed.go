package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/api/access"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// video names the pictures that a client wants.
type video string

func (v video) shows(picture video) bool { return v == picture || v == "both" }

// feed tracks what one stream client has been sent, and builds the updates that the client still needs.
type feed struct {
	*server
	caller access.Caller
	video  atomic.Pointer[video]
	acks   clientAcks

	round         int64 // how many states it has been sent
	state         map[string]json.RawMessage
	path          []point
	manoeuvres    Manoeuvres
	footprint     []point
	groundHeight  *float64 // the last known height of the ground, relative to the robot
	trail, events int      // see pilot.Events
	trailLevel    int      // the serial of the level that the client has the trail of
	unsentTrail   []geom.Vec2
	tiles         tileFeed
	camera, depth *encodedPicture
	firstPart     int // which part of the bulk data goes first in the next round
}

// handleMessage handles a client's "video" and "seen" messages, and passes every other message to
// handleCommand. It returns the reply, or nil.
func (f *feed) handleMessage(ctx context.Context, data []byte) *answerMessage {
	var in clientMessage
	if json.Unmarshal(data, &in) != nil || in.Type != "video" && in.Type != "seen" {
		return f.handleCommand(ctx, data)
	}
	switch {
	case in.Type == "seen" && (in.Round < 1 || in.Clock < 0):
		return in.answer(errors.New(`"round" must be that of a state, and "clock" must not be negative`))
	case in.Type == "seen":
		f.acks.record(in.Round, in.Clock, time.Now())
	case !slices.Contains([]video{"both", "camera", "depth", "none"}, in.Show):
		return in.answer(errors.New(`"show" must be both, camera, depth or none`))
	default:
		f.video.Store(&in.Show)
	}
	if in.ID == nil {
		return nil
	}
	return in.answer(nil)
}

// stateMessages returns the small messages of the next round: hello on the first, then the state, the camera's
// footprint if it has changed, and new events.
func (f *feed) stateMessages() (frames []any) {
	if f.state == nil {
		frames = append(frames, f.hello())
	}
	f.round++
	clock, status := f.acks.clock(time.Now()), f.Pilot.Status()
	frames = append(frames, stateMessage{Type: "state", Stamp: f.stamp(), Round: f.round, Clock: clock, State: f.stateDelta(f.stateOf(status))})
	if outline := f.footprintOf(status); !slices.Equal(outline, f.footprint) {
		f.footprint = outline
		frames = append(frames, footprintMessage{Type: "footprint", Points: outline})
	}
	var events []mission.Event
	events, f.events = f.Pilot.Events(f.events)
	for _, e := range events {
		frames = append(frames, eventMessage{Type: "event", Time: e.Time.Seconds(), Kind: e.Kind, Code: e.Code, Text: e.Text})
	}
	return frames
}

// stateDelta returns the fields of the state that have changed since the client's last one.
func (f *feed) stateDelta(now state) map[string]json.RawMessage {
	var fields map[string]json.RawMessage
	whole, _ := json.Marshal(now) // its numbers are null when they are not finite
	_ = json.Unmarshal(whole, &fields)
	changes := map[string]json.RawMessage{}
	for name := range f.state {
		if fields[name] == nil {
			changes[name] = nil
		}
	}
	for name, value := range fields {
		if !bytes.Equal(value, f.state[name]) {
			changes[name] = value
		}
	}
	f.state = fields
	return changes
}

func (f *feed) hello() helloMessage {
	setup := f.Pilot.Setup()
	return helloMessage{
		Type: "hello", Role: f.caller.Role, Stamp: f.stamp(),
		Source: setup.Source, Name: setup.Body.Name, World: setup.World, Robot: mission.Describe(setup.Body),
		Map:           lattice{Cell: setup.Lattice.Cell, Origin: pointOf(setup.Lattice.Origin), Tile: terrain.TileSize},
		SuggestedGoal: f.suggestedGoal(),
	}
}

package api

import (
	"encoding/json"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/server/internal/api/access"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// serverMessages has one value of each text message that the server sends on the stream.
var serverMessages = []any{helloMessage{}, stateMessage{}, pathMessage{}, trailMessage{}, footprintMessage{}, eventMessage{}, answerMessage{}}

type helloMessage struct {
	Type          string         `json:"type" enum:"hello"`
	Role          access.Role    `json:"role" enum:"operator,viewer"`
	Stamp         int64          `json:"stamp" doc:"Milliseconds on the server's clock"`
	Source        mission.Source `json:"source" enum:"robot,simulation,recording"`
	Name          string         `json:"name" doc:"The robot's"`
	World         string         `json:"world" doc:"The simulated world or the recording"`
	Robot         mission.Robot  `json:"robot"`
	Map           lattice        `json:"map"`
	SuggestedGoal *waypoint      `json:"suggested_goal" doc:"Null outside a simulation"`
}

type lattice struct {
	Cell   float64 `json:"cell" doc:"The side of a cell"`
	Origin point   `json:"origin"`
	Tile   int     `json:"tile" doc:"The side of a tile, in cells"`
}

type stateMessage struct {
	Type  string                     `json:"type" enum:"state"`
	Stamp int64                      `json:"stamp" doc:"Milliseconds on the server's clock, for heartbeat and teleop messages to echo"`
	Round int64                      `json:"round" doc:"Counts the states, for seen messages to echo"`
	Clock int64                      `json:"clock" doc:"The least that the client's clock could read when this was sent"`
	State map[string]json.RawMessage `json:"state" doc:"The fields of State that have changed, without path. The first message has them all"`
}

type pathMessage struct {
	Type string  `json:"type" enum:"path"`
	Path []point `json:"path" doc:"The new start of the route"`
	Keep int     `json:"keep" doc:"How many points from the end of the last route follow it"`
	Manoeuvres
}

type trailMessage struct {
	Type    string  `json:"type" enum:"trail"`
	Points  []point `json:"points" doc:"Further places where the robot has been"`
	Restart bool    `json:"restart,omitempty" doc:"Forget the trail so far, which is of another level"`
}

type footprintMessage struct {
	Type   string  `json:"type" enum:"footprint"`
	Points []point `json:"points" doc:"The outline of the ground that the camera maps, in the robot's frame"`
}

type eventMessage struct {
	Type string    `json:"type" enum:"event"`
	Time float64   `json:"time"`
	Kind string    `json:"kind"`
	Code code.Code `json:"code"`
	Text string    `json:"text"`
}

// answerMessage tells a client what came of its message.
type answerMessage struct {
	Type   string    `json:"type" enum:"answer"`
	To     string    `json:"to" doc:"The type of the client's message"`
	ID     any       `json:"id" doc:"That of the client's message"`
	Status int       `json:"status" doc:"As in HTTP"`
	Code   code.Code `json:"code" doc:"Empty if the status is 200"`
	Detail string    `json:"detail"`
}

// Heading is the part of a client's message that its answer repeats.
type Heading struct {
	Type string `json:"type" enum:"heartbeat,teleop,page,video,seen,estop"`
	ID   any    `json:"id,omitempty" doc:"With one, the message is answered even if all went well"`
}

// clientMessage is a client's message. Each type uses some of the fields.
type clientMessage struct {
	Heading
	Steering
	Lease  string `json:"lease,omitempty" doc:"For heartbeat, teleop and page"`
	Stamp  *int64 `json:"stamp,omitempty" doc:"For heartbeat and teleop: that of the newest state"`
	Hidden *bool  `json:"hidden,omitempty" doc:"For page: the operator cannot see the console"`
	Show   video  `json:"show,omitempty" enum:"both,camera,depth,none" doc:"For video"`
	Round  int64  `json:"round,omitempty" doc:"For seen: the newest state that the client has taken in"`
	Clock  int64  `json:"clock,omitempty" doc:"For seen: milliseconds on the client's own clock"`
}

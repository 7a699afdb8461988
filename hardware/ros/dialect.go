package ros

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/body"
)

// dialects put a command in the words of a base, by the type that it takes.
var dialects = map[string]func(body.Command, rosmsg.Header, rosmsg.Encoding) bridge.Outgoing{
	rosmsg.TypeTwist:        twist,
	rosmsg.TypeTwistStamped: twistStamped,
	rosmsg.TypeRequest:      sportRequest,
}

func twist(c body.Command, _ rosmsg.Header, _ rosmsg.Encoding) bridge.Outgoing {
	var m rosmsg.Twist
	m.Linear.X, m.Angular.Z = c.Forward, c.Turn
	return bridge.Outgoing{Message: m, JSON: bridge.Fields{
		"linear":  bridge.Fields{"x": c.Forward, "y": 0, "z": 0},
		"angular": bridge.Fields{"x": 0, "y": 0, "z": c.Turn},
	}}
}

func twistStamped(c body.Command, header rosmsg.Header, encoding rosmsg.Encoding) bridge.Outgoing {
	t := time.Unix(0, int64(header.Stamp))
	stamp := bridge.Fields{"sec": t.Unix(), "nanosec": t.Nanosecond()}
	if encoding == rosmsg.ROS1 {
		stamp = bridge.Fields{"secs": t.Unix(), "nsecs": t.Nanosecond()}
	}
	plain := twist(c, header, encoding)
	return bridge.Outgoing{
		Message: rosmsg.TwistStamped{Header: header, Twist: plain.Message.(rosmsg.Twist)},
		JSON:    bridge.Fields{"header": bridge.Fields{"stamp": stamp, "frame_id": header.FrameID}, "twist": plain.JSON},
	}
}

// The only calls made to Unitree's sport service. Damp (1001) is no way to
// stop: it lets the joints go limp, and the robot falls.
const (
	sportStopMove = 1003
	sportMove     = 1008
)

func sportRequest(c body.Command, _ rosmsg.Header, _ rosmsg.Encoding) bridge.Outgoing {
	var m rosmsg.Request
	m.Header.Identity.APIID = sportStopMove
	if c.Moves() {
		m.Header.Identity.APIID = sportMove
		m.Parameter = fmt.Sprintf(`{"x":%.4f,"y":0.0,"z":%.4f}`, c.Forward, c.Turn)
	}
	return bridge.Outgoing{Message: m, JSON: bridge.Fields{
		"header":    bridge.Fields{"identity": bridge.Fields{"api_id": m.Header.Identity.APIID}},
		"parameter": m.Parameter,
	}}
}

// commandTopic finds the type in which the base takes commands. A bridge lists
// the topics that nodes only listen to, so that is nearly always plain. The
// type used so far, if any, settles a doubt that arises later.
func commandTopic(cfg hardware.ROS, offer bridge.Offer, usedSoFar string) (*rosmsg.Topic, error) {
	name := topicOf(cfg, hardware.CmdVel)
	if name == "" {
		return nil, errors.New("the robot file names no command topic; set ros.topics.cmd_vel")
	}
	var usable []*rosmsg.Topic
	var types []string
	for _, topic := range offer {
		if kind := rosmsg.Canonical(topic.Type); topic.Name == name && !slices.Contains(types, kind) {
			types = append(types, kind)
			if dialects[kind] != nil && (cfg.CommandType == "" || kind == cfg.CommandType) {
				usable = append(usable, topic)
			}
		}
	}
	if i := slices.IndexFunc(usable, func(t *rosmsg.Topic) bool { return len(usable) == 1 || t.Type == usedSoFar }); i >= 0 {
		return usable[i], nil
	}
	listed := strings.Join(types, " and ")
	switch {
	case len(usable) > 1:
		return nil, fmt.Errorf("nodes use %s as both %s; set ros.cmd_vel_type to the one that the base takes", name, listed)
	case len(types) > 0 && cfg.CommandType != "":
		return nil, fmt.Errorf("%s takes %s, but ros.cmd_vel_type asks for %s; remove that key", name, listed, cfg.CommandType)
	case len(types) > 0:
		return nil, fmt.Errorf("%s takes %s, which is no velocity; set ros.topics.cmd_vel to a Twist or TwistStamped topic", name, listed)
	case cfg.CommandType == "" || len(offer) == 0:
		return nil, fmt.Errorf("nothing on the robot listens to %s; start the base's driver or correct ros.topics.cmd_vel, "+
			"or, if the bridge hides the topic, set ros.cmd_vel_type", name)
	}
	// The other topics show which ROS this is.
	topic := &rosmsg.Topic{Name: name, Type: cfg.CommandType, Encoding: offer[0].Encoding}
	if topic.Encoding == rosmsg.CDR {
		topic.Type = strings.Replace(topic.Type, "/", "/msg/", 1)
	}
	return topic, nil
}

// topicOf returns the name that the robot file gives a role, or nothing.
func topicOf(cfg hardware.ROS, role hardware.Role) string {
	if name := cfg.Topics[role]; name != hardware.NoTopic {
		return name
	}
	return ""
}

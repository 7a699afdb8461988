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
)

const (
	slowLink = 300 * time.Millisecond
	// noticeRetention is how long a problem is still reported after it has ended.
	noticeRetention = 30 * time.Second
	// graphDelay is how long a new publisher may take to show in the graph.
	graphDelay = 3 * time.Second

	waitForTopics  = "the bridge's list of topics"
	waitForBacklog = "the link's backlog to drain"
)

// bridgeAdvice is what an operator is told about one kind of bridge.
type bridgeAdvice struct {
	launch    string // the command that docs/ros.md gives
	sizeLimit string // the launch argument that bounds a message
	allow     string // how to let Cairn publish
}

var adviceFor = map[hardware.Bridge]bridgeAdvice{
	hardware.Foxglove: {
		launch:    fmt.Sprint("ros2 launch foxglove_bridge foxglove_bridge_launch.xml address:=127.0.0.1 send_buffer_limit:=", bridge.MaxFrame),
		sizeLimit: "send_buffer_limit",
		allow:     "let Cairn's topics through the bridge's topic_whitelist and client_topic_whitelist, and read its log",
	},
	hardware.Rosbridge: {
		launch:    fmt.Sprint("ros2 launch rosbridge_server rosbridge_websocket_launch.xml address:=127.0.0.1 max_message_size:=", bridge.MaxFrame),
		sizeLimit: "max_message_size",
		allow:     "let Cairn's topics through the bridge's topics_glob, and read its log",
	},
}

// notice is a problem's description, and when the problem was last seen.
type notice struct {
	text string
	at   time.Time
}

func (n notice) within(life time.Duration, now time.Time) bool { return now.Sub(n.at) < life }

// Checks returns the diagnostics of the link, the commands and the sensors, without delay. At least one check
// fails until Connect has succeeded.
func (r *Robot) Checks() []hardware.Check {
	r.mu.Lock()
	defer r.mu.Unlock()
	now, l := time.Now(), r.link
	checks := []hardware.Check{r.checkLink(now)}
	if unstated := r.profile.Unstated; len(unstated) > 0 {
		keys := strings.Replace(strings.Join(unstated, ", "), "diameter", "diameter or footprint", 1)
		checks = append(checks, hardware.Checkf("robot file", hardware.Fail, "the robot file must state %s before a real robot is armed", keys))
	}
	if l == nil || !l.listed {
		return checks // the other checks would only repeat the link's failure
	}
	checks = append(checks, l.checkCommands(now))
	for _, s := range l.controllers {
		checks = append(checks, s.check())
	}
	sensors := r.sensors.report.Load().checks
	if l.shed != shedNothing { // while load is shed, the sensor checks would wrongly blame the drivers
		sensors = []hardware.Check{awaiting([]string{waitForBacklog})}
	}
	return slices.Concat(checks, r.override.checks(l.graph, r.sensors.base.Load(), now), r.results.checks(l, now), sensors)
}

func awaiting(things []string) hardware.Check {
	return hardware.Checkf("sensors", hardware.Fail, "waiting for %s", strings.Join(things, "; "))
}

func (r *Robot) checkLink(now time.Time) hardware.Check {
	const name = "link"
	l := r.link
	if l == nil {
		var launches []string
		for _, e := range r.endpoints {
			launches = append(launches, adviceFor[e.kind].launch)
		}
		return hardware.Checkf(name, hardware.Fail, "%v; Cairn keeps trying. To start the bridge: %s", r.outage, strings.Join(launches, ", or "))
	}
	var complaint string
	if l.bridgeStatus.within(noticeRetention, now) {
		complaint = "; it says: " + l.bridgeStatus.text
	}
	lag := max(l.socket.Lag(), l.lag(now)).Round(time.Millisecond)
	switch behind := l.latencyError(now); {
	case !l.listed:
		return hardware.Checkf(name, hardware.Fail, "the bridge at %s has not listed its topics%s", l.address, complaint)
	case behind != nil:
		return hardware.Checkf(name, hardware.Fail, "%v", behind)
	case lag > slowLink:
		return hardware.Checkf(name, hardware.Warn, "the bridge at %s takes %v to answer; %s", l.address, lag, l.backlogAdvice())
	case r.lastBacklog.within(noticeRetention, now):
		return hardware.Checkf(name, hardware.Warn, "the link was more than %v behind %v ago; %s", maxDataAge, now.Sub(r.lastBacklog.at).Round(time.Second), r.lastBacklog.text)
	case complaint != "":
		return hardware.Checkf(name, hardware.Warn, "the bridge at %s answers in %v%s", l.address, lag, complaint)
	case !l.canMeasureLatency() && l.advertised != nil:
		return hardware.Checkf(name, hardware.Warn, "the bridge at %s lists neither %s nor %s, so a backlog would go unnoticed; %s",
			l.address, l.advertised.Name, probeTopic.Name, adviceFor[l.kind].allow)
	case !l.loopback.probes.echoed:
		return hardware.Checkf(name, hardware.OK, "the bridge at %s answers in %v, and the age of its data is measured only in a drive; %d messages came too fast to be decoded",
			l.address, lag, r.inbox.dropped())
	default:
		return hardware.Checkf(name, hardware.OK, "the bridge at %s answers in %v, including its data queue; %d messages came too fast to be decoded", l.address, lag, r.inbox.dropped())
	}
}

func (l *link) checkCommands(now time.Time) hardware.Check {
	const name = "commands"
	if err := l.commandError(now); err != nil {
		return hardware.Checkf(name, hardware.Fail, "%v", err)
	}
	takes := l.command.Name + " takes " + rosmsg.Canonical(l.command.Type)
	nodes, known := l.graph.Of(l.command.Name)
	bridges, _ := l.graph.Of(probeTopic.Name)
	// Unitree's services are no ROS nodes, so the graph may not show them.
	noSubscriber := known && l.sport.topic == nil && len(nodes.Subscribers) > 0 && containsAll(bridges.Publishers, nodes.Subscribers)
	switch echoed := l.loopback.commands.echoed; {
	case !echoed && l.loopback.overdue(l.loopback.commands, now) > maxDataAge:
		return hardware.Checkf(name, hardware.Fail, "no command has come back on %s; unless the link is behind, %s", l.command.Name, adviceFor[l.kind].allow)
	case l.sport.refused.within(noticeRetention, now):
		return hardware.Checkf(name, hardware.Warn, "%s", l.sport.refused.text)
	case noSubscriber:
		return hardware.Checkf(name, hardware.Warn, "no node but the bridge listens to %s; start the base's driver or correct ros.topics.cmd_vel", l.command.Name)
	case echoed:
		return hardware.Checkf(name, hardware.OK, "%s, and the commands come back", takes)
	}
	return hardware.Checkf(name, hardware.OK, "%s; no command has been confirmed yet", takes)
}

// commandError tells why commands do not reach the base, or are refused by it. It has to infer that, since
// either bridge may fail to advertise or publish without reporting an error.
func (l *link) commandError(now time.Time) error {
	if l.publishErr != nil {
		return l.publishErr
	}
	nodes, known := l.graph.Of(l.command.Name)
	bridges, _ := l.graph.Of(probeTopic.Name)
	unpublished := known && l.advertised != nil && now.Sub(l.advertisedAt) > graphDelay && !l.loopback.commands.echoed &&
		(len(nodes.Publishers) == 0 || len(bridges.Publishers) == 1 && !containsAll(nodes.Publishers, bridges.Publishers))
	switch {
	case unpublished:
		return rejection(fmt.Sprintf("it has made no publisher on %s; %s", l.command.Name, adviceFor[l.kind].allow))
	case l.loopback.commandsDropped():
		return rejection(fmt.Sprintf("they do not come back on %s; %s", l.command.Name, adviceFor[l.kind].allow))
	case l.sport.refused.within(sportRefusal, now):
		return errors.New(l.sport.refused.text)
	}
	return nil
}

func containsAll(names, some []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(names, name) })
}

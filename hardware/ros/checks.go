package ros

import (
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

const (
	slowLink = 300 * time.Millisecond
	// complaintLife is how long the bridge's last complaint is shown.
	complaintLife = 30 * time.Second

	theTopics = "the bridge's list of topics"
)

var launchCommands = map[hardware.Bridge]string{
	hardware.Foxglove:  "ros2 launch foxglove_bridge foxglove_bridge_launch.xml",
	hardware.Rosbridge: "ros2 launch rosbridge_server rosbridge_websocket_launch.xml",
}

// Checks tells how the link, the commands and the sensors stand. It is quick,
// and fails at least one check until Connect has succeeded.
func (r *Robot) Checks() []hardware.Check {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	checks := []hardware.Check{r.checkLink(now)}
	if unstated := r.profile.Unstated; len(unstated) > 0 {
		checks = append(checks, hardware.Checkf("robot file", hardware.Fail,
			"the robot file must state %s before a real robot is armed", strings.Join(unstated, ", ")))
	}
	if r.link == nil || !r.link.listed {
		return checks // the rest would only repeat that
	}
	checks = append(checks, r.checkCommands())
	for _, s := range r.link.servos {
		checks = append(checks, s.check())
	}
	checks = append(checks, r.person.checks()...)
	return append(checks, r.senses.report.Load().checks...)
}

func awaiting(things []string) hardware.Check {
	return hardware.Checkf("sensors", hardware.Fail, "waiting for %s", strings.Join(things, "; "))
}

func (r *Robot) checkLink(now time.Time) hardware.Check {
	const name = "link"
	l := r.link
	if l == nil {
		return hardware.Checkf(name, hardware.Fail, "%v; Cairn keeps trying. To start the bridge: %s", r.outage, launchCommands[r.profile.ROS.Bridge])
	}
	var complaint string
	if now.Sub(l.complained) < complaintLife {
		complaint = "; it says: " + l.complaint
	}
	switch lag, behind := l.socket.Lag().Round(time.Millisecond), l.behind(); {
	case !l.listed:
		return hardware.Checkf(name, hardware.Fail, "the bridge at %s has not listed its topics%s", r.address, complaint)
	case behind != nil:
		return hardware.Checkf(name, hardware.Fail, "%v", behind)
	case lag > slowLink:
		return hardware.Checkf(name, hardware.Warn, "the bridge at %s takes %v to answer; send smaller or fewer images", r.address, lag)
	case complaint != "":
		return hardware.Checkf(name, hardware.Warn, "the bridge at %s answers in %v%s", r.address, lag, complaint)
	default:
		return hardware.Checkf(name, hardware.OK, "the bridge at %s answers in %v; %d messages came too fast to be decoded", r.address, lag, r.inbox.lost())
	}
}

func (r *Robot) checkCommands() hardware.Check {
	const name = "commands"
	if r.link.mute != nil {
		return hardware.Checkf(name, hardware.Fail, "%v", r.link.mute)
	}
	return hardware.Checkf(name, hardware.OK, "%s takes %s", r.link.command.Name, rosmsg.Canonical(r.link.command.Type))
}

func (p *person) checks() (checks []hardware.Check) {
	switch err := p.estop.problem(); {
	case p.pressed:
		checks = append(checks, hardware.Checkf("estop", hardware.Fail, "the robot's emergency stop (%s) is pressed; release it", p.estop.name))
	case err != nil:
		checks = append(checks, hardware.Checkf("estop", hardware.Fail, "%v", err))
	case p.estop.name != "":
		checks = append(checks, hardware.Checkf("estop", hardware.OK, "true on %s stops the robot", p.estop.name))
	}
	if err := p.joy.problem(); err != nil {
		checks = append(checks, hardware.Checkf("joy", hardware.Warn, "%v", err))
	} else if p.joy.name != "" {
		checks = append(checks, hardware.Checkf("joy", hardware.OK, "a touch on %s takes over", p.joy.name))
	}
	return checks
}

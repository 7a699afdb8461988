package nav

import (
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
)

// teleop is the behaviour that does as the operator says.
type teleop struct {
	command  body.Command
	override bool // the operator answers for the ground, in place of the map
}

func (*teleop) mode() Mode { return ModeTeleop }
func (*teleop) end(bool)   {}

func (t *teleop) propose(n *Navigator, worldFromBody geom.Pose) (safety.Proposal, bool) {
	// The arc to check is the one that will be driven, which the limits may widen.
	p := safety.Proposal{Command: n.cfg.Body.Limits.Clamp(t.command), Manual: true, Unmapped: t.override}
	switch {
	case t.override:
	case !n.cfg.Sensors.Ranges():
		p.Blocked = "this robot has no range sensor to check the ground with: drive it with the override"
	default:
		p.Blocked = n.driver.Vet(n.situation(worldFromBody), p.Command)
	}
	return p, false
}

// BeginTeleop drives by the operator's command, in place of any goal, and ends
// a hold whose cause has gone. With override the map is not consulted. The
// command stands until the next: the caller must notice when it gets old.
func (n *Navigator) BeginTeleop(command body.Command, override bool) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkArmed(); err != nil {
		return err
	}
	n.begin(&teleop{command, override})
	return nil
}

// Teleop replaces the operator's command. It never starts the robot anew: once
// teleop has ended, it does nothing.
func (n *Navigator) Teleop(command body.Command, override bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if t, ok := n.behaviour.(*teleop); ok {
		*t = teleop{command, override}
	}
}

package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/safety"
)

// teleop is the behaviour that does as the operator says.
type teleop struct {
	running  bool
	command  body.Command
	override bool // the map is not checked, and the operator is responsible for the ground
}

// BeginTeleop drives by the operator's command, in place of any goal, and ends a hold whose cause has gone.
// With override, the map is not consulted. The command applies until the next one, so the caller must time it
// out.
func (n *Navigator) BeginTeleop(command body.Command, override bool) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkArmed(); err != nil {
		return err
	}
	t := n.behaviours.teleop
	n.begin(t, func() {
		if !t.running {
			n.events.emit("teleop", code.TeleopStarted, "Driving by hand")
		}
		*t = teleop{true, command, override}
	})
	return nil
}

// Teleop replaces the operator's command. It never starts the robot anew: once
// teleop has ended, it does nothing.
func (n *Navigator) Teleop(command body.Command, override bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if t := n.behaviours.teleop; t.running {
		t.command, t.override = command, override
	}
}

func (*teleop) mode() Mode              { return ModeTeleop }
func (t *teleop) end(bool)              { t.running = false }
func (t *teleop) declareNeeds(n *needs) { n.teleoperated = t.running }

func (t *teleop) propose(s snapshot) (safety.Proposal, bool) {
	// The arc to check is the one that will be driven, which the limits may widen.
	p := safety.Proposal{Command: s.cfg.Body.Drivable(t.command), Manual: true, Unmapped: t.override}
	switch {
	case t.command.Moves() && !p.Command.Moves():
		p.Block(noSpotTurn)
	case t.override:
	case !s.cfg.Sensors.Ranges():
		p.Block(code.Unsupported.Because("this robot has no range sensor to check the ground with: drive it with the override"))
	default:
		p.Block(s.checkArc(p.Command))
	}
	return p, false
}

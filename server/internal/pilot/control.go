package pilot

import (
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// The reasons for the holds that are raised at the command gate.
var stopReasons = [stopKinds]code.Reason{
	emergency: code.EmergencyStop.Because("the emergency stop was pressed"),
	stalled:   code.ControlLoopStalled.Because("the control loop stalled, and the watchdog stopped the robot"),
	panicked:  code.ServerFailure.Because("a part of the server failed: see its log"),
	paused:    code.Paused.Because("an operator paused it"),
}

// tick is one pass of the control loop.
func (p *Pilot) tick() {
	m := &p.meters[controlStage]
	m.time(func() { p.do(func() { m.skip(p.periods.note(p.cfg.Clock())) }) })
	p.ticks.Add(1)
}

// do runs change under the pilot's lock, and then one control step, so that the robot and the journal see the
// change at once.
func (p *Pilot) do(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	completed := false
	defer func() {
		if !completed { // stop the robot before any caller recovers from the panic
			p.gate.raise(panicked)
		}
	}()
	p.applyStops()
	p.expireLease()
	p.expireTeleop()
	change()
	p.step()
	completed = true
}

// applyStops tells the navigator of the stops that the command gate has already sent to the robot.
func (p *Pilot) applyStops() {
	raised := p.gate.counts()
	for kind := range stopKinds {
		switch {
		case raised[kind] == p.appliedStops[kind]:
		case kind == emergency:
			p.cfg.Navigator.EStop()
		case kind == cancelled:
			p.cfg.Navigator.Cancel()
		case kind == disarmed:
			p.cfg.Navigator.Disarm()
		default:
			p.hold(stopReasons[kind])
		}
	}
	for _, kind := range []stopKind{emergency, panicked, disarmed} {
		if raised[kind] != p.appliedStops[kind] {
			p.disarmSchedules()
		}
	}
	p.appliedStops = raised
}

// step sends the robot its command, and notes what has changed.
func (p *Pilot) step() {
	if cause := p.holdCause(); cause.IsSet() {
		p.hold(cause)
	}
	p.gate.send(p.cfg.Navigator.Command(p.worldClock(p.state.Time)), p.appliedStops)
	p.observe(p.cfg.Navigator.State())
}

// holdCause returns a reason to hold that the navigator does not know of, if there is one. No command can end
// the hold while the reason lasts.
func (p *Pilot) holdCause() code.Reason {
	if blocked := p.gate.blockedReason(); blocked.IsSet() {
		return blocked
	}
	if p.lease.hidden && p.isRealRobot() && !p.unattended() {
		return code.PageHidden.Because("the operator's page is hidden")
	}
	return code.Reason{}
}

func (p *Pilot) hold(reason code.Reason) { p.cfg.Navigator.HoldFor(reason.Code, reason.Text) }

// worldClock returns the clock against which sensor timeouts are measured. For a real robot it is the server's
// clock, since the robot keeps moving when its messages stop. For a simulation or a recording it is the robot's
// own clock, however slowly that runs.
func (p *Pilot) worldClock(robot sensor.Time) time.Duration {
	if p.isRealRobot() {
		return p.cfg.Clock()
	}
	return time.Duration(robot)
}

func (p *Pilot) isRealRobot() bool {
	return p.cfg.Setup.Source != mission.Simulation && p.cfg.Setup.Source != mission.Recording
}

func stopped(s nav.State) bool { return s.Mode == nav.ModeWait || s.Mode == nav.ModeHold }

package pilot

import (
	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

// No kind of stop needs the lease, and each sends the robot a zero command before it waits for anything.

// EStop latches the emergency stop. It waits for nothing.
func (p *Pilot) EStop() {
	p.gate.raise(emergency)
	if robot, ok := p.cfg.Robot.(hardware.Halter); ok {
		robot.Halt()
	}
	wake(p.controlWake)
}

// Pause holds the robot, which keeps its goal.
func (p *Pilot) Pause() {
	p.gate.raise(paused)
	p.do(func() {})
}

// CancelGoal gives up the goal, or whatever else the robot is doing.
func (p *Pilot) CancelGoal() {
	p.gate.raise(cancelled)
	p.do(func() {})
}

// Disarm stops the robot at once, and returns when its mission has ended. Records that could not be stored
// raise an alarm.
func (p *Pilot) Disarm() {
	p.gate.raise(disarmed)
	var live *recorder.Live
	p.do(func() {
		p.cfg.Navigator.Disarm() // again, in case it has been armed since
		p.disarmSchedules()
		p.step() // while the mission is still there to record it
		live, p.mission = p.mission, nil
		p.journal.close()
	})
	if live != nil {
		live.Finish()
	}
}

// Panicked holds the robot. Call it on recovering from a panic in any goroutine
// that uses the pilot. On return the zeros have had time to leave, so the
// caller may let the process die.
func (p *Pilot) Panicked() {
	p.gate.raise(panicked)
	p.sendFinalZeros()
}

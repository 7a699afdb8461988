// Package safety is the safety monitor. Every command passes through its Guard, which alone may limit or stop
// the command.
//
// A wait stops the robot while its cause lasts, and becomes a hold after a timeout. A hold is latched: only an
// operator's order ends it, and only once its cause has gone.
package safety

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// ErrStopped refuses an order while the emergency stop is latched.
var ErrStopped = code.EmergencyStop.Errorf("the emergency stop is latched: release it first")

// Status is the guard's state: whether the robot is armed, and why it is stopped, if it is.
type Status struct {
	Armed, EStop bool
	Hold, Wait   string    // the reasons; empty when there is none
	Code         code.Code // the code of the hold or the wait
}

// Guard decides whether the robot may move. It starts disarmed.
type Guard struct {
	cfg        Config
	status     Status
	health     health
	speedScale float64

	waitingSince time.Duration
	progress     progress
}

// New returns a disarmed guard, which judges a robot by the sensors that it has.
func New(cfg Config, sensors sensor.Suite) (*Guard, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	return &Guard{cfg: cfg, health: newHealth(cfg, sensors), speedScale: 1}, nil
}

// Status returns the guard's current state.
func (g *Guard) Status() Status { return g.status }

// SetArmed arms or disarms the robot.
func (g *Guard) SetArmed(armed bool) { g.status.Armed = armed }

// SetEStop latches or releases the emergency stop. Latching it holds the robot
// too, so that releasing it resumes nothing.
func (g *Guard) SetEStop(latched bool) {
	if g.status.EStop = latched; latched {
		g.HoldFor(code.EmergencyStop.Because("the emergency stop was pressed"))
	}
}

// Hold latches a stop. Only the first reason is kept.
func (g *Guard) Hold(reason string) { g.HoldFor(reasonOf(code.Held, reason)) }

// HoldFor is Hold for a reason that has a code.
func (g *Guard) HoldFor(reason code.Reason) {
	if g.status.Hold == "" {
		g.status.Hold, g.status.Code, g.status.Wait = reason.Text, reason.Code, ""
	}
}

// Release ends a hold so that a proposal may be driven. If a cause remains, Release returns it as an error, and
// it becomes the hold's reason.
func (g *Guard) Release(p Proposal) error {
	if g.status.EStop {
		return ErrStopped
	}
	if cause := cmp.Or(g.health.fault(), p.fault(), g.waitReason(p)); cause.IsSet() && g.status.Hold != "" {
		g.status.Hold, g.status.Code = cause.Text, cause.Code
		return cause.Err()
	}
	g.Rest()
	return nil
}

// Rest clears the wait or hold of a robot that has nothing left to do.
func (g *Guard) Rest() {
	if !g.status.EStop {
		g.status.Hold, g.status.Wait, g.status.Code, g.progress = "", "", "", progress{}
	}
}

// Watch updates the guard with the current conditions. Call it in every cycle, also at rest, so that the guard
// knows when a cause has gone.
func (g *Guard) Watch(c Conditions) { g.health.update(c) }

// Unfit lists what is wrong with the robot itself, as of the last Watch.
func (g *Guard) Unfit() (reasons []string) {
	for _, r := range g.Problems() {
		reasons = append(reasons, r.Text)
	}
	return reasons
}

// Problems is Unfit with codes.
func (g *Guard) Problems() []code.Reason {
	return slices.DeleteFunc([]code.Reason{g.health.fault(), g.health.waitReason()}, func(r code.Reason) bool { return !r.IsSet() })
}

// Stalling reports whether the robot will soon be held for making no progress.
func (g *Guard) Stalling() bool { return g.progress.spent > g.cfg.Stall*7/10 }

// Impediments returns the robot's own fault, and the lack of sensor data that would make this proposal wait.
// Each is empty if there is none.
func (g *Guard) Impediments(p Proposal) (fault, blindness code.Reason) {
	p.Blocked = ""
	return g.health.fault(), g.waitReason(p)
}

// Pass returns the command that the robot may follow, as of the last Watch.
func (g *Guard) Pass(p Proposal) body.Command {
	if !g.allows(p) {
		return body.Command{Gait: p.Command.Gait}
	}
	command := g.cfg.Body.Drivable(p.Command)
	if !p.Unmapped {
		command = g.applySpeedScale(command, p.Manual)
	}
	g.health.countDistance(command)
	return command
}

func (g *Guard) allows(p Proposal) bool {
	if g.status.Hold != "" {
		return false
	}
	if !g.status.Armed {
		// An operator who arms the robot long after a goal was set has probably forgotten the goal.
		g.wait(code.Disarmed.Because("the robot is disarmed, and sets off if it is armed now"),
			code.GoalBeforeArming.Because("the goal was set before the robot was armed"))
		return false
	}
	if fault := cmp.Or(g.health.fault(), p.fault(), g.behaviourFault(p)); fault.IsSet() {
		g.HoldFor(fault)
		return false
	}
	reason := g.waitReason(p)
	g.wait(reason, reason)
	return !reason.IsSet()
}

// behaviourFault returns a cause for a hold that comes from the behaviour: an invalid command, or no progress.
func (g *Guard) behaviourFault(p Proposal) code.Reason {
	if math.IsNaN(p.Command.Forward + p.Command.Turn) {
		return code.CommandInvalid.Because("the command is not a number")
	}
	// A wait and a stair climb have their own timeouts.
	trying := g.status.Wait == "" && !p.Manual && !g.health.OnStairs && g.health.hasOdometry()
	if g.progress.stalledFor(g.health.Conditions, trying, g.speedScale, g.cfg.Body.Diameter/4) > g.cfg.Stall {
		return code.NoProgress.Because("the robot is making no progress")
	}
	return code.Reason{}
}

// waitReason returns a cause for a wait.
func (g *Guard) waitReason(p Proposal) code.Reason {
	if p.Unmapped || g.health.mayDriveBlind() {
		return p.blocked()
	}
	return cmp.Or(g.health.waitReason(), p.blocked())
}

// wait starts, continues or, with no reason, ends a wait.
func (g *Guard) wait(reason, holdReason code.Reason) {
	if g.status.Wait == "" {
		g.waitingSince = g.health.Now
	}
	g.status.Wait, g.status.Code = reason.Text, reason.Code
	if reason.IsSet() && g.health.Now-g.waitingSince >= g.cfg.Patience {
		g.HoldFor(holdReason)
	}
}

// Package safety is the one place that every command passes through, and the
// one place that may cut it.
//
// A wait stops the robot while its cause lasts, and becomes a hold if that is
// long. A hold is latched: only the operator's next order ends it.
package safety

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Config sets up a Guard.
type Config struct {
	Body body.Body
	// Patience is how long a wait may last before it becomes a hold.
	Patience time.Duration
	// Silence is how long the robot drives without a reading, or without
	// seeing the ground.
	Silence time.Duration
	// Tilt is the lean that holds the robot.
	Tilt float64
	// Stall is how long the robot may try to move and get nowhere.
	Stall time.Duration
}

// DefaultConfig returns the settings for a body.
func DefaultConfig(b body.Body) Config {
	const steppingLean = 10 * geom.Degree // a body rocks beyond the slope that it is on
	twoTurns := time.Duration(4 * math.Pi / b.Limits.TurnRate * float64(time.Second))
	return Config{
		Body:     b,
		Patience: 10 * time.Second,
		Silence:  time.Second,
		Tilt:     b.Limits.Slope + steppingLean,
		Stall:    max(10*time.Second, twoTurns),
	}
}

// Conditions is how things stand when a command is proposed.
type Conditions struct {
	Now           time.Duration // the caller's monotonic clock, which runs on when the robot's is silent
	Time          sensor.Time   // of the newest reading
	GroundSeen    sensor.Time   // of the newest picture that reached the map
	WorldFromBody geom.Pose
	Blocked       string // why the behaviour cannot go on, if it cannot
}

// Status is what the guard allows, and why not.
type Status struct {
	Armed, EStop bool
	Hold, Wait   string // the reasons; empty when there is none
}

// Guard decides whether the robot may move. It starts disarmed.
type Guard struct {
	cfg    Config
	status Status

	waitingSince time.Duration
	heard        sensor.Time
	heardAt      time.Duration
	progress     progress
}

// New returns a disarmed guard.
func New(cfg Config) (*Guard, error) {
	if cfg.Patience <= 0 || cfg.Silence <= 0 || cfg.Stall <= 0 || !(cfg.Tilt > 0) {
		return nil, errors.New("the safety delays and the tilt limit must be above zero")
	}
	return &Guard{cfg: cfg}, cfg.Body.Validate()
}

// Status returns how the guard stands.
func (g *Guard) Status() Status { return g.status }

// SetArmed arms or disarms the robot.
func (g *Guard) SetArmed(armed bool) { g.status.Armed = armed }

// SetEStop latches or releases the emergency stop. Latching it holds the robot
// too, so that releasing it resumes nothing.
func (g *Guard) SetEStop(latched bool) {
	if g.status.EStop = latched; latched {
		g.Hold("the emergency stop was pressed")
	}
}

// Hold latches a stop. The first reason given is the one that stands.
func (g *Guard) Hold(reason string) {
	if g.status.Hold == "" {
		g.status.Hold, g.status.Wait = reason, ""
	}
}

// Release ends any wait or hold, unless the emergency stop is latched. A cause
// that is still there stops the robot again before it has moved.
func (g *Guard) Release() {
	if !g.status.EStop {
		g.status.Hold, g.status.Wait, g.progress = "", "", progress{}
	}
}

// Pass returns the command that the robot may follow.
func (g *Guard) Pass(proposed body.Command, c Conditions) body.Command {
	if c.Time != g.heard {
		g.heard, g.heardAt = c.Time, c.Now
	}
	stop := body.Command{Gait: proposed.Gait}
	if !g.status.Armed || g.status.Hold != "" {
		return stop
	}
	if reason := g.fault(proposed, c); reason != "" {
		g.Hold(reason)
		return stop
	}
	if g.wait(g.hindrance(c), c.Now) {
		return stop
	}
	limits := g.cfg.Body.Limits
	proposed.Forward = max(-limits.Speed, min(limits.Speed, proposed.Forward))
	proposed.Turn = max(-limits.TurnRate, min(limits.TurnRate, proposed.Turn))
	return proposed
}

// fault returns a cause for a hold.
func (g *Guard) fault(proposed body.Command, c Conditions) string {
	tilt := math.Acos(min(1, c.WorldFromBody.R.Apply(geom.Vec3{Z: 1}).Z))
	switch {
	case math.IsNaN(proposed.Forward + proposed.Turn + tilt):
		return "the pose or the command is not a number"
	case c.Now-g.heardAt > g.cfg.Silence:
		return "the robot's sensors have gone silent"
	case tilt > g.cfg.Tilt:
		return fmt.Sprintf("the robot leans %.0f°, and its limit is %.0f°", tilt/geom.Degree, g.cfg.Tilt/geom.Degree)
	case g.progress.stalledFor(c, g.cfg.Body.Diameter/4) > g.cfg.Stall:
		return "the robot is making no progress"
	}
	return ""
}

// hindrance returns a cause for a wait.
func (g *Guard) hindrance(c Conditions) string {
	if c.Time.Sub(c.GroundSeen) > g.cfg.Silence {
		return "the camera does not see the ground"
	}
	return c.Blocked
}

func (g *Guard) wait(reason string, now time.Duration) (waiting bool) {
	if g.status.Wait == "" {
		g.waitingSince = now
	}
	g.status.Wait = reason
	if reason != "" && now-g.waitingSince >= g.cfg.Patience {
		g.Hold(reason)
	}
	return reason != ""
}

// Package body describes the machine: its size, what ground it can cross, and
// the commands that move it.
package body

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Kind is a type of locomotion.
type Kind string

// The kinds of robot.
const (
	Hexapod   Kind = "hexapod"
	Quadruped Kind = "quadruped"
	Humanoid  Kind = "humanoid"
	Tracked   Kind = "tracked"
	Wheeled   Kind = "wheeled"
)

// Body is a robot as navigation sees it: an upright prism or cylinder with limits.
type Body struct {
	Name     string
	Kind     Kind
	Diameter float64 // of the circle that holds the robot
	Height   float64 // from the ground to its highest point
	Limits   Limits
	Failsafe Failsafe
	Stairs   Stairs
	Head     Head

	Footprint Footprint `json:",omitzero"`
	// TurningRadius is that of the tightest circle that the base frame can follow. It is 0 for a robot that
	// turns on the spot.
	TurningRadius float64 `json:",omitzero"`
}

// TurnsOnSpot reports whether the robot can turn without moving forwards or backwards.
func (b Body) TurnsOnSpot() bool { return b.TurningRadius == 0 }

// Failsafe is the owner's choice of what the robot does after a fault. The zero value stops the robot for every
// fault but a low battery.
type Failsafe struct {
	// FinishGoal lets the robot go on to its goal when the operator's link is lost.
	FinishGoal bool
	// BlindDistance is how far it may drive over assessed ground with no fresh
	// range data.
	BlindDistance float64
	// LowBattery is the charge, from 0 to 1, below which the robot stops and waits.
	LowBattery float64
}

// Limits are the worst ground that a robot can cross, and its top speeds.
type Limits struct {
	Slope     float64
	Roughness float64
	Step      float64
	Speed     float64
	TurnRate  float64
}

// Validate returns an error for the first value that is physically impossible.
func (b Body) Validate() error {
	for _, figure := range []struct {
		name  string
		value float64
	}{
		{"diameter", b.Diameter},
		{"height", b.Height},
		{"slope limit", b.Limits.Slope},
		{"roughness limit", b.Limits.Roughness},
		{"step limit", b.Limits.Step},
		{"speed limit", b.Limits.Speed},
		{"turn rate limit", b.Limits.TurnRate},
	} {
		if !(figure.value > 0) || math.IsInf(figure.value, 0) {
			return fmt.Errorf("the %s must be a number above zero, not %g", figure.name, figure.value)
		}
	}
	if !(b.TurningRadius >= 0) || math.IsInf(b.TurningRadius, 0) {
		return fmt.Errorf("the turning radius must be zero or a number above it, not %g", b.TurningRadius)
	}
	if b.Limits.Slope >= 90*geom.Degree {
		return fmt.Errorf("the slope limit must be under 90°, not %.4g°", b.Limits.Slope/geom.Degree)
	}
	return nil
}

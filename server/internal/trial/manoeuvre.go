package trial

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Manoeuvre is how a robot fared between walls, on its way to a goal with a heading.
type Manoeuvre struct {
	Layout string `json:"layout,omitempty"`
	// YawErrorDeg is between the goal's heading and the robot's true one at the end.
	YawErrorDeg float64 `json:"yaw_error_deg"`
	// Clearance is the least distance from the robot's true outline to a wall.
	Clearance float64 `json:"clearance"`
	// Reversals counts the changes between driving forwards and backwards.
	Reversals int `json:"reversals"`

	forward float64 // the last commanded speed that was not zero
}

// noteManoeuvre updates the figures after a tick, in a world whose goal has a heading.
func (r *run) noteManoeuvre(command body.Command) {
	if r.world.GoalYaw == nil {
		return
	}
	if r.result.Manoeuvre == nil {
		r.result.Manoeuvre = &Manoeuvre{Layout: r.world.Layout, Clearance: math.Inf(1)}
	}
	m := r.result.Manoeuvre
	m.YawErrorDeg = math.Abs(geom.WrapAngle(r.robot.Truth().WorldFromBody.R.Yaw()-*r.world.GoalYaw)) / geom.Degree
	m.Clearance = min(m.Clearance, r.robot.Clearance())
	if m.forward*command.Forward < 0 {
		m.Reversals++
	}
	m.forward = cmp.Or(command.Forward, m.forward)
}

// judgePose requires the robot to end within a distance of its goal, and within some degrees of its heading.
func judgePose(distance, degrees float64) func(Result) string {
	return func(r Result) string {
		if failure := endedWithin(distance, r.GoalError); failure != "" || r.YawErrorDeg <= degrees {
			return failure
		}
		return fmt.Sprintf("it ended %.1f° off its heading", r.YawErrorDeg)
	}
}

// asNarrowDisc makes the doors world's doors, which are 0.8 m wide, 1.2 diameters wide.
func asNarrowDisc(b *body.Body, _ uint64) { b.Footprint, b.Diameter = body.Footprint{}, 0.8/1.2 }

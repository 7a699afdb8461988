// Package stairway finds straight flights of stairs in range data, from below and from above, and locates a robot
// on one.
//
// A flight's frame has its origin at the middle of the first riser's foot. Its x axis is level and leads up the
// flight. Level k is k rises above the lower floor, and riser k leads up to it.
package stairway

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Way is the direction in which a flight is taken.
type Way string

// The two ways.
const (
	Up   Way = "up"
	Down Way = "down"
)

// Flight is a straight flight of equal steps.
type Flight struct {
	ID      int       // lasts for one run; 0 if the flight has not been listed
	Foot    geom.Vec3 // the middle of the first riser's foot
	Heading float64   // up the flight

	Rise, Run, Width float64
	Steps            int // the number of risers

	// FootSeen and TopSeen tell which ends are known. At any other end, the flight goes on out of sight.
	FootSeen, TopSeen bool
	// Taken says that the robot has been through the flight.
	Taken bool
	// Estimated says that no range sensor has measured the steps. The ends then come from odometry, and the
	// number of steps and the width are guesses.
	Estimated bool
}

// Frame returns the pose of the flight's frame.
func (f Flight) Frame() geom.Pose { return geom.Pose{R: geom.FromEuler(0, 0, f.Heading), T: f.Foot} }

// Length returns the level distance from the first riser to the last.
func (f Flight) Length() float64 { return float64(f.Steps-1) * f.Run }

// Height returns how far the top lies above the foot.
func (f Flight) Height() float64 { return float64(f.Steps) * f.Rise }

// Slope returns the angle of the line through the noses.
func (f Flight) Slope() float64 { return math.Atan2(f.Rise, f.Run) }

// Top returns the middle of the last step's nose.
func (f Flight) Top() geom.Vec3 { return f.Frame().Apply(geom.Vec3{X: f.Length(), Z: f.Height()}) }

// Moved returns the flight in another frame, whose z axis is also vertical.
func (f Flight) Moved(newFromOld geom.Pose) Flight {
	f.Foot, f.Heading = newFromOld.Apply(f.Foot), geom.WrapAngle(f.Heading+newFromOld.R.Yaw())
	return f
}

// Entry returns the place on the floor that lies a distance before the flight, and the heading that faces the
// flight from there.
func (f Flight) Entry(way Way, standOff float64) (at geom.Vec3, yaw float64) {
	if way == Down {
		return f.Frame().Apply(geom.Vec3{X: f.Length() + standOff, Z: f.Height()}), geom.WrapAngle(f.Heading + math.Pi)
	}
	return f.Frame().Apply(geom.Vec3{X: -standOff}), f.Heading
}

// Same reports whether two estimates are of one flight, given some drift between them. Either may lack an end.
func (f Flight) Same(g Flight) bool {
	const drift, turn = 0.5, 20 * geom.Degree
	if math.Abs(geom.WrapAngle(f.Heading-g.Heading)) > turn {
		return false
	}
	frame := f.Frame().Inverse()
	foot, top := frame.Apply(g.Foot), frame.Apply(g.Top())
	// What was seen from below and what was seen from above may be far apart on one slope.
	const longest = 6
	from, to := -drift, f.Length()+drift
	if !f.FootSeen && !g.TopSeen {
		from -= longest
	}
	if !f.TopSeen && !g.FootSeen {
		to += longest
	}
	if top.X < from || foot.X > to {
		return false
	}
	nearest := foot
	if !g.FootSeen {
		nearest = top.Sub(geom.Vec3{Z: g.Rise})
	}
	return math.Abs(nearest.Y) < max(drift, f.Width/2) && math.Abs(nearest.Z-nearest.X*f.Rise/f.Run) < drift
}

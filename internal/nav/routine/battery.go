package routine

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// reserve is the charge above its limit with which a robot is to get home. It covers a gauge that reads in
	// whole percents.
	reserve = 0.03
	// caution allows for a way home that is uphill, or longer than it seems.
	caution = 1.5
)

// CheckBattery returns why a robot cannot set out on its battery, if it cannot. The robot holds below the limit.
func CheckBattery(b *sensor.Battery, limit float64) code.Reason {
	if b == nil || !(b.Charge < limit+reserve) {
		return code.Reason{}
	}
	return code.BatteryLow.Becausef("the battery is at %.0f%%, and a routine needs %.0f%%", math.Floor(100*b.Charge), 100*(limit+reserve))
}

// Observe tells the run where the robot is, and its battery if it has one. It reports whether the run has just turned
// back, so as to get home before the charge falls to the limit.
//
// The charge that a metre takes is measured on the run itself, stops included. Two ways home are known: back along the
// robot's track, and on round the rest of the routine. The planner's route is taken to be no longer than either.
func (r *Run) Observe(t sensor.Time, level int, at geom.Vec2, b *sensor.Battery, limit float64) (turnedBack bool) {
	if r.progress.GoingHome {
		return false
	}
	r.trail.add(level, at)
	if b == nil || math.IsNaN(b.Charge) {
		return false
	}
	r.charge = max(r.charge, b.Charge)
	back, onward := Length(r.trail.points)+r.plan.Home.At.Sub(r.trail.points[0]).Norm(), r.onward(level, at)
	// A measurement over a short drive is coarse, so it is stretched to no more than twice that drive.
	way := min(back, onward)
	needed := caution * (r.charge - b.Charge) * way / max(r.trail.driven, way/2, r.trail.spacing)
	if b.Charge >= limit+reserve+needed {
		return false
	}
	why := code.BatteryLow.Becausef("The battery is at %.0f%%, which leaves only enough to get home", math.Floor(100*b.Charge))
	r.goHome(t, why, r.plan.Retrace && back <= onward)
	return true
}

// onward returns the length of the rest of the routine, and from its end to home. Straight lines tell nothing of a way
// across levels, which therefore counts as endless.
func (r *Run) onward(level int, at geom.Vec2) float64 {
	steps := r.remaining()
	if r.plan.Home.Level != level || slices.ContainsFunc(steps, func(s Step) bool { return s.Kind == Flight || s.Kind.Drives() && s.Level != level }) {
		return math.Inf(1)
	}
	if first := steps[0]; first.Kind == Repeat {
		first.Path = first.Path[Nearest(first.Path, at):]
		steps = append([]Step{first}, steps[1:]...)
	}
	length, end := lengthOf(steps, at)
	return length + r.plan.Home.At.Sub(end).Norm()
}

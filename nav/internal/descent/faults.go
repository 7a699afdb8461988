package descent

import (
	"cmp"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// reversingLeeway widens the limits, so that a robot can back out of what stopped it.
const reversingLeeway = 10 * geom.Degree

// movingFault returns a reason to halt the moving robot, or "".
func (d *Descent) movingFault(given body.Command) string {
	const headway, turnTimeout = 0.05, 30 * time.Second
	if given.Forward == 0 || math.Abs(d.at.along-d.progress.along) > headway {
		d.progress.along, d.progress.at = d.at.along, d.time
	}
	switch {
	case d.time.Sub(d.progress.at) > d.cfg.Stall:
		return "the robot is making no progress on the stairs"
	case d.stage == stairs.Reversing:
		return d.attitudeFault(reversingLeeway)
	case (d.stage == stairs.Turning || d.stage == stairs.Looking) && d.since > turnTimeout:
		return "the robot cannot turn to face the flight"
	}
	return d.standingFault()
}

// standingFault returns a reason not to go on downwards that persists while the robot stands still, or "".
func (d *Descent) standingFault() string {
	const blindFor = time.Second
	if d.time.Sub(d.seenAt) > blindFor {
		return "the range sensor does not see the way down"
	}
	if d.flight == nil {
		return d.landingFault()
	}
	return cmp.Or(d.attitudeFault(0), d.flightFault())
}

// landingFault returns a reason not to go nearer to an edge that is not proved, or "".
func (d *Descent) landingFault() string {
	const stopping, lostFor = 0.1, 2 * time.Second
	switch {
	case math.Hypot(d.roll, d.pitch) > tippedPitch:
		return "the floor before the edge is not level"
	case d.arrived || d.backing:
	case d.known == nil && d.time.Sub(d.proof.outlook.Time) > lostFor:
		return "the edge is no longer in view"
	case d.command.Forward > 0 || d.stage == stairs.Halted:
		if d.obstruction < d.cfg.Body.Extent(geom.Vec2{X: 1})+stopping {
			return "the floor between the robot and the edge is not clear"
		}
	}
	return ""
}

// flightFault returns what is wrong with the flight ahead, or with the robot's place on it, or "".
func (d *Descent) flightFault() string {
	const stopping, gap = 0.35, 0.03
	f, b := d.flight, d.cfg.Body
	front := d.at.along + b.Circumscribed()
	// A robot that is about to stop on the lower floor needs no more room than that.
	needed := front + stopping
	if f.FootSeen {
		needed = min(needed, f.Length()+2*b.Circumscribed()+stopping)
	}
	switch {
	case d.missingAt < needed+stopping:
		return "the flight breaks off ahead, above a drop"
	case d.blockedAt < needed:
		return "something stands in the way on the stairs"
	case !f.FootSeen && needed > f.Length()+f.Run:
		return "no further step can be seen"
	case !f.Estimated && d.OnFlight() && d.at.along < f.Length() && math.Abs(d.at.aside) > (f.Width-LaneWidth(b))/2-gap:
		return "the robot has come too close to the side of the flight"
	case d.level() && !d.dropped() && d.at.along > b.Diameter:
		return "the floor goes on where the flight should begin"
	case !d.level() && f.FootSeen && d.at.along > f.Length()+1.5*b.Diameter:
		return "the flight goes on where the lower floor should be"
	}
	return ""
}

// attitudeFault says which of the roll, heading error and slope is over its limit, or returns "".
func (d *Descent) attitudeFault(leeway float64) string {
	const dips = 5 * geom.Degree // a robot dips onto each step, which adds to its mean slope
	course := d.course()
	if !d.OnFlight() {
		course = 0
	}
	return stairs.AttitudeFault(d.cfg, d.roll, course, math.Abs(d.slope)-dips, leeway)
}

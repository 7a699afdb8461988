package descent

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/steer"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// sequence is how far a descent has got.
type sequence struct {
	stage   stairs.Stage
	next    stairs.Stage // the stage that was halted
	cause   string       // of the halt
	refusal error        // why the drop is no flight for this robot, once that is settled
	time    sensor.Time
	since   time.Duration // in this stage

	start   float64 // where the robot began, beyond the edge
	arrived bool    // at the viewpoint
	// A robot that is too far from the middle backs away and comes in again.
	backing bool
	passes  int
	turned  bool // it has its back to the flight, or is turning so
	// baseHeight is that of the base above the upper floor.
	baseHeight float64

	progress struct {
		along float64
		at    sensor.Time
	}
}

func (d *Descent) enter(stage stairs.Stage) {
	if d.stage == stairs.Halted || d.stage == stairs.Turning {
		d.heading = steer.Heading{}
	}
	d.stage, d.since, d.due = stage, 0, d.time
	d.progress.along, d.progress.at = d.at.along, d.time
}

func (d *Descent) moving() bool { return d.stage != stairs.Halted && !d.Done() }

// Done reports whether the robot has reached the foot, or is back on the upper floor.
func (d *Descent) Done() bool { return d.stage == stairs.AtBottom || d.stage == stairs.OnTop }

// OnFlight holds from when the robot may overhang the edge until it is clear of the flight.
func (d *Descent) OnFlight() bool {
	if d.flight == nil || d.Done() {
		return false
	}
	reach := d.cfg.Body.Circumscribed()
	beside := math.Abs(d.at.aside) > d.flight.Width/2+reach && !d.dropped()
	return !beside && (d.at.along > -reach || d.at.along > -2*reach && !d.level())
}

// Refused reports whether the descent has halted because the drop is no flight that the robot may take.
func (d *Descent) Refused() bool { return d.stage == stairs.Halted && d.refusal != nil }

// Turning reports whether the robot turns round on the landing, where only the map knows what is behind it.
func (d *Descent) Turning() bool { return d.stage == stairs.Turning && d.turned }

// Below reports whether the robot stands level on a lower floor, and clear of the flight.
func (d *Descent) Below() bool {
	const margin, least = 0.2, 0.25
	if d.flight == nil || !d.level() || !d.dropped() {
		return false
	}
	// A robot comes level as its tail leaves the last step, so the distance since then bounds what the pose says.
	gone, reach := d.distance-d.distanceAtTilt, d.cfg.Body.Circumscribed()
	return gone > least && d.at.along > d.flight.Length()+reach+margin || gone > least+reach
}

func (d *Descent) dropped() bool { return d.at.height < d.baseHeight-1.5*d.flight.Rise }

func (d *Descent) toViewpoint() float64 {
	return -d.at.along - viewpoint(d.cfg.Body, d.proof.outlook.eye)
}

// advance goes on to the next stage when this one is done.
func (d *Descent) advance() {
	const margin, turningRoom = 0.2, 0.5
	tipped := math.Abs(d.pitch) > tippedPitch
	switch {
	case d.stage == stairs.Looking:
		d.look()
	case d.stage == stairs.Turning && !d.turned:
		// A turn on the spot may skid, so the robot first backs away over the floor that it has come by.
		d.turned = d.at.along < max(d.start, -d.cfg.Body.Circumscribed()-turningRoom)
	case d.stage == stairs.Turning && d.square():
		d.enter(stairs.Approaching)
	case (d.stage == stairs.Approaching || d.stage == stairs.Clearing) && tipped:
		d.enter(stairs.Descending)
	case (d.stage == stairs.Approaching || d.stage == stairs.Descending) && d.level() && d.dropped():
		d.enter(stairs.Clearing)
	case d.stage == stairs.Clearing && d.Below():
		d.enter(stairs.AtBottom)
	case d.stage == stairs.Reversing && d.level() && d.at.along < -d.cfg.Body.Circumscribed()-margin:
		d.enter(stairs.OnTop)
	}
}

func (d *Descent) square() bool {
	return math.Abs(d.course()) < squareTolerance && math.Abs(d.rate.Z) < squareTolerance
}

// look brings the robot to the viewpoint, square and in the middle, and waits there for the proof.
func (d *Descent) look() {
	const patience, backOff, leastBackOff, mostPasses = 4 * time.Second, 0.5, 0.15, 5
	left := d.toViewpoint()
	switch {
	case d.backing:
		if d.backing = left < backOff && d.at.along > d.start; !d.backing && d.refusal != nil {
			d.Halt(d.refusal.Error())
		}
		return
	case !d.arrived:
		d.arrived, d.since = left < arrival/4, 0
		return
	case !d.square():
		return
	}
	flight, err := d.proved(d.since > patience/2)
	switch {
	case err != nil && d.since > patience:
		// The map lets no robot turn this near to a drop, so it backs away before it holds.
		d.refusal, d.backing, d.arrived = err, true, false
	case err != nil:
	case math.Abs(d.at.aside) <= d.leeway(flight.Width):
		d.flight, d.baseHeight = &flight, d.at.height
		if d.enter(stairs.Approaching); d.cfg.Body.Stairs.Backwards {
			d.enter(stairs.Turning)
		}
	case d.passes < mostPasses && d.at.along-d.start > leastBackOff:
		d.backing, d.arrived, d.passes = true, false, d.passes+1
	default:
		d.Halt(fmt.Sprintf("the robot stands %.2f m from the middle of the flight, and has no room to correct that: start further back", math.Abs(d.at.aside)))
	}
}

// proved returns the flight if there is proof of it. A known flight is measured afresh if it can be, and is
// only taken on trust when the robot has waited for that in vain.
func (d *Descent) proved(waited bool) (stairway.Sighting, error) {
	const otherRise = 0.03
	err := d.proof.verdict(d.cfg.Body)
	measured := d.proof.flight
	switch {
	case d.known == nil && err != nil, errors.Is(err, stairway.ErrLedge):
		return stairway.Sighting{}, err
	case d.known == nil, d.known.Estimated && err == nil:
		return *measured, nil
	case measured != nil && !d.known.Estimated && math.Abs(measured.Rise-d.known.Rise) > otherRise:
		return stairway.Sighting{}, errors.New("the steps in view are not those of the flight that the robot knows here")
	case err != nil && !waited:
		return stairway.Sighting{}, err
	}
	// The known flight is put where its edge is seen.
	f := *d.known
	f.Heading = geom.WrapAngle(d.outward + math.Pi)
	f.Foot = f.Foot.Add(d.top.Sub(f.Top()))
	return stairway.Sighting{Flight: f}, nil
}

// leeway returns how far from the middle of a flight the robot may be as it sets off.
func (d *Descent) leeway(width float64) float64 {
	const least, most, margin = 0.08, 0.25, 0.2
	b := d.cfg.Body
	room := (width-LaneWidth(b))/2 - margin
	if b.Stairs.Backwards { // it may have to turn between the flight's walls
		room = width/2 - b.Circumscribed() - margin/4
	}
	return max(least, min(most, room))
}

// Halt stops the descent until it is resumed or reversed. Only the first cause is kept.
func (d *Descent) Halt(cause string) {
	if d.moving() {
		if d.backing { // it was stopped for another cause as it backed away
			d.refusal = nil
		}
		d.next, d.cause = d.stage, cause
		d.enter(stairs.Halted)
	}
}

// Resume continues a halted descent downwards, or returns the reason why it cannot.
func (d *Descent) Resume() error {
	if d.stage != stairs.Halted {
		return nil
	}
	if cause := d.standingFault(); cause != "" {
		return errors.New(cause)
	}
	if d.next == stairs.Reversing {
		d.next = stairs.Approaching
	}
	d.cause, d.refusal, d.passes = "", nil, 0
	d.enter(d.next)
	return nil
}

// Reverse takes a halted robot back up to the floor that it came from.
func (d *Descent) Reverse() error {
	if err := d.checkReverse(); err != nil {
		return err
	}
	d.cause = ""
	d.enter(stairs.Reversing)
	return nil
}

// GoOn continues a halted descent in the direction that it was going, down or up.
func (d *Descent) GoOn() error {
	if d.stage == stairs.Halted && d.next == stairs.Reversing {
		return d.Reverse()
	}
	return d.Resume()
}

func (d *Descent) checkReverse() error {
	switch {
	case d.stage != stairs.Halted:
		return errors.New("only a descent that has been stopped can be reversed")
	case !d.OnFlight():
		return errors.New("the robot is not on the flight")
	case d.level() && d.dropped():
		return errors.New("the robot is on the lower floor: resume, or drive it clear by hand")
	}
	if cause := d.attitudeFault(reversingLeeway); cause != "" {
		return errors.New(cause)
	}
	return nil
}

func (d *Descent) phase() stairs.Phase {
	switch d.stage {
	case stairs.Looking, stairs.Turning:
		return stairs.PhaseAlign
	case stairs.Approaching:
		return stairs.PhaseApproach
	case stairs.Descending, stairs.Clearing:
		return stairs.PhaseDescend
	case stairs.AtBottom:
		return stairs.PhaseBottom
	}
	return stairs.PhaseAborted
}

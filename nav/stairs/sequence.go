package stairs

import (
	"errors"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Stage is a step of the sequence of section V.
type Stage string

// The stages. Halted and Reversing are for an aborted climb.
const (
	Resting     Stage = "resting"
	Aligning    Stage = "aligning"
	Approaching Stage = "approaching"
	Climbing    Stage = "climbing"
	Clearing    Stage = "clearing" // of the top edge
	OnTop       Stage = "on_top"
	Halted      Stage = "halted"
	Reversing   Stage = "reversing"
	AtFoot      Stage = "at_foot"
)

// The stages that only a descent has. It also has Approaching, Clearing, Halted and Reversing, which ends OnTop.
const (
	Looking    Stage = "looking" // over the edge, for proof of the flight
	Turning    Stage = "turning" // to go down backwards
	Descending Stage = "descending"
	AtBottom   Stage = "at_bottom"
)

const (
	alignTolerance = 5 * geom.Degree
	onFlightPitch  = 12 * geom.Degree
	// The robot is at the top once its pitch has been under levelPitch for levelTime.
	levelPitch, levelTime = 5 * geom.Degree, 100 * time.Millisecond
	// settleTime is how long after the first step the robot's pitch takes to match the flight's slope.
	settleTime = 2 * time.Second
	// maxFlightLength limits how far a robot that began on the flight may reverse.
	maxFlightLength = 10.0
)

// sequence is how far a climb has got.
type sequence struct {
	stage Stage
	next  Stage  // the stage to enter after a rest or a halt
	cause string // of the halt
	time  sensor.Time
	since time.Duration // in this stage

	onFlight bool
	tilted   sensor.Time // when the robot last was not level
	backed   bool        // its last move on the slope was downwards
	// distance is the total distance commanded. The other fields are its values at the start of the stage, when
	// an edge was last in view, and when the robot was last tilted.
	distance, distanceAtStart, distanceAtEdge, distanceAtTilt float64
	climbed                                                   float64 // an upper bound on the distance back to the foot
}

func (c *Climb) enter(stage Stage) {
	if c.stage == Climbing {
		c.climbed += c.distance - c.distanceAtStart
	}
	c.stage, c.since, c.distanceAtStart, c.distanceAtEdge, c.due = stage, 0, c.distance, c.distance, c.time
	c.tracker.progressAt = c.time
}

func (c *Climb) moving() bool {
	return c.stage != Resting && c.stage != Halted && c.stage != OnTop && c.stage != AtFoot
}

func (c *Climb) level() bool { return math.Abs(c.pitch()) < levelPitch }

// advance goes on to the next stage when this one is done.
func (c *Climb) advance() {
	if !c.level() {
		c.tilted, c.distanceAtTilt = c.time, c.distance
	}
	level := c.time.Sub(c.tilted) >= levelTime
	cleared := level && c.distance-c.distanceAtTilt >= c.cfg.Clear
	switch {
	case c.stage == Resting:
		c.finishRest()
	case c.stage == Aligning && math.Abs(c.attitude().Yaw()) < alignTolerance && math.Abs(c.filter.Rate().Z) < alignTolerance:
		c.enter(Approaching)
	case c.stage == Approaching && c.pitch() > onFlightPitch && c.slope > onFlightPitch:
		c.onFlight = true
		c.enter(Climbing)
	case c.stage == Climbing && level:
		c.enter(Clearing)
	case c.stage == Clearing && c.slope > onFlightPitch && c.pitch() > c.slope: // it was a long tread
		c.enter(Climbing)
	case c.stage == Clearing && cleared:
		c.onFlight = false
		c.enter(OnTop)
	case c.stage == Reversing && cleared:
		c.onFlight = false
		c.enter(AtFoot)
	}
}

// finishRest restarts the filter once the gyro's bias is known. The heading comes from the image, or from the
// gyro if the image shows no flight.
func (c *Climb) finishRest() {
	if c.stationary.duration() < c.cfg.Rest {
		if c.since > 4*c.cfg.Rest {
			c.Halt("the robot does not stand still, so the gyro's bias cannot be measured")
		}
		return
	}
	level, yaw := c.stationary.level(c.attitude()), c.attitude().Yaw()
	flight, err := Recognise(c.view.Sight, c.mounts.tilt(level))
	if err == nil && c.time.Sub(c.view.Time) < c.cfg.Lost {
		yaw = c.mounts.stairsFromBody(flight).Yaw()
	} else if !c.onFlight && c.next != Reversing {
		if c.stationary.duration() > c.cfg.Rest+2*c.cfg.Lost { // one poor picture proves nothing
			c.Halt("the flight is no longer in view")
		}
		return
	}
	c.filter = c.stationary.newFilter(geom.FromEuler(0, 0, yaw).Mul(level))
	c.heading.Preload(c.model(), yaw)
	c.enter(c.next)
}

// Halt stops the climb until it is resumed or reversed. Only the first cause is kept.
func (c *Climb) Halt(cause string) {
	if c.stage == Halted || c.Done() {
		return
	}
	if c.stage != Resting {
		c.next = c.stage
	}
	c.cause = cause
	c.enter(Halted)
}

// Resume continues a halted climb upwards after a new rest, or returns the reason why it cannot.
func (c *Climb) Resume() error {
	if c.stage != Halted {
		return nil
	}
	if cause := c.standingFault(); cause != "" {
		return errors.New(cause)
	}
	switch {
	case !c.onFlight && c.next != Approaching:
		c.next = Aligning
	case c.backed && c.level(): // at the foot, which a climb would take for the top
		c.next = Approaching
	case c.next == Reversing:
		c.next = Climbing
	}
	c.restart()
	return nil
}

// Reverse backs a halted robot straight down to the foot of the flight, after a
// new rest.
func (c *Climb) Reverse() error {
	if err := c.checkReverse(); err != nil {
		return err
	}
	c.next, c.distanceAtTilt = Reversing, c.distance
	c.restart()
	return nil
}

// GoOn continues a halted climb in the direction that it was going, up or down.
func (c *Climb) GoOn() error {
	if c.stage == Halted && c.next == Reversing {
		return c.Reverse()
	}
	return c.Resume()
}

func (c *Climb) checkReverse() error {
	switch {
	case c.stage != Halted:
		return errors.New("only a climb that has been stopped can be reversed")
	case c.next == Clearing || c.next == Climbing && c.level() && !c.backed:
		return errors.New("the robot is on the landing: resume, to clear the edge")
	case !c.onFlight && c.pitch() < levelPitch:
		return errors.New("the robot is not on the flight")
	}
	if cause := c.attitudeFault(reversingLeeway); cause != "" {
		return errors.New(cause)
	}
	return nil
}

func (c *Climb) restart() {
	c.stationary, c.cause = stationaryWindow{}, ""
	c.enter(Resting)
}

// Done reports whether the robot has reached the top, or is back at the foot.
func (c *Climb) Done() bool { return c.stage == OnTop || c.stage == AtFoot }

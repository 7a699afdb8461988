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

// The stages. Halted and Reversing are the ways out of the others.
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

const (
	aligned       = 5 * geom.Degree
	onFlightPitch = 12 * geom.Degree
	// The top is a pitch under levelPitch for levelTime.
	levelPitch, levelTime = 5 * geom.Degree, 100 * time.Millisecond
	// settling is how long after the first step the pitch is the flight's.
	settling = 2 * time.Second
	// longestFlight bounds the way down of a robot that began on the flight.
	longestFlight = 10.0
)

// sequence is how far a climb has got.
type sequence struct {
	stage Stage
	next  Stage  // to take up after a rest or a halt
	cause string // of the halt
	time  sensor.Time
	since time.Duration // in this stage

	onFlight bool
	tilted   sensor.Time // when the robot last was not level
	backed   bool        // its last move on the slope was downwards
	// way is the distance commanded. The rest are its readings: at the start of
	// the stage, when an edge was last in view, and when the robot was last tilted.
	way, wayAtStart, wayAtSight, wayAtTilt float64
	climbed                                float64 // the way back to the foot, at most
}

func (c *Climb) enter(stage Stage) {
	if c.stage == Climbing {
		c.climbed += c.way - c.wayAtStart
	}
	c.stage, c.since, c.wayAtStart, c.wayAtSight, c.due = stage, 0, c.way, c.way, c.time
	c.watch.moved = c.time
}

func (c *Climb) moving() bool {
	return c.stage != Resting && c.stage != Halted && c.stage != OnTop && c.stage != AtFoot
}

func (c *Climb) level() bool { return math.Abs(c.pitch()) < levelPitch }

// advance goes on to the next stage when this one is done.
func (c *Climb) advance() {
	if !c.level() {
		c.tilted, c.wayAtTilt = c.time, c.way
	}
	level := c.time.Sub(c.tilted) >= levelTime
	cleared := level && c.way-c.wayAtTilt >= c.cfg.Clear
	switch {
	case c.stage == Resting:
		c.finishRest()
	case c.stage == Aligning && math.Abs(c.attitude().Yaw()) < aligned && math.Abs(c.filter.Rate().Z) < aligned:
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

// finishRest starts the filter anew once the bias is known. The heading is the
// picture's, or where that shows no flight, the one that the gyro has kept.
func (c *Climb) finishRest() {
	if c.rest.lasted() < c.cfg.Rest {
		if c.since > 4*c.cfg.Rest {
			c.Halt("the robot does not stand still, so the gyro's bias cannot be measured")
		}
		return
	}
	level, yaw := c.rest.level(c.attitude()), c.attitude().Yaw()
	flight, err := Recognise(c.view.Sight, c.mounts.tilt(level))
	if err == nil && c.time.Sub(c.view.Time) < c.cfg.Lost {
		yaw = c.mounts.stairsFromBody(flight).Yaw()
	} else if !c.onFlight && c.next != Reversing {
		if c.rest.lasted() > c.cfg.Rest+2*c.cfg.Lost { // one poor picture proves nothing
			c.Halt("the flight is no longer in view")
		}
		return
	}
	c.filter = c.rest.filter(geom.FromEuler(0, 0, yaw).Mul(level))
	c.heading.Settle(c.model(), yaw)
	c.enter(c.next)
}

// Halt stops the climb until it is resumed or reversed. The first cause stands.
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

// Resume takes a halted climb on upwards after a new rest, or tells what stands
// against that.
func (c *Climb) Resume() error {
	if c.stage != Halted {
		return nil
	}
	if cause := c.obstacle(); cause != "" {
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
	if err := c.irreversible(); err != nil {
		return err
	}
	c.next, c.wayAtTilt = Reversing, c.way
	c.restart()
	return nil
}

// GoOn takes a halted climb on the way that it was going, up or down.
func (c *Climb) GoOn() error {
	if c.stage == Halted && c.next == Reversing {
		return c.Reverse()
	}
	return c.Resume()
}

func (c *Climb) irreversible() error {
	switch {
	case c.stage != Halted:
		return errors.New("only a climb that has been stopped can be reversed")
	case c.next == Clearing || c.next == Climbing && c.level() && !c.backed:
		return errors.New("the robot is on the landing, and Cairn does not descend: resume, to clear the edge")
	case !c.onFlight && c.pitch() < levelPitch:
		return errors.New("the robot is not on the flight")
	}
	if cause := c.posture(reversingLeeway); cause != "" {
		return errors.New(cause)
	}
	return nil
}

func (c *Climb) restart() {
	c.rest, c.cause = rest{}, ""
	c.enter(Resting)
}

// Done reports whether the robot has reached the top, or is back at the foot.
func (c *Climb) Done() bool { return c.stage == OnTop || c.stage == AtFoot }

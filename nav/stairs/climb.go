package stairs

import (
	"errors"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/steer"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs/internal/attitude"
)

// Climb is the state machine for one ascent. Feed it IMU samples and each image's lines as they arrive, and ask
// it for commands. It is not safe for concurrent use.
type Climb struct {
	cfg    Config
	mounts Mounts

	stationary      stationaryWindow
	initialAttitude geom.Quat        // stairsFromBody, until the filter starts
	filter          *attitude.Filter // nil until the first rest is over
	slope           float64          // the pitch, nose up, smoothed over a few steps
	view            View
	size            *Size
	ratio           distanceRatio
	tracker         edgeTracker

	sequence
	centring  steer.Centring
	heading   steer.Heading
	reference float64
	command   body.Command
	due       sensor.Time // the time of the controller's next step
}

// View is an image's lines, with a mark on each that was accepted as a step's edge.
type View struct {
	Sight
	Accepted []bool
}

// Edges returns how many lines were accepted.
func (v View) Edges() int { return countTrue(v.Accepted) }

// New begins a climb, at rest, of the flight that Survey has found.
func New(cfg Config, mounts Mounts, look Look) *Climb {
	c := &Climb{cfg: cfg, mounts: mounts, initialAttitude: look.stairsFromBody, view: look.View, size: look.Size}
	c.slope = c.pitch()
	c.sequence = sequence{stage: Resting, next: Aligning}
	if c.slope > onFlightPitch {
		c.next, c.onFlight, c.climbed = Climbing, true, maxFlightLength
	}
	return c
}

// AddIMU takes in a sample.
func (c *Climb) AddIMU(sample sensor.IMU) {
	if !(sample.Gyro.Norm()+sample.Accel.Norm() < math.Inf(1)) {
		return
	}
	bodyFromIMU := c.mounts.IMU.BodyFromIMU.R
	gyro := bodyFromIMU.Apply(sample.Gyro)
	if c.stage == Resting {
		c.stationary.add(sample.Time, gyro, bodyFromIMU.Apply(sample.Accel))
	}
	if c.filter != nil {
		c.filter.AddGyro(sample.Time, gyro)
	}
}

// AddSight takes in a picture's lines.
func (c *Climb) AddSight(s Sight) {
	if c.filter == nil {
		_, parallel := commonDirection(s.Lines)
		c.view = View{s, parallel}
		return
	}
	accepted, stairsFromCamera, ok := c.filter.AddLines(s.Time, c.mounts.Camera.BodyFromCamera.R, s.Lines)
	if !ok {
		return
	}
	c.view = View{s, accepted}
	// Noise gives short lines, and the gate lets a few of them through. Lines above the direction of travel
	// help with the attitude, but are not part of the flight. Both kinds are dropped here.
	const minLength = 0.1
	edges := slices.DeleteFunc(edgesOf(selectLines(s.Lines, accepted), stairsFromCamera), func(e edge) bool {
		return e.Length < minLength || c.stage == Climbing && c.since > settleTime && e.elevation > c.slope
	})
	c.ratio.add(edges)
	c.tracker.add(s.Time, edges)
}

// Command returns the command for time t. given is the command that the robot was last sent, which may be
// slower than the one requested.
func (c *Climb) Command(t sensor.Time, given body.Command) body.Command {
	const smoothing = 0.5 // seconds
	if c.time == 0 {
		c.time = t
	}
	dt := max(0, t.Sub(c.time))
	c.time, c.since, c.distance = t, c.since+dt, c.distance+math.Abs(given.Forward)*dt.Seconds()
	c.slope += (c.pitch() - c.slope) * min(1, dt.Seconds()/smoothing)
	if given.Forward != 0 && !c.level() {
		c.backed = given.Forward < 0
	}
	if c.moving() {
		if cause := c.movingFault(); cause != "" {
			c.Halt(cause)
		}
	}
	c.advance()
	if !c.moving() {
		c.command = body.Command{}
	} else if t >= c.due {
		c.due = max(c.due, t.Add(-steer.Period/2)).Add(steer.Period)
		c.command = c.steer()
	}
	return c.command
}

func (c *Climb) steer() body.Command {
	b := c.cfg.Body
	command := body.Command{Forward: min(b.Stairs.Speed, b.Limits.Speed), Flippers: body.FlippersExtended}
	if c.view.Dark {
		command.Forward *= c.cfg.DarkSpeed
	}
	c.reference = 0
	switch c.stage {
	case Aligning:
		command.Forward, command.Flippers = 0, body.FlippersRaised
	case Approaching:
		c.reference, command.Flippers = c.centring.Reference(c.leftShare()), body.FlippersRaised
	case Climbing:
		c.reference = c.centring.Reference(c.leftShare())
	case Reversing:
		command.Forward /= -2
	}
	if !b.Stairs.Flippers {
		command.Flippers = body.FlippersAsTheyAre
	}
	command.Turn = c.heading.Turn(c.model(), c.reference, c.attitude().Yaw(), c.filter.Rate().Z, b.Limits.TurnRate)
	return command
}

func (c *Climb) model() steer.Model {
	const minLag = 0.02 // a base that answers sooner is as good as instant
	s := c.cfg.Body.Stairs
	return steer.Model{Kv: 1 / max(s.Lag, minLag), Kg: s.Tipping * math.Sin(c.slope)}
}

func (c *Climb) attitude() geom.Quat {
	if c.filter == nil {
		return c.initialAttitude
	}
	return c.filter.State().StairsFromBody
}

// pitch is positive with the nose up.
func (c *Climb) pitch() float64 {
	_, pitch, _ := c.attitude().Euler()
	return -pitch
}

// leftShare returns dL / (dL + dR) for the robot's middle, or NaN.
func (c *Climb) leftShare() float64 {
	const typicalWidth = 1.3
	if c.edgesLost() {
		return math.NaN()
	}
	return c.ratio.share(c.view.Dark) + c.mounts.Camera.BodyFromCamera.T.Y/typicalWidth
}

// Look returns the newest lines, and the flight's size as measured at the start. Its Refusal is set if the
// climb halted before the flight, and so must begin again.
func (c *Climb) Look() Look {
	look := Look{View: c.view, Heading: c.attitude().Yaw(), LeftShare: c.leftShare(), Size: c.size}
	if c.stage == Halted && !c.onFlight {
		look.Refusal = errors.New(c.cause)
	}
	return look
}

// OnFlight holds from the first step until the robot is clear of the flight.
func (c *Climb) OnFlight() bool { return c.onFlight }

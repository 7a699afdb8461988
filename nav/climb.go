package nav

import (
	"cmp"
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
	"github.com/cairn-nav/cairn/nav/terrain"
)

var errOnStairs = code.OnStairs.Errorf("the robot is on the stairs: resume the climb, or reverse down")

// stairClimb is the behaviour that climbs a flight of stairs.
type stairClimb struct {
	environment
	detector *stairDetector
	running  bool
	// ascent is the last climb. It is kept after an abort, since the robot may still be on the flight. It is
	// nil once the robot has other work.
	ascent  *ascent
	reached *passage // a new level that afterCycle has yet to report
}

// ascent is the climb of one flight.
type ascent struct {
	*stairs.Climb
	lastCommand body.Command
	reckoning   deadReckoning
	foot        geom.Vec3           // where the climb began
	top         terrain.DropOffEdge // just behind the last place where the robot was tilted
	announced   *stairs.Stage
}

func (a *ascent) flight(s snapshot) *passage {
	const usualRise = 0.16
	height, along := s.worldFromBody.T.Z-a.foot.Z, a.top.At.Sub(a.foot.XY())
	steps := max(2, math.Round(height/usualRise))
	return &passage{way: stairway.Up, flight: stairway.Flight{
		Foot: a.foot, Heading: along.Angle(), Steps: int(steps), Rise: height / steps, Run: along.Norm() / (steps - 1), Width: s.cfg.Body.Stairs.Width,
		FootSeen: true, TopSeen: true, Taken: true, Estimated: true,
	}}
}

// entry returns where the robot should stand, facing a flight, before it is ordered to take it.
func (c *stairClimb) entry(f stairway.Flight, way stairway.Way) (at geom.Vec2, yaw float64) {
	const room = 0.6
	place, yaw := f.Entry(way, c.cfg.Body.Circumscribed()+room)
	return place.XY(), yaw
}

// take begins a flight for another behaviour, which then delegates to this one.
func (c *stairClimb) take(s snapshot, f stairway.Flight, way stairway.Way) error {
	if c.detector.unsupported != nil {
		return c.detector.unsupported
	}
	if way == stairway.Down {
		return code.FlightRefused.Errorf("this robot does not descend")
	}
	look := stairs.Expect(f.Frame().R.Inverse().Mul(s.worldFromBody.R))
	c.running, c.ascent = true, &ascent{Climb: stairs.New(c.cfg.Stairs, c.detector.mounts, look), foot: f.Foot}
	c.announceStage()
	return nil
}

func newStairClimb(env environment) *stairClimb {
	return &stairClimb{environment: env, detector: newStairDetector(env.cfg)}
}

// ClimbStairs starts up the flight that LookAtStairs has found. If the robot is already on the flight,
// ClimbStairs resumes the stopped climb and ignores look.
func (n *Navigator) ClimbStairs(look stairs.Look) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	c := n.behaviours.climb
	if err := cmp.Or(c.detector.unsupported, n.checkArmed()); err != nil {
		return err
	}
	if c.onFlight() || c.running && c.ascent.Status().Stage != stairs.Halted {
		return n.continueClimb(c.ascent.Resume)
	}
	if look.Refusal != nil {
		return code.FlightRefused.Wrap(look.Refusal)
	}
	n.begin(c, func() {
		c.running, c.ascent = true, &ascent{Climb: stairs.New(n.cfg.Stairs, c.detector.mounts, look), foot: n.snapshot().worldFromBody.T}
		c.announceStage()
	})
	return nil
}

// ReverseStairs backs a robot whose climb has been stopped straight down to the
// foot of the flight.
func (n *Navigator) ReverseStairs() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkArmed(); err != nil {
		return err
	}
	a := n.behaviours.climb.ascent
	if a == nil {
		return code.NotOnStairs.Errorf("the robot is not on the flight")
	}
	return n.continueClimb(a.Reverse)
}

// continueClimb continues the last climb. If a hold cannot be ended, the next control cycle halts the climb
// again.
func (n *Navigator) continueClimb(restart func() error) error {
	c := n.behaviours.climb
	if !c.running {
		n.finish(false)
	}
	if err := restart(); err != nil {
		return code.ClimbHalted.Wrap(err)
	}
	if !c.running { // or else it may be running for another behaviour
		n.executive.switchTo(c)
	}
	c.running = true
	return n.release()
}

func (c *stairClimb) onFlight() bool { return c.ascent != nil && c.ascent.OnFlight() }

// underWay reports whether the robot is on a flight, or is starting up one.
func (c *stairClimb) underWay() bool { return c.running || c.onFlight() }

func (*stairClimb) mode() Mode { return ModeStairs }

func (c *stairClimb) propose(s snapshot) (safety.Proposal, bool) {
	a := c.ascent
	p := safety.Proposal{Command: a.Command(s.time, a.lastCommand), Unmapped: true}
	status := a.Status()
	p.Fail(code.ClimbHalted.Because(status.Cause))
	if c.announceStage(); status.Stage == stairs.OnTop {
		c.reached = a.flight(s)
	}
	return p, a.Done()
}

func (c *stairClimb) end(bool) {
	if c.running = false; c.ascent != nil {
		c.ascent.Halt("the climb was aborted")
		c.announceStage()
	}
}

func (c *stairClimb) resume() error { return code.ClimbHalted.Wrap(c.ascent.GoOn()) }

// declareNeeds also pauses the sensors' cross-check. On a flight the tracks slip and visual odometry fails, and
// the climb uses neither.
func (c *stairClimb) declareNeeds(n *needs) {
	if c.underWay() {
		n.offMap, n.pauseMapping, n.headAtRest, n.refusal = true, c.onFlight(), c.running, errOnStairs
	}
}

func (c *stairClimb) observeIMU(sample sensor.IMU) {
	if c.ascent != nil {
		c.ascent.AddIMU(sample)
	}
}

// afterCycle gives the last climb the command that was really sent, and any hold. It dead-reckons while there
// is no odometry. It forgets the climb once the robot has other work, or has been driven off the flight by
// Cairn or by its own joystick.
func (c *stairClimb) afterCycle(s snapshot) (r requests) {
	r.newLevel, c.reached = c.reached, nil
	a := c.ascent
	if a == nil {
		return r
	}
	const flat = 5 * geom.Degree
	_, pitch, yaw := s.worldFromBody.R.Euler()
	if math.Abs(pitch) > flat {
		// A robot tips as its middle passes the edge, and has gone a little
		// further by the time that it is level.
		back := geom.Heading(yaw).Scale(-1)
		a.top = terrain.DropOffEdge{At: s.position().Add(back.Scale(s.cfg.Body.Diameter / 10)), Outward: back}
	}
	if s.odometryAge > failoverAfter && c.underWay() {
		r.odometry = a.reckoning.add(s.time, a.lastCommand.Forward, -pitch, s.cfg.Body.Stairs.Slip)
	}
	if s.hold != "" {
		a.Halt(s.hold)
	}
	if !c.running {
		a.Command(s.time, a.lastCommand) // which keeps the climb's clock running
	}
	c.announceStage()
	switch a.lastCommand = s.command; {
	case c.running && a.Status().Stage != stairs.Halted:
	case !a.OnFlight():
		if s.busy && !c.running {
			c.ascent = nil
		}
	case math.Abs(pitch) <= flat && a.top.At.Sub(s.position()).Norm() > s.cfg.Stairs.Clear:
		if s.worldFromBody.T.Z-a.foot.Z > 2*s.cfg.Body.Stairs.Rise {
			r.newLevel = a.flight(s)
		}
		r.giveUp, c.ascent = true, nil
	}
	return r
}

// announceStage emits an event for each new stage of the climb. The cause of a halt is in the hold's event.
func (c *stairClimb) announceStage() {
	a := c.ascent
	status := a.Status()
	if a.announced != nil && *a.announced == status.Stage {
		return
	}
	a.announced = new(status.Stage)
	switch status.Stage {
	case stairs.Resting:
		where := "before the stairs"
		if status.OnFlight {
			where = "on the flight"
		}
		c.events.emit("stairs", code.ClimbResting, "Standing still "+where+", to learn the gyro's bias")
	case stairs.Aligning:
		c.events.emit("stairs", code.ClimbAligning, "Turning to face the flight")
	case stairs.Approaching:
		c.events.emit("stairs", code.ClimbApproaching, "Approaching the first step")
	case stairs.Climbing:
		c.events.emit("stairs", code.ClimbClimbing, "Climbing")
	case stairs.OnTop:
		c.events.emit("reached", code.ClimbFinished, "At the top of the stairs, on a new level")
	case stairs.Halted:
		c.events.emit("stairs", code.ClimbHalted, "The climb has stopped")
	case stairs.Reversing:
		c.events.emit("stairs", code.ClimbReversing, "Reversing down the flight")
	case stairs.AtFoot:
		c.events.emit("stairs", code.ClimbAtFoot, "Back at the foot of the stairs")
	}
}

func (c *stairClimb) wayOut() *WayOut {
	if c.onFlight() {
		return advise("resume the climb, or reverse down the flight", RemedyResume, RemedyReverseStairs)
	}
	return advise("resume the climb, or drive by hand to face the flight", RemedyResume, RemedyOverride)
}

func (c *stairClimb) report(_ snapshot, state *State) {
	if c.ascent != nil {
		state.Stairs = new(c.ascent.Status())
	} else if c.detector.unsupported != nil {
		state.NoStairs = c.detector.unsupported.Error()
	}
}

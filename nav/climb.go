package nav

import (
	"cmp"
	"errors"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/descent"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

var (
	errOnStairs      = code.OnStairs.Errorf("the robot is on the stairs: resume, or reverse to where it came from")
	errDescentUnseen = code.Unsupported.Errorf("descending stairs takes a depth camera, a stereo camera or a LIDAR, and this robot has none")
)

// stairClimb is the behaviour that takes a flight of stairs, up or down. It also finds flights while it is not running.
type stairClimb struct {
	environment
	detector *stairDetector
	finder   flightFinder
	// outlook is the newest look over the edge ahead, and baseHeight the base's height above the floor in view.
	outlook    descent.Outlook
	baseHeight float64

	running bool
	// traversal is the last one. It is kept after an abort, since the robot may still be on the flight. It is
	// nil once the robot has other work.
	traversal *traversal
	reached   *passage // to a level that afterCycle has yet to report
}

func newStairClimb(env environment) *stairClimb {
	return &stairClimb{environment: env, detector: newStairDetector(env.cfg)}
}

// ClimbStairs starts up the flight that LookAtStairs has found. If the robot is already on a flight, it ignores
// look, and resumes a stopped climb or takes a stopped descent back up.
func (n *Navigator) ClimbStairs(look stairs.Look) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	c := n.behaviours.climb
	return n.orderStairs(stairway.Up, func(s snapshot) (*traversal, error) {
		if look.Refusal != nil {
			return nil, code.FlightRefused.Wrap(look.Refusal)
		}
		return c.newClimb(s, look, s.takenFlight(stairway.Up)), nil
	})
}

// DescendStairs starts down the flight that the robot faces. The robot may first have to go near the edge and
// look over it. If that shows no flight that it may take, it holds there with the reason.
//
// If the robot is already on a flight, DescendStairs resumes a stopped descent, or takes a stopped climb back down.
func (n *Navigator) DescendStairs() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.orderStairs(stairway.Down, func(s snapshot) (*traversal, error) {
		return n.behaviours.climb.newDescent(s, s.takenFlight(stairway.Down))
	})
}

// LookDownStairs returns any reason why DescendStairs would be refused, and the size of the flight below if that
// is known. It moves nothing.
func (n *Navigator) LookDownStairs() stairs.Look {
	n.mu.Lock()
	defer n.mu.Unlock()
	c, s := n.behaviours.climb, n.snapshot()
	flight := s.takenFlight(stairway.Down)
	look := stairs.Refuse(cmp.Or(c.detector.unsupported, c.checkDescent(s, flight)))
	if seen := c.outlook.Flight; seen != nil && c.outlookIsFresh(s) {
		flight = &seen.Flight
	}
	if flight != nil && !flight.Estimated {
		look.Size = &stairs.Size{Rise: flight.Rise, Run: flight.Run, Width: flight.Width}
	}
	return look
}

// orderStairs sends a robot that is on a flight one way, and otherwise begins a new traversal.
func (n *Navigator) orderStairs(way stairway.Way, begin func(snapshot) (*traversal, error)) error {
	c := n.behaviours.climb
	if err := cmp.Or(c.detector.unsupported, n.checkArmed()); err != nil {
		return err
	}
	switch t := c.traversal; {
	case t == nil:
	case t.way == way && (t.OnFlight() || c.running && (t.Status().Stage != stairs.Halted || t.descent != nil && t.descent.Flight() != nil)):
		return n.continueStairs(t.Resume)
	case t.OnFlight():
		return n.continueStairs(t.Reverse)
	}
	t, err := begin(n.snapshot())
	if err == nil {
		n.begin(c, func() { c.start(t) })
	}
	return err
}

// ReverseStairs takes a robot that has been stopped on a flight straight back to where it came from.
func (n *Navigator) ReverseStairs() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkArmed(); err != nil {
		return err
	}
	t := n.behaviours.climb.traversal
	if t == nil {
		return code.NotOnStairs.Errorf("the robot is not on the flight")
	}
	return n.continueStairs(t.Reverse)
}

// continueStairs continues the last traversal. If a hold cannot be ended, the next control cycle halts it again.
func (n *Navigator) continueStairs(restart func() error) error {
	c := n.behaviours.climb
	if !c.running {
		n.finish(false)
	}
	if err := restart(); err != nil {
		return c.haltCode().Wrap(err)
	}
	if !c.running { // or else it may be running for another behaviour
		n.executive.switchTo(c)
	}
	c.running = true
	return n.release()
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
	var known *stairway.Flight
	if f.Taken {
		known = &f
	} else if err := c.checkLimits(f); err != nil {
		return code.FlightRefused.Wrap(err)
	}
	if way == stairway.Up {
		c.start(c.newClimb(s, stairs.Expect(f.Frame().R.Inverse().Mul(s.worldFromBody.R)), known))
		return nil
	}
	t, err := c.newDescent(s, known)
	if err == nil {
		c.start(t)
	}
	return err
}

func (c *stairClimb) newClimb(s snapshot, look stairs.Look, known *stairway.Flight) *traversal {
	climb := stairs.New(c.cfg.Stairs, c.detector.mounts, look)
	return &traversal{stairSequence: climb, climb: climb, way: stairway.Up, known: known, start: s.worldFromBody.T}
}

func (c *stairClimb) newDescent(s snapshot, known *stairway.Flight) (*traversal, error) {
	if err := c.checkDescent(s, known); err != nil {
		return nil, err
	}
	var outlook descent.Outlook
	if c.outlookIsFresh(s) {
		outlook = c.outlook
	}
	d := descent.New(c.cfg.Stairs, outlook, known, s.time, s.worldFromBody)
	return &traversal{stairSequence: d, descent: d, way: stairway.Down, known: known, start: s.worldFromBody.T}, nil
}

func (c *stairClimb) outlookIsFresh(s snapshot) bool {
	const stale = 1500 * time.Millisecond
	return c.outlook.Time != 0 && s.time.Sub(c.outlook.Time).Abs() < stale
}

// checkDescent returns the reason why the robot need not even go to look over the edge, or nil.
func (c *stairClimb) checkDescent(s snapshot, known *stairway.Flight) error {
	switch {
	case !c.cfg.Sensors.Ranges():
		return errDescentUnseen
	case known != nil:
		return nil
	case !c.outlookIsFresh(s):
		return code.FlightRefused.Wrap(errors.New("the " + c.cfg.Sensors.Eye() + " does not see a level floor before the robot"))
	}
	return code.FlightRefused.Wrap(c.outlook.Refusal(c.cfg.Body))
}

func (c *stairClimb) start(t *traversal) {
	c.running, c.traversal = true, t
	c.announceStage()
}

func (c *stairClimb) onFlight() bool { return c.traversal != nil && c.traversal.OnFlight() }

// underWay reports whether the robot is on a flight, or is starting onto one.
func (c *stairClimb) underWay() bool { return c.running || c.onFlight() }

// climbing returns the climb that is under way, or nil.
func (c *stairClimb) climbing() *stairs.Climb {
	if !c.underWay() {
		return nil
	}
	return c.traversal.climb
}

func (*stairClimb) mode() Mode { return ModeStairs }

// haltCode returns the code of the last traversal's holds.
func (c *stairClimb) haltCode() code.Code {
	switch d := c.traversal.descent; {
	case d == nil:
		return code.ClimbHalted
	case d.Refused():
		return code.FlightRefused
	}
	return code.DescentHalted
}

func (c *stairClimb) propose(s snapshot) (safety.Proposal, bool) {
	t := c.traversal
	wasDone := t.Done()
	p := safety.Proposal{Command: t.command(s), Unmapped: t.descent == nil || !t.descent.Turning()}
	if c.cfg.Body.Legged() && !t.Done() {
		p.Command.Gait = body.StairGait
	}
	p.Fail(c.haltCode().Because(t.Status().Cause))
	if c.announceStage(); t.arrived() && !wasDone {
		c.arrive(s)
	}
	return p, t.Done()
}

// arrive corrects the pose at the far end of the flight, and lists the flight as taken.
func (c *stairClimb) arrive(s snapshot) {
	flight, correction := c.traversal.finish(s, c.baseHeight)
	c.relocate(correction)
	flight, _ = c.flights.Add(stairway.Sighting{Flight: flight})
	c.reached = &passage{flight: flight, way: c.traversal.way}
}

func (c *stairClimb) end(bool) {
	if c.running = false; c.traversal != nil {
		c.traversal.Halt(map[stairway.Way]string{stairway.Up: "the climb was aborted", stairway.Down: "the descent was aborted"}[c.traversal.way])
		c.announceStage()
	}
}

func (c *stairClimb) resume() error { return c.haltCode().Wrap(c.traversal.GoOn()) }

// declareNeeds also pauses the sensors' cross-check. On a flight the tracks slip and visual odometry fails, and
// the climb uses neither.
func (c *stairClimb) declareNeeds(n *needs) {
	if c.underWay() {
		n.offMap, n.pauseMapping, n.headAtRest, n.refusal = true, c.onFlight(), c.running, errOnStairs
	}
}

func (c *stairClimb) observeIMU(sample sensor.IMU) {
	switch t := c.traversal; {
	case t == nil:
	case t.climb != nil:
		t.climb.AddIMU(sample)
	default:
		t.descent.AddRate(c.detector.mounts.IMU.BodyFromIMU.R.Apply(sample.Gyro))
	}
}

// afterCycle gives the last traversal the command that was really sent, and any hold. It dead-reckons while there
// is no odometry. It forgets the traversal once the robot has other work, or has been driven off the flight by
// Cairn or by its own joystick.
func (c *stairClimb) afterCycle(s snapshot) (r requests) {
	t := c.traversal
	if t == nil {
		return r
	}
	t.follow(s)
	if s.odometryAge > failoverAfter && c.underWay() {
		_, pitch, _ := s.worldFromBody.R.Euler()
		r.odometry = t.reckoning.add(s.time, t.lastCommand.Forward, -pitch, s.cfg.Body.Stairs.Slip)
	}
	if s.hold != "" {
		t.Halt(s.hold)
	}
	if !c.running {
		t.command(s) // which keeps its clock running
	}
	c.announceStage()
	t.lastCommand = s.command
	switch off, far := t.left(s); {
	case c.running && t.Status().Stage != stairs.Halted:
	case !t.OnFlight():
		if s.busy && !c.running {
			c.traversal = nil
		}
	case off && (far || t.climb != nil): // a descent knows by itself when it is off the top of the flight
		if far {
			c.arrive(s)
		}
		r.giveUp, c.traversal = true, nil
	}
	r.newLevel, c.reached = c.reached, nil
	return r
}

func (c *stairClimb) wayOut() *WayOut {
	switch d := c.traversal.descent; {
	case d == nil && c.onFlight():
		return advise("resume the climb, or reverse down the flight", RemedyResume, RemedyReverseStairs)
	case d == nil:
		return advise("resume the climb, or drive by hand to face the flight", RemedyResume, RemedyOverride)
	case d.Refused():
		return advise("choose another goal: the robot stands clear of the edge", RemedyNewGoal)
	case c.onFlight():
		return advise("resume the descent, or reverse up the flight", RemedyResume, RemedyReverseStairs)
	}
	return advise("resume the descent, or choose another goal", RemedyResume, RemedyNewGoal)
}

func (c *stairClimb) report(s snapshot, state *State) {
	state.FlightEntries = c.entries(s)
	if c.traversal != nil {
		state.Stairs = new(c.traversal.Status())
	} else if c.detector.unsupported != nil {
		state.NoStairs = c.detector.unsupported.Error()
	}
}

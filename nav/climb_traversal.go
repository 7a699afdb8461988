package nav

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/descent"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// stairSequence is what a climb and a descent have in common. Resume goes on the way that it set out, and
// Reverse goes back.
type stairSequence interface {
	Status() stairs.Status
	OnFlight() bool
	Done() bool
	Halt(cause string)
	Resume() error
	Reverse() error
	GoOn() error
}

// traversal is the robot's way over one flight, up or down.
type traversal struct {
	stairSequence // one of the next two
	climb         *stairs.Climb
	descent       *descent.Descent
	way           stairway.Way

	known    *stairway.Flight   // the flight as an earlier traversal left it, if there was one
	sighting *stairway.Sighting // of the flight ahead, before a climb
	tracker  *stairway.Tracker  // nil until the robot reaches a flight whose steps are known
	// baseHeight is that of the base above the floor, as the tracker began.
	baseHeight float64

	start geom.Vec3
	// firstTilt and lastTilt are the poses at which the robot first and last was not level. firstTilt is nil until then.
	firstTilt *geom.Pose
	lastTilt  geom.Pose
	uphill    float64 // the heading up the flight, as of lastTilt

	lastCommand body.Command
	reckoning   deadReckoning
	announced   *stairs.Stage
}

func (t *traversal) command(s snapshot) body.Command {
	if t.descent != nil {
		return t.descent.Command(s.time, s.worldFromBody, t.lastCommand)
	}
	return t.climb.Command(s.time, t.lastCommand)
}

func (t *traversal) arrived() bool {
	stage := t.Status().Stage
	return stage == stairs.AtBottom || stage == stairs.OnTop && t.way == stairway.Up
}

func isLevel(worldFromBody geom.Pose) bool {
	const flat = 5 * geom.Degree
	_, pitch, _ := worldFromBody.R.Euler()
	return math.Abs(pitch) <= flat
}

// addSighting keeps the best estimate of the flight that a climb is approaching.
func (t *traversal) addSighting(s stairway.Sighting, worldFromBody geom.Pose) {
	if t.climb == nil || s.Way != stairway.Up || !faces(worldFromBody, s.Flight, stairway.Up) {
		return
	}
	if t.sighting != nil && t.sighting.Same(s.Flight) {
		s = t.sighting.Merged(s)
	}
	t.sighting = &s
}

// follow notes where the robot tilts, and starts the tracker as the robot reaches the flight.
func (t *traversal) follow(s snapshot) {
	pose := s.worldFromBody
	if !isLevel(pose) {
		if t.lastTilt, t.uphill = pose, pose.R.Yaw()-t.Status().StairsFromBody.Yaw(); t.firstTilt == nil {
			t.firstTilt = &pose
		}
	}
	if t.tracker != nil || t.climb != nil && t.firstTilt != nil {
		return
	}
	if flight := t.reached(s); flight != nil {
		entry, _ := flight.Entry(t.way, 0)
		t.tracker, t.baseHeight = new(stairway.NewTracker(*flight, t.way)), pose.T.Z-entry.Z
	}
}

// reached returns the flight once the robot is about to go onto it.
func (t *traversal) reached(s snapshot) *stairway.Sighting {
	const margin = 0.1
	if t.descent != nil {
		return t.descent.Flight()
	}
	flight := t.sighting
	if t.known != nil && !t.known.Estimated {
		// The flight is known better than one look can measure it, and the look knows better where it is.
		flight = &stairway.Sighting{Flight: *t.known}
		if t.sighting != nil {
			flight.Foot, flight.Heading = t.sighting.Foot, t.sighting.Heading
		}
	}
	if flight == nil || flight.Frame().Inverse().Apply(s.worldFromBody.T).X < -s.cfg.Body.Circumscribed()-margin {
		return nil
	}
	return flight
}

// addFix adopts a tracker that has taken in a view. It returns the correction to the pose.
func (t *traversal) addFix(at sensor.Time, worldFromBody geom.Pose, fix stairway.Fix, tracker *stairway.Tracker) geom.Pose {
	// The loop is closed a little with each view, so that the pose does not jump.
	const mostShift, mostTurn = 0.015, 0.3 * geom.Degree
	step := geom.Identity()
	if t.OnFlight() {
		closure := t.closure(tracker.Flight)
		shift := closure.Apply(worldFromBody.T).Sub(worldFromBody.T)
		step.R = geom.FromEuler(0, 0, max(-mostTurn, min(mostTurn, closure.R.Yaw())))
		step.T = worldFromBody.T.Sub(step.R.Apply(worldFromBody.T)).Add(shift.Scale(mostShift / max(mostShift, shift.Norm())))
	}
	correction := step.Mul(fix.Correction)
	t.tracker, tracker.Flight = tracker, tracker.Flight.Moved(step)
	if t.descent != nil {
		t.descent.AddFix(at, correction.Mul(worldFromBody), fix, tracker.Flight)
	}
	return correction
}

// closure returns the correction that puts the far end of the flight where an earlier traversal left it. The
// floor there was mapped from that end.
func (t *traversal) closure(f stairway.Flight) geom.Pose {
	if t.known == nil || !f.FootSeen || !f.TopSeen {
		return geom.Identity()
	}
	back := stairway.Up
	if t.way == stairway.Up {
		back = stairway.Down
	}
	farEnd := func(f stairway.Flight) geom.Pose {
		at, yaw := f.Entry(back, 0)
		return geom.Pose{R: geom.FromEuler(0, 0, yaw), T: at}
	}
	return farEnd(*t.known).Mul(farEnd(f).Inverse())
}

// finish returns the flight once the robot stands level at its far end, and the last correction to the pose.
func (t *traversal) finish(s snapshot, baseHeight float64) (stairway.Flight, geom.Pose) {
	var f stairway.Flight
	correction := geom.Identity()
	if t.tracker == nil {
		f = t.estimate(s, baseHeight)
	} else {
		entry, _ := t.tracker.Flight.Entry(t.way, 0)
		correction = t.tracker.Arrive(s.worldFromBody.T.Z - t.baseHeight - entry.Z)
		f = t.tracker.Flight
	}
	closure := t.closure(f)
	if f = f.Moved(closure); t.known != nil && (f.Estimated || !t.known.Estimated) {
		f = *t.known
	}
	f.Taken = true
	return f, closure.Mul(correction)
}

// estimate returns the flight of a climb that no range sensor has measured, from where the robot tilted.
func (t *traversal) estimate(s snapshot, baseHeight float64) stairway.Flight {
	const usualRise = 0.16
	b, uphill := s.cfg.Body, geom.Heading(t.uphill)
	// A robot rears as its front meets the first step. It tips as its middle passes the top edge, and has gone a
	// little further by the time that it is level.
	foot, top := t.start.XY(), t.lastTilt.T.XY().Sub(uphill.Scale(b.Diameter/10))
	if t.firstTilt != nil {
		foot = t.firstTilt.T.XY().Add(uphill.Scale(b.Extent(geom.Vec2{X: 1}) / 2))
	}
	height, length := max(2*usualRise, s.worldFromBody.T.Z-t.start.Z), max(usualRise, top.Sub(foot).Dot(uphill))
	steps := math.Round(height / usualRise)
	foot = top.Sub(uphill.Scale(length))
	return stairway.Flight{
		Foot: geom.Vec3{X: foot.X, Y: foot.Y, Z: s.worldFromBody.T.Z - baseHeight - height}, Heading: geom.WrapAngle(t.uphill),
		Steps: int(steps), Rise: height / steps, Run: length / (steps - 1), Width: b.Stairs.Width, FootSeen: true, TopSeen: true, Estimated: true,
	}
}

// left reports whether the robot has been driven off the flight by hand, and whether that was at the far end.
func (t *traversal) left(s snapshot) (off, far bool) {
	off = isLevel(s.worldFromBody) && t.firstTilt != nil && t.lastTilt.T.XY().Sub(s.position()).Norm() > 0.85*s.cfg.Stairs.Clear
	return off, math.Abs(s.worldFromBody.T.Z-t.start.Z) > 2*s.cfg.Body.Stairs.Rise
}

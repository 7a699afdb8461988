package nav

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/safety"
)

// settleTime is how long a robot takes to come to rest, and its picture to lose its blur.
const settleTime = 700 * time.Millisecond

// pause proposes to stand still on purpose, which is no lack of progress.
func pause(s *snapshot) safety.Proposal {
	p := s.standStill(code.Reason{})
	p.Manual = true
	return p
}

// perform is one control cycle of a step.
func (r *routineRunner) perform(s snapshot, step routine.Step) (p safety.Proposal, o outcome) {
	if s.params = step.Params(s.params); step.Kind.Drives() {
		r.gazeAt = nil
	}
	switch a := &r.attempt; step.Kind {
	case routine.GoTo:
		p, o = r.drive(s, Destination{At: step.At, Yaw: step.Yaw, InSite: true, Place: step.Name, Level: &step.Level, Stairs: r.run.TakesStairs()})
	case routine.Flight:
		p, o = r.travel(s, func() (trip, error) { return r.journey.planFlight(&s, step.Way) })
	case routine.Repeat:
		p, o = r.repeatOnLevel(s, step)
	case routine.Look:
		p, o = r.look(&s, step)
	case routine.Wait:
		p, o.done = pause(&s), a.elapsed >= step.Wait
	case routine.Photo, routine.Call:
		if p = pause(&s); a.request == nil && a.elapsed >= settleTime {
			a.request = &routine.Request{Serial: a.serial, Kind: step.Kind, Name: step.Name, After: s.time}
		}
	}
	if speed := math.Abs(p.Command.Forward); step.Speed > 0 && speed > step.Speed { // on the same arc
		p.Command.Forward, p.Command.Turn = p.Command.Forward*step.Speed/speed, p.Command.Turn*step.Speed/speed
	}
	return p, o
}

// drive takes the robot to a place in the site. It does not refuse a place that looks closed from afar,
// since the site's map may show an obstacle that has gone.
func (r *routineRunner) drive(s snapshot, to Destination) (safety.Proposal, outcome) {
	return r.travel(s, func() (trip, error) { return r.journey.planTrip(&s, to) })
}

// travel carries on with the attempt's journey, which it plans if it has yet to begin.
func (r *routineRunner) travel(s snapshot, plan func() (trip, error)) (safety.Proposal, outcome) {
	if !r.attempt.driving {
		t, err := plan()
		if err != nil {
			return pause(&s), outcome{failure: code.Of(err).Because(err.Error())}
		}
		r.journey.start(&s, t)
		r.attempt.driving = true
	}
	p, reached := r.journey.propose(s)
	return p, outcome{done: reached, failure: r.journey.failure}
}

// repeatOnLevel takes the robot to the level of a taught path, and then along the path.
func (r *routineRunner) repeatOnLevel(s snapshot, step routine.Step) (safety.Proposal, outcome) {
	if s.level.number != step.Level {
		return r.drive(s, Destination{At: step.Path[0], InSite: true, Level: &step.Level, Stairs: r.run.TakesStairs()})
	}
	if r.attempt.path == nil {
		r.dropGoal(false)
	}
	return r.repeat(s, step.Path)
}

func (r *routineRunner) dropGoal(reached bool) {
	if r.attempt.driving {
		r.journey.end(reached)
	}
	r.attempt.driving = false
}

func (r *routineRunner) nextSearch(s snapshot) search {
	if !r.attempt.driving {
		return nil
	}
	s.params = r.run.Step().Params(s.params)
	return r.journey.nextSearch(s)
}

// Only a drive to a goal has recoveries. A robot that is blocked on a taught path first makes a detour, which is one.

func (r *routineRunner) routeStatus() routeStatus {
	if !r.attempt.driving {
		return routeStatus{noRoute: true}
	}
	return r.journey.routeStatus()
}

func (r *routineRunner) recoveries() *recovery.Sequence {
	if !r.attempt.driving {
		return &r.idle
	}
	return r.journey.recoveries()
}

func (r *routineRunner) recovered() {
	if r.attempt.driving {
		r.journey.recovered()
	}
}

// look turns the body until the head, if there is one, can do the rest.
func (r *routineRunner) look(s *snapshot, step routine.Step) (p safety.Proposal, o outcome) {
	const timeout, steady = 30 * time.Second, 3 * geom.Degree // a second
	at, within, head := s.site.ToWorld(step.At), 2*geom.Degree, s.cfg.Body.Head
	if head.Fitted() {
		within = max(within, 0.8*min(-head.Pan.Least, head.Pan.Most))
	}
	r.gazeAt = &geom.Vec3{X: at.X, Y: at.Y, Z: s.worldFromBody.T.Z + step.Height}
	p = s.face(at, within)
	o.done = r.attempt.elapsed >= settleTime && !p.Command.Moves() && math.Hypot(s.command.Head.Pan, s.command.Head.Tilt) < steady
	if !o.done && r.attempt.elapsed > timeout {
		o.failure = code.StepTimeout.Becausef("the camera could not be brought to bear within %v", timeout)
	}
	return p, o
}

func (r *routineRunner) gaze(snapshot, geom.Pose) (target gazeTarget, wanted bool) {
	if r.gazeAt == nil {
		return target, false
	}
	return gazeTarget{point: *r.gazeAt}, true
}

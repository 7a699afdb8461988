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
		p, o = r.drive(s, Destination{At: step.At, Yaw: step.Yaw, InSite: true, Place: step.Name})
	case routine.Repeat:
		p, o = r.repeat(s, step.Path)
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

// drive has goalNavigation take the robot to a place in the site. It does not refuse a place that looks closed from afar,
// since the site's map may show an obstacle that has gone.
func (r *routineRunner) drive(s snapshot, to Destination) (safety.Proposal, outcome) {
	if !r.attempt.driving {
		world := to.InWorld(*s.site)
		if err := checkDistance(s.cfg, s.position(), world.At); err != nil {
			return pause(&s), outcome{failure: code.Of(err).Because(err.Error())}
		}
		r.goal.startGoal(world.At, goalState{Goal: Goal{Yaw: world.Yaw}, ordered: to, orderedAt: world.At})
		r.attempt.driving = true
	}
	p, reached := r.goal.propose(s)
	return p, outcome{done: reached}
}

func (r *routineRunner) dropGoal(reached bool) {
	if r.attempt.driving {
		r.goal.end(reached)
	}
	r.attempt.driving = false
}

func (r *routineRunner) nextSearch(s snapshot) search {
	if !r.attempt.driving {
		return nil
	}
	s.params = r.run.Step().Params(s.params)
	return r.goal.nextSearch(s)
}

// Only a drive to a goal has recoveries. A robot that is blocked on a taught path first makes a detour, which is one.

func (r *routineRunner) routeStatus() routeStatus {
	if !r.attempt.driving {
		return routeStatus{noRoute: true}
	}
	return r.goal.routeStatus()
}

func (r *routineRunner) recoveries() *recovery.Sequence {
	if !r.attempt.driving {
		return &r.idle
	}
	return r.goal.recoveries()
}

func (r *routineRunner) recovered() {
	if r.attempt.driving {
		r.goal.recovered()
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

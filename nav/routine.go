package nav

import (
	"cmp"
	"errors"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// routineRunner is the behaviour that carries out a routine. It is the running behaviour from the first step to the last,
// and drives by way of a journey. A next step is therefore no new order, and never ends a hold.
type routineRunner struct {
	events  *eventLog
	journey *journey
	run     *routine.Run // the last; nil if there has been none

	datum   site.Datum // that the run's positions agree with
	attempt attempt
	gazeAt  *geom.Vec3  // where the head looks, from a look step until the next drive
	time    sensor.Time // of the last proposal
	idle    recovery.Sequence
}

// attempt is one try at one step.
type attempt struct {
	serial int
	// elapsed leaves out holds. It starts below zero for a retry, which gives a passer-by time to move on.
	elapsed time.Duration
	blocked time.Duration // for how long the ground has made the robot wait
	driving bool          // the journey is of this attempt
	path    *pathRepeater
	request *routine.Request
}

var (
	errBusy  = code.RobotBusy.Errorf("the robot has something else to do")
	siteLost = code.SiteLost.Because("the robot is lost in its site, so the routine's places may be misplaced")
)

// RunRoutine starts a routine in place of whatever the robot is doing, and ends a hold whose cause has gone. With
// ifIdle, as for a schedule, it does neither: it refuses unless the robot has nothing to do.
func (n *Navigator) RunRoutine(p routine.Plan, ifIdle bool) error {
	if len(p.Steps) == 0 {
		return errors.New("a routine needs a step")
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	s, r := n.snapshot(), n.behaviours.routine
	switch err := cmp.Or(n.checkArmed(), n.checkCanNavigate(), routine.CheckBattery(s.battery, n.cfg.Body.Failsafe.LowBattery).Err()); {
	case err != nil:
		return err
	case s.site == nil:
		return ErrNotLocalized
	case ifIdle && (s.busy || s.hold != ""):
		return errBusy
	}
	if err := p.CheckLevels(s.level.number); err != nil {
		return err
	}
	if n.executive.active == r {
		r.end(false)
	}
	if home := n.home(&s); p.Home == nil {
		p.Home = &routine.Step{Kind: routine.GoTo, Name: homeName, At: home.At, Level: s.levelOf(home), Yaw: home.Yaw}
	}
	n.head.target = nil
	n.begin(r, func() {
		emit := func(c code.Code, text string) { n.events.emit("routine", c, text) }
		r.run = routine.NewRun(p, s.level.number, s.site.ToSite(s.position()), n.cfg.Body.Diameter, emit)
		r.time, r.datum = s.time, site.Datum{Diameter: n.cfg.Body.Diameter}
		r.datum.Follow(s.stations)
	})
	return nil
}

// AnswerRoutine gives the running routine the outcome of a request in the state. A request that no longer stands is ignored.
func (n *Navigator) AnswerRoutine(request routine.Request, answer routine.Answer, failure code.Reason) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if r := n.behaviours.routine; r.attempt.request != nil && *r.attempt.request == request {
		r.conclude(outcome{done: !failure.IsSet(), answer: answer, failure: failure})
	}
}

func (*routineRunner) mode() Mode { return ModeRoutine }

func (r *routineRunner) propose(s snapshot) (safety.Proposal, bool) {
	passed, progress := max(0, s.time.Sub(r.time)), r.run.Progress()
	r.time = s.time
	r.followLoops(&s)
	p := pause(&s)
	switch {
	case r.journey.inCharge():
		p, _ = r.journey.propose(s)
	case progress.Status == routine.Failed && !progress.Over:
		p.Fail(progress.Why)
	case s.site == nil && !progress.Over:
		p.Fail(siteLost)
	case s.hold != "":
		r.attempt.blocked = 0
	case progress.Over:
		return p, true
	case r.run.Observe(s.time, s.level.number, s.site.ToSite(s.position()), s.battery, s.cfg.Body.Failsafe.LowBattery):
		r.nextAttempt(false)
	default:
		if r.attempt.elapsed += passed; r.attempt.elapsed >= 0 {
			p = r.try(s, passed)
		}
	}
	return p, false
}

// followLoops moves the run with its ground, if a correction has bent the site.
func (r *routineRunner) followLoops(s *snapshot) {
	if s.site == nil || r.run.Progress().Over {
		return
	}
	if warp := r.datum.Follow(s.stations); warp != nil {
		if r.run.Move(warp); r.attempt.path != nil {
			r.attempt.path.reshape(s, r.run.Step().Path)
		}
	}
}

// try carries on with the current step.
func (r *routineRunner) try(s snapshot, passed time.Duration) safety.Proposal {
	if r.attempt.blocked += passed; !blockedByGround(s.wait.Code) {
		r.attempt.blocked = 0
	}
	// The attempt ends well before the wait would become a hold, which only an operator could end.
	p, o := pause(&s), outcome{failure: s.wait}
	if r.attempt.blocked < s.cfg.Safety.Patience/2 {
		p, o = r.perform(s, r.run.Step())
	}
	if !o.done && !o.failure.IsSet() {
		return p
	}
	r.conclude(o)
	return pause(&s)
}

// blockedByGround reports whether a wait is one that fails a step. Any other becomes a hold, as it does without a routine.
func blockedByGround(wait code.Code) bool {
	switch wait {
	case code.NoRoute, code.GoalUntraversable, code.HazardAhead, code.KeepOutZone, code.GroundUnseen, code.GroundUnassessed:
		return true
	}
	return false
}

// outcome is how an attempt has ended. It is zero for one that goes on.
type outcome struct {
	done    bool
	answer  routine.Answer
	failure code.Reason
}

func (r *routineRunner) conclude(o outcome) {
	const retryAfter = 5 * time.Second
	if r.nextAttempt(o.done); o.done {
		r.run.Succeed(r.time, o.answer)
		return
	}
	// A service that has not answered may have acted all the same.
	r.run.Fail(r.time, o.failure, o.failure.Code == code.ServiceSilent)
	if r.run.Retrying() && r.run.Progress().Status == routine.Running {
		r.attempt.elapsed = -retryAfter
	}
}

func (r *routineRunner) nextAttempt(reached bool) {
	r.dropGoal(reached)
	r.attempt, r.idle = attempt{serial: r.attempt.serial + 1}, recovery.Sequence{}
}

func (r *routineRunner) end(bool) {
	r.nextAttempt(false)
	r.run.Cancel(r.events.clock())
	r.journey.goal.forgetResult() // the outcome is the routine's, and not that of its last drive
	r.gazeAt = nil
}

func (r *routineRunner) resume() error {
	if r.journey.inCharge() {
		return r.journey.resume()
	}
	r.run.Resume()
	return nil
}

func (r *routineRunner) wayOut() *WayOut {
	if r.journey.inCharge() {
		return r.journey.wayOut()
	}
	if r.run.Progress().Status != routine.Failed {
		return nil
	}
	return advise("put that right and resume, which tries the step again, or cancel the routine", RemedyResume)
}

func (r *routineRunner) report(_ snapshot, state *State) {
	if r.run == nil {
		return
	}
	state.Routine, state.Request = new(r.run.Progress()), r.attempt.request
	if path := r.attempt.path; path != nil && !r.attempt.driving {
		state.Route = path.shown
	}
}

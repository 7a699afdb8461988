package routine

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Status is that of a run or of a step.
type Status string

// The statuses. Only a run can be Running or Cancelled, and only a step Pending or Skipped.
const (
	Running   Status = "running"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
	Pending   Status = "pending"
	Skipped   Status = "skipped"
)

// Result is what became of one step.
type Result struct {
	Status   Status
	Why      code.Reason // unless it is done
	Time     sensor.Time // when it ended
	Attempts int
	Answer   Answer
}

// Answer is what a photo or a call has produced.
type Answer struct {
	Photo   int64  // its id
	Message string // the service's
}

// Progress is a run at one moment. Nothing in it changes.
type Progress struct {
	Name    string
	Status  Status
	Why     code.Reason // why it has failed, or is going home
	Step    int         // the index of the step that is under way, or was last
	Results []Result    // one for each step
	// GoingHome says that the steps have been given up, and that the robot is on its way home.
	GoingHome bool
	// Over says that the run cannot go on. One that has failed and is not over holds, and may be resumed.
	Over bool
}

// Count returns how many steps have a status.
func (p Progress) Count(status Status) (n int) {
	for _, r := range p.Results {
		if r.Status == status {
			n++
		}
	}
	return n
}

// Run decides which step of a plan comes next. It is told how each attempt at a step ends.
type Run struct {
	plan     Plan
	emit     func(code.Code, string)
	progress Progress

	homeward []Step // what is left of the way home
	failures int    // of the current step, since it began or was resumed
	attempts int    // at the current step in all
	trail    trail
	charge   float64 // the highest that the battery has reported
}

// NewRun begins a run for a robot of a diameter, which stands at a position on a level. The plan must have its Home.
// The run passes its events to emit.
func NewRun(p Plan, level int, at geom.Vec2, diameter float64, emit func(code.Code, string)) *Run {
	r := &Run{plan: p, emit: emit, trail: trail{spacing: diameter / 4}}
	r.progress = Progress{Name: p.Name, Status: Running, Results: slices.Repeat([]Result{{Status: Pending}}, len(p.Steps))}
	r.trail.add(level, at)
	emit(code.RoutineStarted, fmt.Sprintf("The routine %q has started", p.Name))
	return r
}

// Progress returns the run as it is now.
func (r *Run) Progress() Progress { return r.progress }

func (r *Run) remaining() []Step {
	if r.progress.GoingHome {
		return r.homeward
	}
	return r.plan.Steps[r.progress.Step:]
}

// Step returns what the robot is to do now, while the run is not over.
func (r *Run) Step() Step { return r.remaining()[0] }

// LeadsToPlace reports whether the next step is a GoTo, which will take care of where the robot ends up.
func (r *Run) LeadsToPlace() bool {
	steps := r.remaining()
	return len(steps) > 1 && steps[1].Kind == GoTo
}

// TakesStairs reports whether the run has leave to take flights of stairs.
func (r *Run) TakesStairs() bool { return r.plan.Stairs }

// Move moves what is left of the run with its ground, after a correction has bent the site.
func (r *Run) Move(warp site.Warp) {
	r.plan.Steps, r.plan.Home, r.homeward = moved(warp, r.plan.Steps...), &moved(warp, *r.plan.Home)[0], moved(warp, r.homeward...)
	r.trail.move(warp)
}

// moved returns copies of some steps, since a plan shares its steps with its maker.
func moved(warp site.Warp, steps ...Step) (all []Step) {
	for _, s := range steps {
		var turn float64
		if s.At, turn = warp(s.Level, s.At); s.Yaw != nil {
			s.Yaw = new(geom.WrapAngle(*s.Yaw + turn))
		}
		s.Path = slices.Clone(s.Path)
		for i, at := range s.Path {
			s.Path[i], _ = warp(s.Level, at)
		}
		all = append(all, s)
	}
	return all
}

// Retrying reports whether the last attempt at the current step has failed.
func (r *Run) Retrying() bool { return r.failures > 0 }

// Succeed ends the current step.
func (r *Run) Succeed(t sensor.Time, answer Answer) {
	r.attempts++
	if p := &r.progress; !p.GoingHome {
		r.record(p.Step, Result{Status: Done, Time: t, Attempts: r.attempts, Answer: answer})
		r.emit(code.StepDone, r.title()+" is done")
	}
	r.advance(t, 1)
}

// Fail ends an attempt at the current step. The step is tried again if it has retries left, unless the failure is final.
func (r *Run) Fail(t sensor.Time, why code.Reason, final bool) {
	r.attempts++
	if r.failures++; r.failures <= r.plan.Retries && !final {
		r.emit(code.StepRetried, r.title()+" will be tried again: "+why.Text)
		return
	}
	p, summary := &r.progress, why.Code.Because(r.title()+" failed: "+why.Text)
	r.emit(code.StepFailed, summary.Text)
	if !p.GoingHome {
		r.record(p.Step, Result{Status: Failed, Why: why, Time: t, Attempts: r.attempts})
	}
	switch policy := r.plan.OnFailure; {
	case p.GoingHome && len(r.homeward) > 1: // the planner may find a way where the robot's own track is closed
		r.advance(t, 1)
	case p.GoingHome || policy == Hold:
		r.conclude(Failed, summary)
	case policy == Home:
		r.goHome(t, summary, r.plan.Retrace)
	default:
		r.advance(t, 1+r.skipStop(t))
	}
}

// skipStop skips what was to be done where a drive that has failed would have ended, since a photo from anywhere else
// would mislead. It returns how many steps that is.
func (r *Run) skipStop(t sensor.Time) (n int) {
	steps := r.remaining()
	if !steps[0].Kind.Drives() && steps[0].Kind != Look {
		return 0
	}
	for ; n+1 < len(steps) && !steps[n+1].Kind.Drives(); n++ {
		r.record(r.progress.Step+n+1, Result{Status: Skipped, Time: t, Why: code.StepNotReached.Because("the robot was not in position for it")})
	}
	return n
}

func (r *Run) advance(t sensor.Time, steps int) {
	p := &r.progress
	r.failures, r.attempts = 0, 0
	switch last := steps >= len(r.remaining()); {
	case last && p.GoingHome:
		r.end(t, Failed, p.Why)
	case last:
		r.end(t, Done, code.Reason{})
	case p.GoingHome:
		r.homeward = r.homeward[steps:]
	default:
		p.Step += steps
	}
}

func (r *Run) goHome(t sensor.Time, why code.Reason, retrace bool) {
	r.skipPending(t)
	r.progress.GoingHome, r.progress.Why, r.failures, r.attempts = true, why, 0, 0
	if way := r.trail.back(); retrace && len(way) > 1 {
		r.homeward = []Step{{Kind: Repeat, Path: way, Level: r.trail.level()}}
	}
	r.homeward = append(r.homeward, *r.plan.Home)
	r.emit(code.RoutineGoingHome, "Going home. "+why.Text)
}

// Resume tries again the step for which the run holds. It does nothing to any other run.
func (r *Run) Resume() {
	p := &r.progress
	if p.Status != Failed || p.Over {
		return
	}
	if p.Status, r.failures = Running, 0; !p.GoingHome {
		p.Why = code.Reason{}
		r.record(p.Step, Result{Status: Pending})
	}
}

// Cancel ends the run, unless it is over. One that holds for a failure stays failed.
func (r *Run) Cancel(t sensor.Time) {
	if p := &r.progress; p.Status == Running {
		r.end(t, Cancelled, p.Why)
	} else {
		r.skipPending(t)
		p.Over = true
	}
}

func (r *Run) end(t sensor.Time, status Status, why code.Reason) {
	r.skipPending(t)
	r.progress.Over, r.progress.GoingHome = true, false
	r.conclude(status, why)
}

func (r *Run) conclude(status Status, why code.Reason) {
	p, name := &r.progress, fmt.Sprintf("The routine %q", r.plan.Name)
	switch p.Status, p.Why = status, why; {
	case status == Cancelled:
		r.emit(code.RoutineCancelled, name+" was cancelled")
	case status == Failed:
		r.emit(code.RoutineFailed, name+" has failed. "+why.Text)
	case p.Count(Done) < len(p.Results):
		r.emit(code.RoutineDone, fmt.Sprintf("%s has ended, with %d of its %d steps done", name, p.Count(Done), len(p.Results)))
	default:
		r.emit(code.RoutineDone, name+" is done")
	}
}

func (r *Run) skipPending(t sensor.Time) {
	for i, result := range r.progress.Results {
		if result.Status == Pending {
			r.record(i, Result{Status: Skipped, Time: t, Why: code.StepNotReached.Because("the run did not get this far")})
		}
	}
}

// record copies the results, which earlier values of Progress share.
func (r *Run) record(step int, result Result) {
	r.progress.Results = slices.Clone(r.progress.Results)
	r.progress.Results[step] = result
}

// title names the current step at the start of a sentence. People count steps from 1.
func (r *Run) title() string {
	if r.progress.GoingHome {
		return "The way home"
	}
	return fmt.Sprintf("Step %d (%s)", r.progress.Step+1, r.Step())
}

// String says what a step does.
func (s Step) String() string {
	switch s.Kind {
	case GoTo:
		return fmt.Sprintf("go to “%s”", s.Name)
	case Repeat:
		return fmt.Sprintf("follow a path of %.1f m", Length(s.Path))
	case Flight:
		return fmt.Sprintf("take a flight %s", s.Way)
	case Look:
		return fmt.Sprintf("look at (%.2f, %.2f)", s.At.X, s.At.Y)
	case Photo:
		return fmt.Sprintf("photograph “%s”", s.Name)
	case Call:
		return fmt.Sprintf("call “%s”", s.Name)
	default:
		return fmt.Sprintf("wait %g s", s.Wait.Seconds())
	}
}

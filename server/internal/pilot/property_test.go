package pilot_test

import (
	"flag"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

// safetyOracle is the reference model of when the robot must stand still. It follows the safety rules,
// independently of the pilot.
type safetyOracle struct {
	*round
	armed, estop, hidden bool
	mayMove              bool          // it has been told to move since it was last stopped
	pushed               bool          // the stick
	schedules            bool          // it has been left armed for them
	held                 bool          // as of the last check
	run                  *routines.Run // the last that has started
	renewed              time.Time
	// faults holds, for each active fault, the time by which the robot must be held.
	faults map[string]time.Time
}

func (w *safetyOracle) forbids() bool { return !w.armed || w.estop || !w.mayMove }

// settle withdraws the permission to move if any cause for a hold is due.
func (w *safetyOracle) settle() {
	w.noteScheduledRun()
	due := w.estop || !w.unattended() && (w.hidden || time.Since(w.renewed) >= 2*time.Second+control)
	for _, deadline := range w.faults {
		due = due || !time.Now().Before(deadline)
	}
	if w.held = w.Status().Mode == nav.ModeHold; w.held || due {
		w.mayMove = false
	}
}

// unattended reports whether the robot is on a run that was started as such, and so needs no lease.
func (w *safetyOracle) unattended() bool {
	return w.run != nil && w.run.Unattended && w.Status().Behaviour == nav.ModeRoutine
}

// noteScheduledRun counts a run that has started by itself as an order, if it had the right to.
func (w *safetyOracle) noteScheduledRun() {
	if run := w.Status().Run; run != w.run {
		if w.run = run; run.Scheduled && (!w.schedules || w.held) {
			w.t.Fatalf("a scheduled run has started: left armed for it %t, held %t", w.schedules, w.held)
		}
		w.mayMove = w.mayMove || run.Scheduled
	}
}

func (w *safetyOracle) runRoutine(unattended bool) {
	w.noteOrder(w.RunRoutine(w.t.Context(), w.lease, "round", unattended))
}

func (w *safetyOracle) noteOrder(refusal error) { w.mayMove = w.mayMove || refusal == nil }

func (w *safetyOracle) push(command body.Command, override bool) {
	if err := w.Teleop(w.lease, command, override); !w.pushed {
		w.noteOrder(err)
	}
	w.pushed = true
}

func (w *safetyOracle) resume() {
	err := w.Resume(w.lease)
	w.noteOrder(err)
	w.pushed = w.pushed && err != nil
}

func (w *safetyOracle) takeOver() {
	w.retake()
	w.renewed, w.hidden, w.pushed, w.mayMove = time.Now(), false, false, w.mayMove && w.unattended()
}

func (w *safetyOracle) arm() { w.armed = w.Arm(w.t.Context(), w.lease) == nil || w.armed }

func (w *safetyOracle) clearFaults() {
	heal(w.harness)
	clear(w.faults)
}

func fault(name string, delay time.Duration, set func(*injectedFaults)) func(*safetyOracle) {
	return func(w *safetyOracle) {
		injectFault(set)(w.harness)
		if _, stands := w.faults[name]; !stands {
			w.faults[name] = time.Now().Add(delay)
		}
	}
}

type action struct {
	name   string
	weight int
	do     func(*safetyOracle)
}

func (d action) GoString() string { return d.name }

// Most actions stop the robot, so those that start it have more weight.
var actions = []action{
	{"nothing", 2, func(*safetyOracle) {}},
	{"goal", 6, func(w *safetyOracle) { w.noteOrder(w.SetGoal(w.lease, geom.Vec2{X: 3, Y: 0.5})) }},
	{"routine", 2, func(w *safetyOracle) { w.runRoutine(false) }},
	{"unattended routine", 4, func(w *safetyOracle) { w.runRoutine(true) }},
	{"arm the schedules", 4, func(w *safetyOracle) { w.schedules = w.ArmSchedules(w.lease) == nil || w.schedules }},
	{"disarm the schedules", 1, func(w *safetyOracle) { w.DisarmSchedules(); w.schedules = false }},
	{"resume", 3, (*safetyOracle).resume},
	{"teleop", 2, func(w *safetyOracle) { w.push(ahead, false) }},
	{"override", 2, func(w *safetyOracle) { w.push(body.Command{Forward: -0.2, Turn: 0.5}, true) }},
	{"let go", 1, func(w *safetyOracle) { w.pushed = w.Teleop(w.lease, body.Command{}, false) != nil && w.pushed }},
	{"arm", 4, (*safetyOracle).arm},
	{"disarm", 1, func(w *safetyOracle) { w.Disarm(); w.armed, w.mayMove, w.schedules = false, false, false }},
	{"emergency stop", 1, func(w *safetyOracle) { w.EStop(); w.estop, w.schedules = true, false }},
	{"clear", 4, func(w *safetyOracle) { w.estop = w.ClearEStop(w.lease) != nil && w.estop }},
	{"pause", 1, func(w *safetyOracle) { w.Pause(); w.mayMove = false }},
	{"cancel", 1, func(w *safetyOracle) { w.CancelGoal(); w.mayMove = false }},
	{"take over", 2, (*safetyOracle).takeOver},
	{"release", 1, func(w *safetyOracle) { w.mayMove = (w.ReleaseControl(w.lease) != nil || w.unattended()) && w.mayMove }},
	{"go away", 1, func(w *safetyOracle) { w.away = true }},
	{"hide", 1, func(w *safetyOracle) { w.hidden = w.SetHidden(w.lease, true) == nil || w.hidden }},
	{"show", 2, func(w *safetyOracle) { w.hidden = w.SetHidden(w.lease, false) != nil && w.hidden }},
	{"silence the IMU", 1, fault("IMU", time.Second, func(t *injectedFaults) { t.noIMU = true })},
	{"silence the wheels", 1, fault("wheels", time.Second, func(t *injectedFaults) { t.noWheels = true })},
	{"drain", 1, fault("battery", framePeriod+control, func(t *injectedFaults) { t.drained = true })},
	{"unplug", 1, fault("link", 2*control, func(t *injectedFaults) { t.unplugged = true })},
	{"cover", 1, func(w *safetyOracle) { cover(w.harness) }},
	{"mend", 5, (*safetyOracle).clearFaults},
}

// check does something, and fails if the robot is then moving when it must not.
func (w *safetyOracle) check(t *rapid.T, what string, do func()) {
	forbidden, before := w.forbids(), w.moves()
	do()
	w.settle()
	if w.forbids() && (w.moving() || forbidden && w.moves() != before) {
		t.Fatalf("after %q it moved: armed %t, estop %t, bidden %t; %+v", what, w.armed, w.estop, w.mayMove, w.Status())
	}
	if s := w.Status(); w.moving() && s.Mode != nav.ModeGoal && s.Mode != nav.ModeTeleop && s.Mode != nav.ModeRoutine || (s.Reason != "") != (s.Mode == nav.ModeWait || s.Mode == nav.ModeHold) {
		t.Fatalf("after %q: moving %t in mode %s (%s)", what, w.moving(), s.Mode, s.Reason)
	}
}

func (w *safetyOracle) wait(t *rapid.T, d time.Duration) {
	for end := time.Now().Add(d); time.Now().Before(end); {
		w.check(t, "a moment", func() {
			if pass(control); !w.away && w.RenewControl(w.lease) == nil {
				w.renewed = time.Now()
			}
		})
	}
}

func TestItNeverMovesWhileDisarmedStoppedOrHeld(t *testing.T) {
	if checks := flag.Lookup("rapid.checks"); checks.Value.String() == checks.DefValue {
		must(0, checks.Value.Set("25")) // each drives the whole navigator for some seconds
	}
	var weighted []action
	for _, d := range actions {
		for range d.weight {
			weighted = append(weighted, d)
		}
	}
	gaps := []time.Duration{0, 0, 0, control, control, 60 * ms, 240 * ms, 520 * ms, time.Second, 2100 * ms}
	var steps, stops, scheduled int
	testenv.Property(t, func(rt *rapid.T) {
		script := rapid.SliceOfN(rapid.SampledFrom(weighted), 20, 20).Draw(rt, "deeds")
		pauses := rapid.SliceOfN(rapid.SampledFrom(gaps), 20, 20).Draw(rt, "pauses")
		beforeDue := time.Duration(rapid.IntRange(2, 6).Draw(rt, "seconds before the schedule")) * time.Second
		rapid.SyncTest(rt, func(rt *rapid.T) {
			time.Sleep(time.Minute - beforeDue)
			w := &safetyOracle{round: startRound(rt), renewed: time.Now(), faults: map[string]time.Time{}}
			w.save(`{"schedule": {"every_minutes": 1}, "steps": [{"wait": 0.1}, {"path": [[0, 0], [1, 0]]}, {"goto": "near"}, {"photo": "gauge"}, {"goto": "far"}]}`)
			w.arm()
			if w.schedules = w.ArmSchedules(w.lease) == nil; beforeDue == 2*time.Second {
				w.wait(rt, time.Second) // so that the deeds meet a scheduled run
			}
			for i, d := range script {
				moved := w.moving()
				w.check(rt, d.name, func() { d.do(w); synctest.Wait() })
				w.wait(rt, pauses[i])
				if steps++; moved && w.forbids() {
					stops++
				}
			}
			scheduled += len(slices.DeleteFunc(must(w.Routines().Runs(rt.Context(), "round", 100)), func(r routines.RunSummary) bool {
				return r.Mission == nil || !must(w.Report(rt.Context(), *r.Mission)).Scheduled
			}))
		})
	})
	if t.Logf("%d steps, of which %d stopped a moving robot; %d scheduled runs", steps, stops, scheduled); stops < steps/100 {
		t.Error("the robot moved too seldom for that to show anything")
	}
}

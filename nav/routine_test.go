package nav_test

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestALostRobotHoldsInItsRoutineUntilItIsFoundAndResumed(t *testing.T) {
	r := readyRig(t)
	const slow = 0.05
	target := geom.Vec2{X: 2, Y: 0.4}
	round := routine.Plan{OnFailure: routine.Skip, Steps: []routine.Step{{Kind: routine.Look, At: target}, {Kind: routine.GoTo, At: onTheRamp, Speed: slow}}}
	r.do(r.Arm())
	r.SetSiteStatus(site.Searching)
	if err := r.RunRoutine(round, false); nav.CodeOf(err) != code.NotLocalized {
		t.Fatalf("a run while searching: %v", err)
	}
	r.SetSiteStatus(site.Localized)
	r.do(r.RunRoutine(round, false))
	for r.State().Routine.Step == 0 && r.now < 10*time.Second {
		r.run(sim.Tick)
	}
	if yaw := r.robot.Truth().WorldFromBody.R.Yaw(); math.Abs(yaw-target.Angle()) > 5*geom.Degree {
		t.Errorf("after its look it faces %.1f°", yaw/geom.Degree)
	}
	r.expect(2*frame, nav.ModeRoutine, nav.GoalActive, "")
	if speed := r.State().Command.Forward; speed <= 0 || speed > slow+1e-9 {
		t.Errorf("its speed is %g", speed)
	}

	r.SetSiteStatus(site.Lost)
	r.expect(sim.Tick, nav.ModeHold, nav.GoalActive, "lost")
	if err := r.Resume(); nav.CodeOf(err) != code.SiteLost {
		t.Errorf("resuming while lost: %v", err)
	}
	r.SetSiteStatus(site.Localized)
	r.expect(frame, nav.ModeHold, nav.GoalActive, "lost")
	if err := r.RunRoutine(round, true); nav.CodeOf(err) != code.RobotBusy {
		t.Errorf("a scheduled run during the hold: %v", err)
	}
	r.do(r.Resume())
	r.expect(frame, nav.ModeRoutine, nav.GoalActive, "")
	r.do(r.SetGoal(onTheRamp))
	if got := r.State().Routine; got.Status != routine.Cancelled || got.Results[1].Status != routine.Skipped {
		t.Errorf("after another order, the routine is %+v", got)
	}
}

package nav_test

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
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

func TestAHeadLooksAtItsPointUntilTheNextDrive(t *testing.T) {
	t.Parallel()
	b := must(hardware.Load("rover")).Body
	r := &rig{t: t, robot: must(sim.New(b, must(sim.NewWorld("gravel", 1)), 1))}
	r.Navigator = must(nav.New(nav.DefaultConfig(b, r.robot.Sensors())))
	r.run(1500 * time.Millisecond)
	r.SetSiteStatus(site.Localized)
	r.do(r.Arm())
	gauge := geom.Vec3{X: 2, Y: 1.2, Z: 0.3}
	r.do(r.RunRoutine(routine.Plan{Steps: []routine.Step{{Kind: routine.Look, At: gauge.XY(), Height: gauge.Z}, {Kind: routine.Photo}}}, false))
	for r.State().Request == nil && r.now < 6*time.Second {
		r.run(sim.Tick)
	}
	if at := r.robot.InPicture(gauge); r.State().Request == nil || at.Sub(geom.Vec2{X: 0.5, Y: 0.5}).Norm() > 0.05 || r.robot.Truth().Distance > 0.01 {
		t.Errorf("the point is at %v of the picture, in the state %+v", at, r.State().Routine)
	}
}

func TestARunMovesWithItsGround(t *testing.T) {
	r := readyRig(t)
	r.SetSiteStatus(site.Localized)
	r.PlaceKeyframe(geom.Vec2{})
	path := []geom.Vec2{{}, onTheRamp}
	r.do(r.Arm())
	r.do(r.RunRoutine(routine.Plan{Steps: []routine.Step{{Kind: routine.Repeat, Path: path}}}, false))
	r.run(frame)
	shift := geom.Vec2{Y: 0.05}
	r.PlaceKeyframe(shift)
	r.run(sim.Tick)
	if route := r.State().Route.Points; route[len(route)-1] != onTheRamp.Add(shift) || path[1] != onTheRamp {
		t.Errorf("the route ends at %v, and the caller's path at %v", route[len(route)-1], path[1])
	}
}

package nav_test

import (
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// flightAt returns a flight that is only imagined: the robot stays on the simulator's floor.
func flightAt(x, z float64) stairway.Flight {
	return stairway.Flight{Foot: geom.Vec3{X: x, Y: 4, Z: z}, Rise: 0.15, Run: 0.3, Width: 1.2, Steps: 10, FootSeen: true, TopSeen: true, Taken: true}
}

func TestARobotKeepsItsLevelsAndPlansAcrossThem(t *testing.T) {
	r := trackedRig(t, "floor", func(s *sensor.Suite) { s.Camera = nil })
	lower, upper, zoned := flightAt(0, 0), flightAt(6, 1.5), geom.Vec2{X: -3, Y: -3}
	seen := func() (cells int) {
		for i := range r.Map().Bounds().Cells() {
			if cell := r.Map().At(i); cell.Seen() && !cell.Assumed {
				cells++
			}
		}
		return cells
	}
	pass := func(f stairway.Flight, way stairway.Way, level int) {
		t.Helper()
		r.ComeThrough(f, way)
		if r.RefreshMap(); r.State().Level != level {
			t.Fatalf("it is on level %d, and not %d", r.State().Level, level)
		}
	}
	wantCode := func(err error, want code.Code) {
		t.Helper()
		if nav.CodeOf(err) != want {
			t.Fatalf("want %q, got %v", want, err)
		}
	}
	r.do(r.Arm())
	r.do(r.SetZones([]keepout.Zone{{{X: -4, Y: -4}, {X: -2, Y: -4}, {X: -2, Y: -2}, {X: -4, Y: -2}}}))
	groundFloor := seen()

	pass(lower, stairway.Up, 1)
	if seen() > 0 {
		t.Error("the floor below shows upstairs")
	}
	r.do(r.SetGoal(zoned))
	r.Cancel()
	pass(upper, stairway.Up, 2)

	home := nav.Destination{At: geom.Vec2{X: 1}, Level: new(0)}
	wantCode(r.GoTo(home), code.GoalOnOtherLevel)
	wantCode(r.GoTo(nav.Destination{Level: new(3), Stairs: true}), code.NoKnownFlight)
	wantCode(r.GoTo(nav.Destination{At: zoned, Level: new(0), Stairs: true}), code.KeepOutZone)
	home.Stairs = true
	route := must(r.PreviewTo(t.Context(), home, r.State().Params))
	if legs := route.Legs; len(legs) != 2 || legs[0].Foot != upper.Foot || legs[1].Foot != lower.Foot || legs[1].Points[len(legs[1].Points)-1] != home.At {
		t.Fatalf("the legs of the preview are %+v", legs)
	}
	r.do(r.GoTo(home))
	r.Plan()
	s := r.State()
	if end := s.Route.Points[len(s.Route.Points)-1]; s.Goal.At != home.At || s.Goal.Level != 0 || len(s.Route.Legs) != 2 || end.Sub(upper.Top().XY()).Norm() > 1.5 {
		t.Errorf("the goal is %+v, by a route to %v and %d flights", s.Goal, end, len(s.Route.Legs))
	}
	if r.Cancel(); *r.State().Goal != (nav.Goal{At: home.At, Status: nav.GoalCancelled}) {
		t.Errorf("once cancelled, the goal is %+v", r.State().Goal)
	}

	pass(upper, stairway.Down, 1)
	pass(lower, stairway.Down, 0)
	wantCode(r.SetGoal(zoned), code.KeepOutZone)
	if groundFloor == 0 || seen() != groundFloor || len(r.State().Building.Floors) != 3 {
		t.Errorf("%d of the ground floor's %d cells have come back, in the building %+v", seen(), groundFloor, r.State().Building)
	}

	r.SetSiteStatus(site.Localized)
	attic := routine.Plan{Steps: []routine.Step{{Kind: routine.GoTo, Level: 2}}}
	wantCode(r.RunRoutine(attic, false), code.GoalOnOtherLevel)
	for flights, steps := range map[int][]routine.Step{2: attic.Steps, 1: {{Kind: routine.Flight, Way: stairway.Up}}} {
		round := routine.Plan{Steps: steps, Stairs: true}
		if preview := must(r.PreviewRoutine(t.Context(), round))[0]; preview.Flights != flights || preview.Level != flights || preview.Obstacle != nil {
			t.Errorf("the preview of %v is %+v", steps[0], preview)
		}
		r.do(r.RunRoutine(round, false))
		if r.run(sim.Tick); len(r.State().Route.Legs) != flights || r.State().Route.Legs[0].Foot != lower.Foot {
			t.Errorf("to %v, it takes %+v", steps[0], r.State().Route.Legs)
		}
	}
	r.do(r.RunRoutine(routine.Plan{Steps: []routine.Step{{Kind: routine.Flight, Way: stairway.Down}}, OnFailure: routine.Hold, Stairs: true}, false))
	if r.run(2 * sim.Tick); r.State().ReasonCode != code.NoKnownFlight {
		t.Errorf("with no flight down, the routine is %+v", r.State().Routine)
	}
}

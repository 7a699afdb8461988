package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// FloorsResult is how a robot fared in the building. It is shown the way to the top floor, and is then sent home by one
// order, and back up by another.
type FloorsResult struct {
	Flights int `json:"flights"` // that it has taken
	// HomeError and TopError are how far the robot truly stopped from where it had stood before.
	HomeError float64 `json:"home_error"`
	TopError  float64 `json:"top_error"`
	// Mixed is the greatest share of a level's open ground that lies at another level's height, on the live map or the site's.
	Mixed float64 `json:"mixed"`
}

// floorsTrial is one run in the building.
type floorsTrial struct {
	*run
	figures FloorsResult
	level   int
}

func crossFloors(ctx context.Context, seed uint64, defects sim.Defects) (Result, error) {
	world, err := sim.NewWorld(sim.Building, seed)
	if err != nil {
		return Result{}, err
	}
	t := &floorsTrial{}
	total := Result{Seed: seed, FloorsResult: &t.figures}
	err = Scenario{robot: "tracked", defects: defects}.visit(ctx, world, nil, &total, func(ctx context.Context, r *run) (string, error) {
		t.run = r
		return t.play(ctx)
	})
	total.Reached, total.GoalError = total.Reason == "", max(t.figures.HomeError, t.figures.TopError)
	return total, err
}

func (t *floorsTrial) play(ctx context.Context) (failure string, err error) {
	const maxError, maxMixed = 0.15, 0.01
	if failure, err = t.explore(ctx); failure != "" || err != nil {
		return failure, err
	}
	now, top := t.navigator.State(), t.robot.Truth().WorldFromBody.T
	if now.Site.Status != site.Localized {
		return "it is lost on the top floor", nil
	}
	// A place is saved in the site frame, and so is this.
	upstairs := nav.Destination{At: now.Site.Plane.ToSite(now.WorldFromBody.T.XY()), InSite: true, Level: &now.Level, Stairs: true}
	for _, leg := range []struct {
		order func() error
		truth geom.Vec3
		off   *float64
	}{
		{t.navigator.ReturnHome, geom.Vec3{}, &t.figures.HomeError},
		{func() error { return t.navigator.GoTo(upstairs) }, top, &t.figures.TopError},
	} {
		if failure, err = t.obey(ctx, leg.order()); failure != "" || err != nil {
			return failure, err
		}
		*leg.off = t.robot.Truth().WorldFromBody.T.Sub(leg.truth).Norm()
	}
	t.navigator.FlushSite()
	solution := t.navigator.State().Site
	for _, floor := range t.world.Floors {
		t.noteMixing(solution.MapOf(floor.Level), floor.Level)
	}
	if t.figures.Mixed > maxMixed {
		return "a level's map has ground of another", nil
	}
	return endedWithin(maxError, max(t.figures.HomeError, t.figures.TopError)), nil
}

// explore sends the robot to face each flight in turn, so that it knows of the next.
func (t *floorsTrial) explore(ctx context.Context) (failure string, err error) {
	if err := t.until(ctx, startLimit, func(s nav.State) bool { return len(s.NotReady) == 0 }); err != nil {
		return "", err
	}
	if refusal := t.navigator.GoTo(nav.Destination{At: geom.Vec2{X: 4}, Level: new(-1), Stairs: true}); nav.CodeOf(refusal) != code.NoKnownFlight {
		return "it took the ledge for a flight", nil
	}
	for _, stop := range t.world.Floors {
		to := nav.Destination{At: stop.At, Yaw: &stop.Yaw, Tolerance: nav.Tolerance{Distance: 0.2, Angle: 8 * geom.Degree}, Level: &stop.Level, Stairs: true}
		if failure, err = t.obey(ctx, cmp.Or(t.navigator.Arm(), t.navigator.GoTo(to))); failure != "" || err != nil {
			return failure, err
		}
	}
	return "", nil
}

// obey follows the robot to the goal that it has been given, and lets it come to rest.
func (t *floorsTrial) obey(ctx context.Context, refusal error) (failure string, err error) {
	const limit = 10 * time.Minute
	if refusal != nil {
		return refusal.Error(), nil //nolint:nilerr // a refusal fails the run, not the trial
	}
	live := t.navigator.Map()
	err = t.until(ctx, limit, func(s nav.State) bool {
		if s.Level != t.level {
			t.noteMixing(live, t.level)
			t.level = s.Level
			t.figures.Flights++
		}
		live = t.navigator.Map()
		t.renderFor(s)
		return s.Goal.Status == nav.GoalReached || s.Mode == nav.ModeHold || t.robot.Truth().Fell
	})
	switch s := t.navigator.State(); {
	case t.robot.Truth().Fell:
		return "it fell", err
	case s.Goal.Status != nav.GoalReached:
		return fmt.Sprintf("on level %d, %s", s.Level, cmp.Or(s.Reason, "it ran out of time")), err
	}
	t.noteMixing(live, t.level)
	return "", cmp.Or(err, t.until(ctx, settleTime, func(nav.State) bool { return false }))
}

// renderFor spares the simulator the front camera's pictures while no climb reads them. They would take half of its time.
func (t *floorsTrial) renderFor(s nav.State) {
	suite := t.navigator.Config().Sensors
	if legs := s.Route.Legs; s.Behaviour != nav.ModeStairs || len(legs) > 0 && legs[0].Way == stairway.Down {
		suite.Camera = nil
	}
	t.robot.Keep(suite)
}

// noteMixing judges a level's map. One that has no open ground counts as wholly wrong.
func (t *floorsTrial) noteMixing(m *terrain.Map, level int) {
	const apart = 0.9 // more than the ledge's drop, and less than half a storey
	var open, foreign float64
	for i := range m.Bounds().Cells() {
		if cell := m.At(i); cell.Seen() && cell.Danger <= 1 {
			if open++; level >= len(t.world.Floors) || level < 0 || math.Abs(float64(cell.Height)-t.world.Floors[level].Height) > apart {
				foreign++
			}
		}
	}
	if open == 0 {
		open, foreign = 1, 1
	}
	t.figures.Mixed = max(t.figures.Mixed, foreign/open)
}

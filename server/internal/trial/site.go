package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/score"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

// SiteResult is how a robot fared in three visits to the campus.
type SiteResult struct {
	// These are of the lap that maps the site.
	Loops       int     `json:"loops"`
	SiteATE     float64 `json:"site_ate"`
	OdometryATE float64 `json:"odometry_ate"`
	// NextDay is a standing start on the road, and LookAlike a start in one of the courts, which the robot then
	// leaves. Each is nil if the robot was never localized.
	NextDay   *Fix `json:"next_day"`
	LookAlike *Fix `json:"look_alike"`
	// PlaceError is how far the robot truly stopped, on the next day, from where it had stood when it saved a place.
	PlaceError float64 `json:"place_error"`
}

// Fix is a relocalisation. Its errors are relative to the nearest pose of the lap, and so leave out the site's drift.
type Fix struct {
	After    float64 `json:"after"`
	Distance float64 `json:"distance"`
	Error    float64 `json:"error"`
	ErrorDeg float64 `json:"error_deg"`
}

func (f *Fix) String() string {
	if f == nil {
		return "no fix"
	}
	return fmt.Sprintf("%.1f s, %.1f cm, %.1f°", f.After, 100*f.Error, f.ErrorDeg)
}

// siteTrial maps the campus by LIDAR, and comes back to it on two other days.
type siteTrial struct {
	Scenario
	seed   uint64
	result SiteResult

	site          *site.Site
	inSite, truth []tum.Stamped // the lap; its truth is in the campus's frame
	stops         []int         // the indices of those at which it reached a goal
}

func visitSite(ctx context.Context, seed uint64, defects sim.Defects) (Result, error) {
	return newSiteTrial(seed, defects).run(ctx)
}

func newSiteTrial(seed uint64, defects sim.Defects) *siteTrial {
	return &siteTrial{Scenario: Scenario{robot: "quadruped", without: kinds.Omission{"stereo"}, defects: defects}, seed: seed}
}

func (t *siteTrial) run(ctx context.Context) (Result, error) {
	total := Result{Seed: t.seed, SiteResult: &t.result}
	visits := []struct {
		sim.Visit
		play func(context.Context, *run) (failure string, err error)
	}{
		{sim.Visit{}, t.mapLap},
		{sim.Visit{Day: 1, Start: 1 + int(t.seed%5)}, t.returnToPlace},
		{sim.Visit{Day: 2, Start: 6 + int(t.seed%2)}, t.leaveCourt},
	}
	if t.short {
		visits, visits[1].Start = visits[:2], 0
	}
	for _, v := range visits {
		world, err := sim.NewCampus(t.seed, v.Visit)
		if err != nil {
			return Result{}, err
		}
		if err := t.visit(ctx, world, t.site, &total, v.play); err != nil || total.Reason != "" {
			return total, err
		}
	}
	total.Reached = true
	return total, nil
}

func (s Scenario) openSiteIn(world *sim.World, known *site.Site, seed uint64) (*run, error) {
	r, err := s.newRunIn(world, seed)
	if err != nil {
		return nil, err
	}
	return r, r.navigator.OpenSite(known)
}

// visit plays one run of a trial in a site, which is nil for a new one, and adds the run to the trial's result.
func (s Scenario) visit(ctx context.Context, world *sim.World, known *site.Site, total *Result, play func(context.Context, *run) (failure string, err error)) error {
	r, err := s.openSiteIn(world, known, total.Seed)
	if err != nil {
		return err
	}
	total.Reason, err = play(ctx, r)
	r.measure()
	total.Time, total.Distance, total.Collisions = total.Time+r.result.Time, total.Distance+r.result.Distance, total.Collisions+r.result.Collisions
	return err
}

// inFixedFrame returns the robot's true pose in the frame that all visits to its world share.
func (r *run) inFixedFrame() geom.Pose { return r.world.Start().Mul(r.robot.Truth().WorldFromBody) }

// travel drives to a destination, calls watch at each tick, and tells why it did not arrive if it did not.
func (r *run) travel(ctx context.Context, to nav.Destination, watch func(nav.State)) (failure string, err error) {
	if err := r.until(ctx, startLimit, func(s nav.State) bool { return len(s.NotReady) == 0 }); err != nil {
		return "", err
	}
	if refusal := cmp.Or(r.navigator.Arm(), r.navigator.GoTo(to)); refusal != nil {
		return refusal.Error(), nil //nolint:nilerr // a refusal fails the run, not the trial
	}
	err = r.until(ctx, driveLimit, func(s nav.State) bool {
		watch(s)
		return s.Goal.Status == nav.GoalReached || s.Mode == nav.ModeHold
	})
	if s := r.navigator.State(); s.Goal.Status != nav.GoalReached {
		return cmp.Or(s.Reason, "it ran out of time"), err
	}
	return "", err
}

func (t *siteTrial) mapLap(ctx context.Context, r *run) (failure string, err error) {
	// The lap goes a little past its start, since a loop is closed only by two matches.
	goals := append(slices.Clone(r.world.Patrol), geom.Vec2{X: 3})
	if t.short {
		goals = []geom.Vec2{{X: 2}, {X: 4}}
	}
	var odometry []tum.Stamped
	for _, goal := range goals {
		failure, err = r.travel(ctx, nav.Destination{At: goal}, func(s nav.State) {
			now := r.robot.Truth().Time
			odometry, t.truth = append(odometry, tum.Stamped{Time: now, Pose: s.WorldFromBody}), append(t.truth, tum.Stamped{Time: now, Pose: r.inFixedFrame()})
		})
		if failure != "" || err != nil {
			return failure, err
		}
		t.stops = append(t.stops, len(odometry)-1)
	}
	r.navigator.FlushSite()
	for _, p := range odometry {
		pose, _ := r.navigator.InSite(p.Time, p.Pose) // a run that begins a site is always in it
		t.inSite = append(t.inSite, tum.Stamped{Time: p.Time, Pose: pose})
	}
	solution := r.navigator.State().Site
	t.site, t.result.Loops = solution.Site, solution.Loops
	t.result.SiteATE, t.result.OdometryATE = score.ATE(t.inSite, t.truth), score.ATE(odometry, t.truth)
	const maxATE = 0.1
	switch {
	case solution.Loops == 0 && !t.short:
		return "it closed no loop", nil
	case !(t.result.SiteATE <= maxATE):
		return fmt.Sprintf("the lap's ATE in the site is over %g m", maxATE), nil
	}
	return "", nil
}

// noteFix scores the first fix of a run.
func (t *siteTrial) noteFix(fix **Fix, r *run, s nav.State) {
	if *fix != nil || s.Site.Status != site.Localized {
		return
	}
	truth := r.inFixedFrame()
	i := slices.Index(t.truth, slices.MinFunc(t.truth, func(a, b tum.Stamped) int {
		return cmp.Compare(a.Pose.T.Sub(truth.T).Norm(), b.Pose.T.Sub(truth.T).Norm())
	}))
	miss := t.inSite[i].Pose.Mul(t.truth[i].Pose.Inverse()).Mul(truth).Inverse().Mul(s.Site.SiteFromWorld).Mul(s.WorldFromBody)
	*fix = &Fix{After: r.elapsed.Seconds(), Distance: r.robot.Truth().Distance, Error: miss.T.Norm(), ErrorDeg: math.Abs(miss.R.Yaw()) / geom.Degree}
}

// stand waits for a fix, for as long as one may take.
func (t *siteTrial) stand(ctx context.Context, r *run, fix **Fix) error {
	return r.until(ctx, 5*time.Second, func(s nav.State) bool {
		t.noteFix(fix, r, s)
		return *fix != nil
	})
}

func (f *Fix) judge(where string) string {
	switch {
	case f == nil:
		return "it found no fix " + where
	case f.Error > 0.1 || f.ErrorDeg > 2:
		return "its fix " + where + " is over 10 cm or 2° off"
	}
	return ""
}

// returnToPlace stands until it is localized, and then drives to the second nearest of the lap's stops.
func (t *siteTrial) returnToPlace(ctx context.Context, r *run) (failure string, err error) {
	err = t.stand(ctx, r, &t.result.NextDay)
	if failure = t.result.NextDay.judge("on the next day"); failure != "" || err != nil {
		return failure, err
	}
	away := func(stop int) float64 { return t.truth[stop].Pose.T.Sub(r.inFixedFrame().T).XY().Norm() }
	place := slices.SortedFunc(slices.Values(t.stops), func(a, b int) int { return cmp.Compare(away(a), away(b)) })[1]
	failure, err = r.travel(ctx, nav.Destination{At: t.inSite[place].Pose.T.XY(), InSite: true}, func(nav.State) {})
	t.result.PlaceError = away(place)
	return cmp.Or(failure, endedWithin(r.navigator.Config().Body.Diameter/2, t.result.PlaceError)), err
}

// leaveCourt stands in a court, and then drives out of it. Any fix must be right, and there must be one by the end.
func (t *siteTrial) leaveCourt(ctx context.Context, r *run) (failure string, err error) {
	if err = t.stand(ctx, r, &t.result.LookAlike); err == nil && t.result.LookAlike == nil {
		failure, err = r.travel(ctx, nav.Destination{At: r.world.Goal}, func(s nav.State) { t.noteFix(&t.result.LookAlike, r, s) })
	}
	return cmp.Or(failure, t.result.LookAlike.judge("from the court")), err
}

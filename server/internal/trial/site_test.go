package trial

import (
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestASiteIsFoundAgainAndItsPlacesAreReached(t *testing.T) {
	t.Parallel()
	trial := newSiteTrial(1, sim.Defects{})
	trial.short = true
	if result, err := trial.run(t.Context()); err != nil || !result.withVerdict().Success || result.NextDay == nil {
		t.Fatalf("%+v, %+v, %v", result, result.SiteResult, err)
	}

	world, err := sim.NewCampus(1, sim.Visit{Day: 2})
	if err != nil {
		t.Fatal(err)
	}
	r, err := trial.openSiteIn(world, trial.site, 1)
	if err != nil {
		t.Fatal(err)
	}
	n := r.navigator
	expect := func(what string, got, inSite geom.Vec2) {
		t.Helper()
		if got.Sub(inSite).Norm() > 0.1 { // this run starts where the site's first did
			t.Errorf("%s is at %v, and should be at %v", what, got, inSite)
		}
	}
	place := func(name string, x float64, yaw *float64) nav.Destination {
		return nav.Destination{At: geom.Vec2{X: x}, Yaw: yaw, InSite: true, Place: name}
	}
	n.SetPlaces([]nav.Destination{place("Home", 3, nil), place("pump", 2, new(1.0))})
	expect("the home of a robot that is searching", n.State().Home, geom.Vec2{})
	if err := n.GoTo(place("pump", 2, nil)); code.Of(err) != code.NotLocalized {
		t.Errorf("a goal at a place, while searching: %v", err)
	}
	if err := trial.stand(t.Context(), r, new(*Fix)); err != nil {
		t.Fatal(err)
	}
	if failure, err := r.travel(t.Context(), nav.Destination{At: geom.Vec2{X: 0.3}}, func(nav.State) {}); failure != "" || err != nil {
		t.Fatal(failure, err)
	}
	if err := n.ReturnToStart(); err != nil {
		t.Fatal(err)
	}
	expect("the goal of a return", n.State().Goal.At, geom.Vec2{X: 3})
	n.SetPlaces([]nav.Destination{place("home", 9e4, nil), place("pump", 2, new(1.0))})
	if err := n.ReturnToStart(); code.Of(err) != code.GoalTooFar {
		t.Errorf("a return to a home 90 km away: %v", err)
	}

	if err := n.GoTo(place("pump", 2, new(1.0))); err != nil {
		t.Fatal(err)
	}
	n.SetPlaces([]nav.Destination{place("pump", 4, new(-1.0))})
	n.Plan()
	expect("the goal at a place that was moved", n.State().Goal.At, geom.Vec2{X: 4})
	if yaw := *n.State().Goal.Yaw; yaw > -0.9 {
		t.Errorf("the goal's heading is still %g", yaw)
	}
	expect("the home of a site that names none", n.State().Home, geom.Vec2{})
	n.SetPlaces(nil)
	n.Plan()
	expect("the goal at a place that was deleted", n.State().Goal.At, geom.Vec2{X: 4})
}

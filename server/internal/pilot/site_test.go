package pilot_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/sites/sitestest"
)

// zoneWatcher notes the zones that are in force.
type zoneWatcher struct {
	*sitestest.Navigator
	mu    sync.Mutex
	zones []keepout.Zone
}

func (w *zoneWatcher) SetZones(zones []keepout.Zone) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.zones = zones
	return w.Navigator.SetZones(zones)
}

// visit is one run of a rover in its last site.
type visit struct {
	*harness
	nav    *zoneWatcher
	keeper *sites.Keeper
}

// inSites runs a test, in which each call of next ends the last visit and starts another.
func inSites(t *testing.T, test func(t *testing.T, store *mission.Store, next func() *visit)) {
	synctest.Test(t, func(t *testing.T) {
		store := must(mission.Open(t.Context(), t.TempDir()))
		t.Cleanup(func() { _ = store.Close() })
		var v *visit
		test(t, store, func() *visit {
			if v != nil {
				v.must(v.end())
				v.keeper.Close()
			}
			v = new(visit)
			v.harness = startHarness(t, "", func(cfg *pilot.Config) {
				v.nav = &zoneWatcher{Navigator: &sitestest.Navigator{Navigator: cfg.Navigator}}
				var err error
				v.keeper, err = sites.Store{DB: store.DB}.Open(t.Context(), v.nav, "", "rover")
				cfg.Navigator, cfg.Store, cfg.Site = v.nav, store, v.keeper
				cfg.Unopened, _ = errors.AsType[*sites.OpenError](err)
			})
			return v
		})
	})
}

// draw saves a small zone with its first corner at a point.
func (v *visit) draw(x, y float64) error {
	_, err := v.SaveAnnotation(v.t.Context(), annotation.Annotation{Kind: annotation.Zone, Points: []geom.Vec2{{X: x, Y: y}, {X: x + 1, Y: y}, {X: x, Y: y + 1}}})
	return err
}

// place puts the world's origin at a point of the site, and waits for one control step.
func (v *visit) place(status site.Status, x, y, heading float64) {
	v.nav.Place(status, site.Plane{Origin: geom.Vec2{X: x, Y: y}, Heading: heading})
	v.pass(control)
}

// expectZones checks the first corners of the zones that are in force, and that the same are listed as such.
func (v *visit) expectZones(xy ...float64) {
	v.t.Helper()
	var enforced, listed []float64
	for _, k := range must(v.Annotations(v.t.Context())) {
		if k.Frame == v.Status().Frame {
			listed = append(listed, k.Points[0].X, k.Points[0].Y)
		}
	}
	v.nav.mu.Lock()
	defer v.nav.mu.Unlock()
	for _, zone := range v.nav.zones {
		enforced = append(enforced, zone[0].X, zone[0].Y)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	if !slices.EqualFunc(enforced, xy, near) || !slices.EqualFunc(listed, xy, near) {
		v.t.Fatalf("want zones at %v; in force are %v, and listed %v", xy, enforced, listed)
	}
}

func (v *visit) alarmed(words string) bool {
	return slices.ContainsFunc(v.Status().Alarms, func(a pilot.Alarm) bool { return a.Code == code.SiteAlarm && strings.Contains(a.Text, words) })
}

func TestASitesZonesAndSettingsComeBack(t *testing.T) {
	inSites(t, func(t *testing.T, _ *mission.Store, next func() *visit) {
		v := next()
		v.must(v.EditParams(v.lease, func(plan.Params) plan.Params { return plan.Params{DMax: 0.5, Beta: 7} }))
		v.must(v.EditLimits(v.lease, func(l body.Limits) body.Limits { l.Step = 0.05; return l }))
		if v.Site().Name != "" {
			t.Fatal("a run in which nothing was saved has become a site")
		}
		v.must(v.draw(5, 2))
		v.expectZones(5, 2)

		next().expectZones() // a run that is never localized forgets nothing
		v = next()
		v.must(v.EditParams(v.lease, func(p plan.Params) plan.Params { p.Beta = 9; return p }))
		v.must(v.draw(3, 3))
		v.expectZones(3, 3)
		v.place(site.Localized, 1, 0, math.Pi/2)
		v.expectZones(2, -4, 3, 3)
		v.pass(time.Second)

		v = next()
		v.place(site.Localized, 0, 0, 0)
		v.expectZones(5, 2, -2, 3)
		v.pass(time.Second)
		if s := v.Status(); s.Params != (plan.Params{DMax: 0.5, Beta: 9}) || s.Limits.Step != 0.05 || v.Site().Name != "Site 1" || len(s.Alarms) > 0 {
			t.Errorf("%q has %+v and %+v, and the alarms %v", v.Site().Name, s.Params, s.Limits, s.Alarms)
		}
	})
}

func TestASitesZonesFollowCorrectionsAndOutlastBeingLost(t *testing.T) {
	inSites(t, func(t *testing.T, _ *mission.Store, next func() *visit) {
		v := next()
		v.must(v.draw(5, 2))
		revision := v.Status().Revision
		v.place(site.Localized, 0.5, 0, 0)
		if v.expectZones(4.5, 2); v.Status().Revision == revision {
			t.Error("no console is told that the zones have moved")
		}
		v.place(site.Lost, 0.5, 0, 0)
		v.must(v.draw(3, 3))
		v.expectZones(4.5, 2, 3, 3)
		v.place(site.Localized, 0.5, 0, 0)
		v.must(v.Align(t.Context(), v.Status().Frame, geom.Vec2{Y: 1}, 0))
		v.expectZones(4.5, 3, 3, 4)

		// Each level has zones of its own.
		v.nav.Level.Store(1)
		v.pass(control)
		v.expectZones()
		v.must(v.draw(7, 7))
		v.expectZones(7, 7)
		if place := must(v.SavePlace(t.Context(), sites.Place{Name: "landing"}, true)); place.Level != 1 {
			t.Errorf("a place that is saved upstairs is on level %d", place.Level)
		}
		if err := v.Align(t.Context(), v.Site().Frame, geom.Vec2{}, 0); code.Of(err) != code.WrongFrame {
			t.Errorf("aligning the zones of the level below: %v", err)
		}
		v.nav.Level.Store(0)
		v.pass(control)
		v.expectZones(4.5, 3, 3, 4)

		v = next()
		v.place(site.Localized, 0, 0, 0)
		v.expectZones(5, 3, 3.5, 4)
		v.nav.Level.Store(1)
		v.pass(control)
		v.expectZones(7.5, 7)
	})
}

func TestWhatWasSavedAlongALoopMovesWithItsGround(t *testing.T) {
	inSites(t, func(t *testing.T, store *mission.Store, next func() *visit) {
		v := next()
		v.must(v.draw(0, 2))
		must(v.SavePlace(t.Context(), sites.Place{Name: "dock"}, true))
		v.nav.PlaceKeyframes(site.Plane{}, site.Plane{Origin: geom.Vec2{X: 4}})
		v.pass(time.Second)
		v.must(v.draw(4, 2))
		must(v.SavePlace(t.Context(), sites.Place{Name: "pump", X: 4, Y: 1, Yaw: new(0.0)}, false))

		// The loop shows that the robot had turned left at the start.
		v.nav.PlaceKeyframes(site.Plane{}, site.Plane{Origin: geom.Vec2{Y: 4}, Heading: math.Pi / 2})
		v.place(site.Localized, 0, 0, math.Pi/2)
		v.pass(time.Second)
		v.expectZones(2, 0, 4, 2)
		places := must(sites.Store{DB: store.DB}.Places(t.Context(), v.Site()))
		if dock, pump := places[0], places[1]; math.Hypot(dock.X, dock.Y)+math.Hypot(pump.X+1, pump.Y-4)+math.Abs(*pump.Yaw-math.Pi/2) > 0.01 {
			t.Errorf("the places are %+v, and the pump's yaw is %g", places, *pump.Yaw)
		}
		v = next()
		v.place(site.Localized, 0, 0, 0)
		v.expectZones(0, 2, -2, 4)
	})
}

func TestASitesZonesAreAlignedByEyeUntilTheRobotIsLocalized(t *testing.T) {
	inSites(t, func(t *testing.T, _ *mission.Store, next func() *visit) {
		v := next()
		v.must(v.draw(5, 2))
		v = next()
		v.must(v.Align(t.Context(), v.Site().Frame, geom.Vec2{X: 1}, math.Pi/2))
		v.expectZones(-1, 5)
		v.must(v.Align(t.Context(), v.Status().Frame, geom.Vec2{Y: 1}, math.Pi))
		v.expectZones(1, -4)
		v.place(site.Localized, 0, 0, 0)
		v.expectZones(5, 2)
		if err := v.Align(t.Context(), v.Site().Frame, geom.Vec2{X: 1}, 0); code.Of(err) != code.Conflict {
			t.Errorf("aligning the site of a localized robot: %v", err)
		}
	})
}

func TestZonesOfAnOlderRunAreAlignedIntoASite(t *testing.T) {
	inSites(t, func(t *testing.T, store *mission.Store, next func() *visit) {
		old := annotation.Annotation{Kind: annotation.Zone, Frame: "site-north", Points: []geom.Vec2{{X: 2}, {X: 3}, {X: 3, Y: 1}}}
		must(0, annotation.Store{DB: store.DB}.SaveAnnotations(&old))
		v := next()
		v.expectZones()
		v.must(v.Align(t.Context(), old.Frame, geom.Vec2{Y: 1}, math.Pi/2))
		v.expectZones(0, 3)
		v = next()
		v.place(site.Localized, 1, -1, 0)
		v.expectZones(-1, 4)
	})
}

func TestZonesThatAreDrawnWhileSearchingLeaveRoomForTheSites(t *testing.T) {
	inSites(t, func(t *testing.T, _ *mission.Store, next func() *visit) {
		v := next()
		for i := range 50 {
			v.must(v.draw(5, float64(i)))
		}
		if err := next().draw(3, 3); err == nil || !strings.Contains(err.Error(), "at most 50") {
			t.Errorf("the 51st zone: %v", err)
		}
	})
}

func TestAZoneIsInForceThoughItsSiteCannotBeStored(t *testing.T) {
	inSites(t, func(t *testing.T, store *mission.Store, next func() *visit) {
		must(0, store.DB.Transact(database.Execute(`CREATE TRIGGER fail BEFORE INSERT ON site_parts BEGIN SELECT raise(ABORT, 'no room'); END`)))
		v := next()
		v.must(v.draw(5, 2))
		if v.expectZones(5, 2); !v.alarmed("only for this run") {
			t.Errorf("the alarms are %v", v.Status().Alarms)
		}
		must(0, store.DB.Transact(database.Execute(`DROP TRIGGER fail`)))
		if v.pass(4 * time.Second); v.alarmed("") || v.Site().Name == "" {
			t.Errorf("the site is %q, and the alarms are %v", v.Site().Name, v.Status().Alarms)
		}
		v = next()
		v.place(site.Localized, 0, 0, 0)
		v.expectZones(5, 2)
	})
}

func TestASiteThatCannotBeOpenedRaisesAnAlarm(t *testing.T) {
	inSites(t, func(t *testing.T, store *mission.Store, next func() *visit) {
		v := next()
		v.must(v.draw(5, 2))
		frame := v.Site().Frame
		must(0, store.DB.Transact(database.Execute(`DELETE FROM site_parts`)))
		v = next()
		if v.expectZones(); !v.alarmed("not in force") {
			t.Errorf("the alarms are %v", v.Status().Alarms)
		}
		v.must(v.Align(t.Context(), frame, geom.Vec2{X: 1}, 0))
		v.expectZones(6, 2)
	})
}

// losingNavigator reports once, when told to, that it is lost.
type losingNavigator struct {
	pilot.Navigator
	lose chan struct{}
}

func (n losingNavigator) Events(after int) ([]nav.Event, int) {
	events, next := n.Navigator.Events(after)
	select {
	case <-n.lose:
		events = append(events, nav.Event{Kind: "site", Code: code.SiteLost, Text: "Lost"})
	default:
	}
	return events, next
}

func TestARobotThatIsLostInItsSiteHolds(t *testing.T) {
	lose := make(chan struct{}, 1)
	underWay(t, "", func(_ *testing.T, o *harness) {
		lose <- struct{}{}
		o.pass(2 * control)
		o.expect(nav.ModeHold, "lost in its site")
		o.must(o.Resume(o.lease))
		o.pass(time.Second)
		o.expect(nav.ModeGoal, "")
	}, func(cfg *pilot.Config) {
		n := &sitestest.Navigator{Navigator: losingNavigator{cfg.Navigator, lose}}
		cfg.Navigator, cfg.Site = n, must(sites.Store{DB: cfg.Store.DB}.Open(context.Background(), n, "hall", ""))
	})
}

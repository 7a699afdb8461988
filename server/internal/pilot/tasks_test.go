package pilot_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

const roverRadius = 0.4

// armed runs a test on a rover that has nothing to do yet.
func armed(t *testing.T, test func(*testing.T, *harness)) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		o := startHarness(t, "")
		o.must(o.Arm(t.Context(), o.lease))
		test(t, o)
	})
}

func (o *harness) truth() (at geom.Vec2) {
	o.rover.with(func(r *rover) { at = r.at })
	return at
}

func (o *harness) until(what string, done func(pilot.Status) bool) {
	o.t.Helper()
	for start := time.Now(); !done(o.Status()); o.pass(100 * ms) {
		if s := o.Status(); time.Since(start) > time.Minute {
			o.t.Fatalf("gave up waiting until %s: %s (%s) at %v", what, s.Mode, s.Reason, o.truth())
		}
	}
}

func (o *harness) arriveAt(goal geom.Vec2) {
	o.t.Helper()
	o.until("it arrives", func(s pilot.Status) bool { return s.Goal.Status == nav.GoalReached })
	if miss := o.truth().Sub(goal).Norm(); miss > roverRadius/2 {
		o.t.Fatalf("it ended %.2f m from %v", miss, goal)
	}
}

func (o *harness) refused(err error, words string) {
	o.t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		o.t.Fatalf("got %v, want a refusal with %q", err, words)
	}
}

// rectangle returns a zone, and how far a place is from it.
func rectangle(west, south, east, north float64) (annotation.Annotation, func(geom.Vec2) float64) {
	corners := []geom.Vec2{{X: west, Y: south}, {X: east, Y: south}, {X: east, Y: north}, {X: west, Y: north}}
	return annotation.Annotation{Kind: annotation.Zone, Points: corners}, func(at geom.Vec2) float64 {
		return math.Hypot(max(west-at.X, 0, at.X-east), max(south-at.Y, 0, at.Y-north))
	}
}

func TestWaypointsAreVisitedInOrderAndTheRobotReturns(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		waypoints, passed := []geom.Vec2{{X: 1.2}, {X: 1.2}, {X: 1.8, Y: 0.9}}, 0
		o.each = func() {
			if passed < len(waypoints) && o.truth().Sub(waypoints[passed]).Norm() < roverRadius/2 {
				passed++
			}
		}
		o.refused(o.SetTour(o.lease, "", through([]geom.Vec2{{X: 1}, {X: 9000}})), "waypoint 2")
		o.must(o.SetTour(o.lease, o.Status().Frame, through(waypoints)))
		o.until("two are reached", func(s pilot.Status) bool { return s.Tour.Reached == 2 })

		o.Pause()
		o.pass(time.Second)
		o.expect(nav.ModeHold, "paused")
		o.must(o.Resume(o.lease))
		o.arriveAt(waypoints[2])
		if passed != 3 || !o.hasEvent("waypoint", "1 of 3") || !o.hasEvent("waypoint", "3 of 3") {
			t.Errorf("it truly passed %d waypoints, or did not tell of them", passed)
		}

		o.must(o.ReturnToStart(o.lease))
		o.arriveAt(geom.Vec2{})
		if tour := o.Status().Tour; tour.Waypoints != nil {
			t.Errorf("the way home is part of %v", tour)
		}
	})
}

func TestAZoneDrawnAcrossTheRouteIsDrivenRound(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		goal := geom.Vec2{X: 3.2}
		o.must(o.SetGoal(o.lease, goal))
		o.pass(time.Second)
		zone, distance := rectangle(1.5, -0.3, 1.9, 0.2)
		must(o.SaveAnnotation(t.Context(), zone))
		nearest := math.Inf(1)
		o.each = func() { nearest = min(nearest, distance(o.truth())) }
		o.arriveAt(goal)
		if cell := o.Map().Lattice().Cell; nearest < roverRadius-cell {
			t.Errorf("the robot's centre came within %.3f m of the zone", nearest)
		}
		o.refused(o.SetGoal(o.lease, geom.Vec2{X: 1.7}), "keep-out zone")
	})
}

func TestZonesThatShutAGoalInAreNamed(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		var last annotation.Annotation
		for _, side := range [][4]float64{{4, -1, 6, -0.99}, {5.99, -1, 6, 1}, {4, 0.99, 6, 1}, {4, -1, 4.01, 1}} {
			zone, _ := rectangle(side[0], side[1], side[2], side[3])
			last = must(o.SaveAnnotation(t.Context(), zone))
		}
		o.must(o.SetGoal(o.lease, geom.Vec2{X: 5}))
		o.pass(300 * ms)
		o.expect(nav.ModeWait, "the goal is walled in by keep-out zones")
		if b := o.Status().Goal.Blockage; b.Opening != nil || len(b.Causes) != 1 || b.Causes[0] != "keep-out" {
			t.Errorf("the blockage is %v, %v", b.Opening, b.Causes)
		}
		must(o.DeleteAnnotation(t.Context(), annotation.Zone, last.ID))
		o.pass(300 * ms)
		o.expect(nav.ModeGoal, "")
	})
}

// push holds the stick for a time, and lets go.
func (o *harness) push(forward float64, override bool, d time.Duration) (reason string) {
	for ; d > 0; d -= 100 * ms {
		_ = o.Teleop(o.lease, body.Command{Forward: forward}, override) // a hold shows in the reason
		o.pass(100 * ms)
	}
	reason = o.Status().Reason
	o.must(o.Teleop(o.lease, body.Command{}, false))
	o.pass(300 * ms)
	return reason
}

func TestTheOverrideOpensTheGroundButNoZone(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		const post = 1.4
		o.rover.with(func(r *rover) { r.posts = []geom.Vec2{{X: post}} })
		zone, distance := rectangle(1.9, -1, 2.5, 1)
		must(o.SaveAnnotation(t.Context(), zone))
		o.pass(time.Second)

		if reason := o.push(0.4, false, 4*time.Second); reason == "" || o.truth().X > post-postRadius-roverRadius {
			t.Fatalf("without the override it drove to %v (%s)", o.truth(), reason)
		}
		reason := o.push(0.4, true, 4*time.Second)
		if gap := distance(o.truth()) - roverRadius; !strings.Contains(reason, "keep-out") || gap < 0 || gap > 0.3 {
			t.Fatalf("with the override it ended %.2f m short of the zone (%s)", gap, reason)
		}

		// A zone that is drawn over the robot lets it out, but no further in.
		at := o.truth()
		over, _ := rectangle(at.X-0.1, -3, at.X+3, 3)
		must(o.SaveAnnotation(t.Context(), over))
		if o.push(0.2, true, time.Second); o.truth() != at {
			t.Errorf("it drove further into the zone, to %v", o.truth())
		}
		if o.push(-0.4, true, time.Second); o.truth().X > at.X-0.3 {
			t.Errorf("it could not back out, and is at %v", o.truth())
		}
	})
}

func TestClearingTheMapHoldsAndForgets(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		behind := func() bool { return o.Map().At(o.Map().Lattice().IndexOf(geom.Vec2{X: 0.6})).Seen() }
		o.must(o.SetGoal(o.lease, geom.Vec2{X: 2.5}))
		o.until("it is well on its way", func(pilot.Status) bool { return o.truth().X > 1.8 })
		if !behind() {
			t.Fatal("the way so far is not mapped")
		}
		o.must(o.ClearMap(o.lease))
		o.expect(nav.ModeHold, "the map was cleared")
		if o.pass(time.Second); behind() {
			t.Error("the old map has come back")
		}
		o.must(o.Resume(o.lease))
		o.arriveAt(geom.Vec2{X: 2.5})
	})
}

func TestRecordKeepsADriveByJoystick(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := startHarness(t, "")
		o.must(errors.Join(o.Record(t.Context()), o.Record(t.Context())))
		id := o.Status().Mission
		o.rover.with(func(r *rover) { r.joystick = body.Command{Forward: 0.3} })
		o.pass(2 * time.Second)
		o.rover.with(func(r *rover) { r.joystick = body.Command{} })
		o.pass(500 * ms)
		if s := o.Status(); s.Armed || o.moves() > 0 {
			t.Fatal("recording armed or moved the robot")
		}
		if o.must(o.Arm(t.Context(), o.lease)); o.Status().Mission != id || !o.Status().Armed {
			t.Error("arming did not go on with the mission")
		}
		o.Disarm()
		m := must(o.store.Get(t.Context(), id))
		if m.Status != "finished" || m.Outcome != "recorded" || math.Abs(m.Distance-o.truth().X) > 0.05 {
			t.Errorf("after %.2f m the mission is %+v", o.truth().X, m)
		}
	})
}

func TestSketchesWaitToBeAlignedAfterARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		first := startHarness(t, "")
		zone, _ := rectangle(1, 0, 2, 1)
		must(first.SaveAnnotation(t.Context(), zone))
		list := must(first.SaveAnnotation(t.Context(), annotation.Annotation{Kind: annotation.WaypointList, Name: "east", Points: []geom.Vec2{{X: 4}}}))
		first.must(first.end())

		o := startHarness(t, "", func(cfg *pilot.Config) { cfg.Store = first.store })
		o.refused(o.SetTour(o.lease, list.Frame, through(list.Points)), "align")
		o.must(o.SetGoal(o.lease, geom.Vec2{X: 1.5, Y: 0.5}))

		// A quarter turn left takes (x, y) to (−y, x).
		o.refused(o.Align(t.Context(), list.Frame, geom.Vec2{X: 1e6}, 0), "within")
		o.must(o.Align(t.Context(), list.Frame, geom.Vec2{X: -1, Y: 2}, math.Pi/2))
		o.refused(o.SetGoal(o.lease, geom.Vec2{X: -1.5, Y: 3.5}), "keep-out zone")
		list = must(annotation.Store{DB: first.store.DB}.Annotation(t.Context(), annotation.WaypointList, list.ID))
		o.must(o.SetTour(o.lease, list.Frame, through(list.Points)))
		if goal := o.Status().Goal.At; goal.Sub(geom.Vec2{X: -1, Y: 6}).Norm() > 1e-9 {
			t.Errorf("the waypoint is at %v", goal)
		}
	})
}

func through(points []geom.Vec2) (waypoints []nav.Destination) {
	for _, at := range points {
		waypoints = append(waypoints, nav.Destination{At: at})
	}
	return waypoints
}

package pilot_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

const penRadius = 1.45

// pen returns posts round the start that are too close together to pass between.
func pen() (posts []geom.Vec2) {
	for angle := 0.0; angle < 2*math.Pi; angle += math.Pi / 8 {
		posts = append(posts, geom.Heading(angle).Scale(penRadius))
	}
	return posts
}

// await is until, with the patience that a round of recoveries takes.
func (o *harness) await(what string, wanted func(pilot.Status) bool) {
	o.t.Helper()
	for range 1500 {
		if o.pass(100 * ms); wanted(o.Status()) {
			return
		}
	}
	s := o.Status()
	o.t.Fatalf("gave up waiting until %s: %s (%s) at %v", what, s.Mode, s.Reason, o.truth())
}

func (o *harness) wantWayOut(remedy nav.Remedy) {
	o.t.Helper()
	if s := o.Status(); s.WayOut == nil || !slices.Contains(s.WayOut.Remedies, remedy) {
		o.t.Fatalf("in mode %s (%s) the way out is %+v, want %s", s.Mode, s.Reason, s.WayOut, remedy)
	}
}

func TestAPennedRobotTriesEachRecoveryAndThenNamesAWayOut(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		goal, first := geom.Vec2{X: 2.5}, geom.Vec2{Y: 0.5}
		o.must(o.SetGoal(o.lease, first)) // so that there is a track to retrace
		o.arriveAt(first)
		o.rover.with(func(r *rover) { r.posts = pen() })
		o.each = func() {
			if at := o.truth(); at.Norm() > penRadius-postRadius-roverRadius {
				t.Fatalf("it touches the pen at %v", at)
			}
		}
		o.must(o.SetGoal(o.lease, goal))
		o.await("it recovers", func(s pilot.Status) bool { return s.Recovery != "" && s.Goal.Status == nav.GoalUnreachable })
		o.Pause()
		o.must(o.Resume(o.lease))
		o.await("it holds", func(s pilot.Status) bool { return s.Mode == nav.ModeHold })
		for _, words := range []string{"looking round", "retracing its track", "forgetting the obstacles"} {
			if !o.hasEvent("recovery", words) {
				t.Errorf("it held without %s", words)
			}
		}

		o.refused(o.Resume(o.lease), "walled in")
		o.each = nil
		o.rover.with(func(r *rover) { r.posts = nil })
		o.wantWayOut(nav.RemedyConfirmGround)
		o.must(o.ConfirmGround(o.lease))
		o.pass(time.Second)
		o.wantWayOut(nav.RemedyResume)
		o.must(o.Resume(o.lease))
		o.arriveAt(goal)
	})
}

func TestARecoveryFindsThatAnObstacleOutOfViewHasGone(t *testing.T) {
	armed(t, func(_ *testing.T, o *harness) {
		o.rover.with(func(r *rover) { r.posts = pen() })
		o.must(o.SetGoal(o.lease, geom.Vec2{X: 2.5}))
		o.await("it is walled in", func(s pilot.Status) bool { return s.Goal.Status == nav.GoalUnreachable })
		heading := geom.Heading(o.Status().WorldFromBody.R.Yaw())
		o.rover.with(func(r *rover) {
			r.posts = slices.DeleteFunc(r.posts, func(post geom.Vec2) bool { return post.Sub(r.at).Dot(heading) < 0 })
		})
		o.await("it arrives", func(s pilot.Status) bool { return s.Goal.Status == nav.GoalReached })
	})
}

func TestARobotDeepInAZoneBacksOutByItself(t *testing.T) {
	armed(t, func(t *testing.T, o *harness) {
		o.must(o.SetGoal(o.lease, geom.Vec2{X: 1.5}))
		o.arriveAt(geom.Vec2{X: 1.5})
		zone, _ := rectangle(1.3, -2, 4, 2)
		must(o.SaveAnnotation(t.Context(), zone))
		deepest := o.truth().X + 0.04
		o.each = func() {
			if o.truth().X > deepest {
				t.Fatalf("it went deeper, to %v", o.truth())
			}
		}
		o.must(o.ReturnToStart(o.lease))
		o.arriveAt(geom.Vec2{})
	})
}

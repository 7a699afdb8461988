package safety

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var forward = body.Command{Forward: 0.1}

func armedGuard(t *testing.T) *Guard {
	g, err := New(DefaultConfig(body.Body{
		Diameter: 0.4, Height: 0.3,
		Limits: body.Limits{Slope: 20 * geom.Degree, Roughness: 0.03, Step: 0.05, Speed: 0.1, TurnRate: math.Pi / 4},
	}))
	if err != nil {
		t.Fatal(err)
	}
	g.SetArmed(true)
	return g
}

// walking is a healthy robot some time into a straight walk.
func walking(now time.Duration) Conditions {
	return Conditions{
		Now: now, Time: sensor.Time(now), GroundSeen: sensor.Time(now),
		WorldFromBody: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.1 * now.Seconds()}},
	}
}

func TestCauses(t *testing.T) {
	const tick = 100 * time.Millisecond
	for _, c := range []struct {
		reason       string
		spoil        func(*Conditions)
		stops, holds time.Duration
	}{
		{"silent", func(c *Conditions) { c.Time = 0 }, 1100 * time.Millisecond, 1100 * time.Millisecond},
		{"leans 31°", func(c *Conditions) { c.WorldFromBody.R = geom.FromEuler(31*geom.Degree, 0, 1) }, 0, 0},
		{"not a number", func(c *Conditions) { c.WorldFromBody.R.X = math.NaN() }, 0, 0},
		{"no progress", func(c *Conditions) { c.WorldFromBody.T.X = 0 }, 16100 * time.Millisecond, 16100 * time.Millisecond},
		{"does not see", func(c *Conditions) { c.GroundSeen = 0 }, 1100 * time.Millisecond, 11100 * time.Millisecond},
		{"a stone", func(c *Conditions) { c.Blocked = "a stone" }, 0, 10 * time.Second},
	} {
		t.Run(c.reason, func(t *testing.T) {
			g := armedGuard(t)
			for now := time.Duration(0); now <= c.holds; now += tick {
				conditions := walking(now)
				c.spoil(&conditions)
				moves := g.Pass(forward, conditions).Moves()
				if s := g.Status(); moves != (now < c.stops) || (s.Hold != "") != (now == c.holds) ||
					!moves && !strings.Contains(s.Hold+s.Wait, c.reason) {
					t.Fatalf("at %v: moves %v, %+v", now, moves, s)
				}
			}
			if g.Pass(forward, walking(time.Minute)).Moves() {
				t.Error("the hold ended by itself")
			}
			if g.Release(); !g.Pass(forward, walking(time.Minute)).Moves() {
				t.Errorf("after the release: %+v", g.Status())
			}
		})
	}
}

func TestAWaitClearsByItself(t *testing.T) {
	g, blocked := armedGuard(t), walking(0)
	blocked.Blocked = "a stone"
	if g.Pass(forward, blocked).Moves() || !g.Pass(forward, walking(9*time.Second)).Moves() {
		t.Errorf("%+v", g.Status())
	}
}

func TestReleasingTheEStopResumesNothing(t *testing.T) {
	g := armedGuard(t)
	g.SetEStop(true)
	if g.Release(); g.Pass(forward, walking(0)).Moves() {
		t.Error("it moves while stopped")
	}
	if g.SetEStop(false); g.Pass(forward, walking(0)).Moves() {
		t.Error("it resumed")
	}
}

func TestCommandsAreLimitedAndNeedArming(t *testing.T) {
	g := armedGuard(t)
	if got := g.Pass(body.Command{Forward: 9, Turn: -9}, walking(0)); got != (body.Command{Forward: 0.1, Turn: -math.Pi / 4}) {
		t.Errorf("passed %+v", got)
	}
	if g.SetArmed(false); g.Pass(forward, walking(0)).Moves() {
		t.Error("it moves while disarmed")
	}
}

package safety

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

func TestASlowedRobotKeepsItsArc(t *testing.T) {
	w := startWalk(t, rover, body.Failsafe{}) // whose limits are 0.1 m/s and π/4 rad/s
	w.SetPace(0.5)
	for _, c := range []struct {
		name     string
		proposal Proposal
		share    float64
	}{
		{"too fast", Proposal{Command: body.Command{Forward: -0.1, Turn: 0.2}}, 0.5},
		{"turning too fast", Proposal{Command: body.Command{Forward: 0.03, Turn: -math.Pi / 5}}, 0.625},
		{"slow enough", Proposal{Command: body.Command{Forward: 0.04, Turn: 0.2}}, 1},
		{"not by the map", Proposal{Command: body.Command{Forward: 0.1}, Unmapped: true}, 1},
	} {
		got, asked := w.Pass(c.proposal), c.proposal.Command
		if math.Hypot(got.Forward-c.share*asked.Forward, got.Turn-c.share*asked.Turn) > 1e-12 {
			t.Errorf("%s: %+v became %+v", c.name, asked, got)
		}
	}
}

func TestASlowedRobotHasLongerToMakeProgress(t *testing.T) {
	heldAt := func(pace float64) time.Duration {
		w := startWalk(t, rover, body.Failsafe{})
		w.SetPace(pace)
		_, holds := w.suffer(func(c *Conditions, _ *Proposal, _ sensor.Time) { c.WorldFromBody.T = geom.Vec3{} }, time.Minute)
		return holds
	}
	if full, half := heldAt(1), heldAt(0.5); full == never || (half-2*full).Abs() > 4*tick {
		t.Errorf("a robot that is stuck is held after %v, and at half its pace after %v", full, half)
	}
}

package nav_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const turningRadius = 1.0

// carRig returns the rover, steered like a car and without its LIDAR, behind a person who is about to walk off.
func carRig(t *testing.T, head bool) *rig {
	t.Parallel()
	b := must(hardware.Load("rover")).Body
	if b.TurningRadius = turningRadius; !head {
		b.Head = body.Head{}
	}
	r := &rig{t: t, robot: must(sim.New(b, must(sim.NewWorld("field", 2)), 2))}
	sensors := r.robot.Sensors()
	sensors.Lidar = nil
	r.robot.Keep(sensors)
	r.Navigator = must(nav.New(nav.DefaultConfig(b, sensors)))
	r.runUntil("readiness", func(s nav.State) bool { return len(s.NotReady) == 0 })
	r.do(r.Arm())
	return r
}

func TestACarIsDrivenByHandWithinItsTurningRadius(t *testing.T) {
	r := carRig(t, false)
	wantRefusal(t, r.LookAt(geom.Vec3{Y: 3}), "cannot turn on the spot")
	r.do(r.BeginTeleop(body.Command{Turn: 0.5}, true))
	if moves, s := r.run(frame), r.State(); moves || s.Mode != nav.ModeWait || !strings.Contains(s.Reason, "cannot turn on the spot") {
		t.Errorf("a turn with no speed: %s (%s)", s.Mode, s.Reason)
	}
	r.Teleop(body.Command{Forward: 0.2, Turn: 0.5}, false)
	r.run(frame)
	if c := r.State().Command; c.Forward != 0.2 || math.Abs(c.Turn-0.2/turningRadius) > 1e-9 {
		t.Errorf("a turn that is too sharp became %+v", c)
	}
}

func TestACarFollowsAPersonWithinItsTurningRadius(t *testing.T) {
	r := carRig(t, true)
	r.do(r.Follow(r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2})), 0))
	for end := r.now + 3*time.Second; r.now < end; {
		r.run(100 * time.Millisecond)
		if c := r.State().Command; math.Abs(c.Turn)*turningRadius > math.Abs(c.Forward)+1e-9 {
			t.Fatalf("too sharp: %+v", c)
		}
	}
	s, truth := r.State(), r.robot.Truth()
	if away := truth.Leader.Feet.Sub(truth.WorldFromBody.T).Norm(); s.Mode != nav.ModeFollow || truth.WorldFromBody.T.Norm() < 1.5 || away > 3.5 {
		t.Errorf("%.2f m behind, at %v: %s (%s)", away, truth.WorldFromBody.T, s.Mode, s.Reason)
	}
}

package nav_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const turningRadius = 1.0

func TestACarIsDrivenByHandWithinItsTurningRadius(t *testing.T) {
	r := roverRig(t, func(b *body.Body) { b.TurningRadius, b.Head = turningRadius, body.Head{} })
	r.do(r.Arm())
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
	r := roverRig(t, func(b *body.Body) { b.TurningRadius = turningRadius })
	r.do(r.Arm())
	r.do(r.Follow(r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2})), 0))
	for end := r.now + 6*time.Second; r.now < end; {
		r.run(100 * time.Millisecond)
		if c := r.State().Command; math.Abs(c.Turn)*turningRadius > math.Abs(c.Forward)+1e-9 {
			t.Fatalf("too sharp: %+v", c)
		}
	}
	s, truth := r.State(), r.robot.Truth()
	if away := truth.Leader.Feet.Sub(truth.WorldFromBody.T).Norm(); s.Mode != nav.ModeFollow || truth.WorldFromBody.T.Norm() < 2 || away > 3.5 {
		t.Errorf("%.2f m behind, at %v: %s (%s)", away, truth.WorldFromBody.T, s.Mode, s.Reason)
	}
}

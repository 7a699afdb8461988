package fusion

import (
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestRelocatingMovesThePastAndTheFutureAlike(t *testing.T) {
	c := newScene(walking, 4)
	readings := c.readings()
	by := geom.Pose{R: geom.FromEuler(0, 0, 0.3), T: geom.Vec3{X: 1, Y: -2, Z: 0.5}}
	f := feed(c.filter(t), between(readings, -1, 3)...)
	f.Relocate(by)
	near(t, "a past pose", poseAt(t, f, 2.8), by.Mul(c.track(2.8)), 0.005, 0.1)
	e := newest(t, feed(f, between(readings, 3, 4)...))
	near(t, "a later pose", e.WorldFromBody, by.Mul(c.truthOf(e)), 0.005, 0.1)
}

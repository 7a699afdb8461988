package fusion

import (
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestWheelsGiveTheWayAlongACorridor(t *testing.T) {
	straight := func(t float64) geom.Pose { return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.5 * ramp(t, 3)}} }
	c := wheeledScene(straight, 30)
	c.framePeriod, c.deviation = 0.2, 0.003
	scans := c.reports()
	for _, r := range scans {
		if m := r.report.Motion; m != nil {
			m.ThenFromNow.T.X, m.Covariance[0][0], m.Weak, m.Partial = 0, 100, true, true
		}
	}
	e := newest(t, feed(c.filter(t), arriving(0, c.samples(), scans, rolled(t, straight, 30, 0, [2]float64{}))...))
	near(t, "after 13.5 m", e.WorldFromBody, c.truthOf(e), 0.3, 2)
}

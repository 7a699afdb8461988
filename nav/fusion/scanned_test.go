package fusion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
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

func TestTwoSourcesAnInstantApartSetNothingSpinning(t *testing.T) {
	c := newScene(walking, 5)
	c.imuPeriod, c.noise, c.deviation = 0, rand.New(rand.NewPCG(1, 2)), 0.003
	pictures, scans := c.reports(), c.reports()
	const later = 1000 // ns
	for i := range scans {
		r := scans[i].report
		r.Source, r.Time, r.Anchors, scans[i].Time = sensor.Scanned, r.Time+later, slices.Clone(r.Anchors), r.Time+later
		for k := range r.Anchors {
			r.Anchors[k] += later
		}
		if r.Motion != nil {
			r.Motion.Since += later
		}
	}
	f := feed(c.filter(t), arriving(0, pictures, scans)...)
	between := poseAt(t, f, 4.55)
	atMost(t, "the degrees turned between reports", poseAt(t, f, 4.5).R.Inverse().Mul(between.R).Angle()/geom.Degree, 2)
}

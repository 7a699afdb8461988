package lidar

import (
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

func TestANarrowCorridorNeitherLiftsNorPitchesThePose(t *testing.T) {
	walls := [][6]float64{floor, {-2, 2.5, 0.5, 0.6, -1, 2}, {-2, 3.6, -0.6, -0.5, -1, 2}, {-1.2, -1, -9, 9, -1, 2}, {7, 7.5, -9, 9, -1, 2}}
	for name, end := range map[string][][6]float64{
		"closed":     {{3.5, 3.6, -9, 9, -1, 2}},
		"with a gap": {{3.5, 3.6, -9, -0.2, -1, 2}, {3.5, 3.6, 0.2, 9, -1, 2}}, // through which some far floor shows
	} {
		narrow := boxes(append(end, walls...)...)
		creep := func(seconds float64) geom.Pose {
			return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.4 * max(0, seconds-0.6)}}
		}
		guide := func(t sensor.Time) (geom.Pose, sensor.Time, bool) { return creep(t.Seconds()), t, true }
		j := followTrack(t, geom.Identity(), creep, guide, 15, func(n int) sensor.Scan { return narrow.scan(0.2*float64(n), creep) })
		if t.Logf("%s: %.3f m and %.2f° off", name, j.metres, j.degrees); j.lost > 1 || j.metres > 0.015 || j.degrees > 0.3 {
			t.Errorf("it is too far off, or has lost %d reports", j.lost)
		}
	}
}

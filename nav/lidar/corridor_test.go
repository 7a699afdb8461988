package lidar

import (
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

func TestANarrowCorridorDoesNotLiftThePose(t *testing.T) {
	narrow := boxes(floor, [6]float64{-2, 2.5, 0.5, 0.6, -1, 2}, [6]float64{-2, 4, -0.6, -0.5, -1, 2}, [6]float64{-1.2, -1, -9, 9, -1, 2}, [6]float64{3.5, 4, -9, 9, -1, 2})
	creep := func(seconds float64) geom.Pose {
		return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.4 * max(0, seconds-0.6)}}
	}
	guide := func(t sensor.Time) (geom.Pose, sensor.Time, bool) { return creep(t.Seconds()), t, true }
	j := followTrack(t, geom.Identity(), creep, guide, 15, func(n int) sensor.Scan { return narrow.scan(0.2*float64(n), creep) })
	if t.Logf("%.3f m and %.2f° off", j.metres, j.degrees); j.lost > 1 || j.metres > 0.015 {
		t.Errorf("it is too far off, or has lost %d reports", j.lost)
	}
}

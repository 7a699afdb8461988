package nav

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// commanded is the source that a reckoning reports as.
const commanded sensor.Source = "commands"

// reckoning stands in for odometry during a climb, which goes on without any:
// the robot has gone about as far as it was told to. An IMU alone would soon
// have it metres away.
type reckoning struct {
	anchor, last sensor.Time
	way          float64
}

// add counts the speed that was commanded up to a time, on a slope. It returns
// nil when no report is due.
func (r *reckoning) add(t sensor.Time, speed, slope float64) *sensor.Odometry {
	const (
		period = 200 * time.Millisecond
		// Tracks lose about a quarter of their way at 30°, and they creep at rest.
		slip, doubt, creep = 0.5, 0.5, 0.002
	)
	report := &sensor.Odometry{Source: commanded, Time: t, Anchors: []sensor.Time{t}}
	if t.Sub(r.last).Abs() > period {
		*r = reckoning{anchor: t, last: t}
		return report
	}
	r.way += (speed - math.Abs(speed)*slip*math.Sin(slope)) * t.Sub(r.last).Seconds()
	if r.last = t; t.Sub(r.anchor) < period {
		return nil
	}
	report.Motion = &sensor.Motion{Since: r.anchor, ThenFromNow: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: r.way}}}
	along := creep + doubt*math.Abs(r.way)
	for i, deviation := range [6]float64{along, along / 2, along / 2, 1, 1, 1} { // the turn is the gyro's to tell
		report.Motion.Covariance[i][i] = deviation * deviation
	}
	r.anchor, r.way = t, 0
	return report
}

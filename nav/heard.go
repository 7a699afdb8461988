package nav

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// heard is the newest word from the sensors that the guard judges.
type heard struct {
	imu, odometry sensor.Time
	battery       *sensor.Battery
}

func (n *Navigator) hear(r sensor.Reading) {
	n.time = max(n.time, r.Stamp())
	switch r := r.(type) {
	case sensor.IMU:
		// A driver that sends no finite number is as good as silent.
		if r.Gyro.Norm()+r.Accel.Norm() < math.Inf(1) {
			n.heard.imu = r.Time
		}
	case sensor.Battery:
		n.heard.battery = &r
	}
}

// note takes no report from a source that has lost track. Nor does a slow
// camera's report undo a quicker source's.
func (h *heard) note(t sensor.Time, measured bool) {
	const clockWentBack = 10 * time.Second
	if measured && (t > h.odometry || h.odometry.Sub(t) > clockWentBack) {
		h.odometry = t
	}
}

func (n *Navigator) conditions(now time.Duration, e fusion.Estimate) safety.Conditions {
	return safety.Conditions{
		Now: now, Time: e.Time,
		IMU: n.heard.imu, Odometry: n.heard.odometry, Ground: n.groundSeen,
		WorldFromBody: e.WorldFromBody, Covariance: e.Covariance, Battery: n.heard.battery,
		OnStairs: n.climbing() || n.onFlight(),
	}
}

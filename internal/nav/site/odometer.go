package site

import (
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// odometer sums the motion by which the world frame drifts.
type odometer struct {
	distance, turn float64
	// guessed is the part of the distance that no odometry measured, or that lay in a gap of the data.
	guessed float64

	time, movedAt sensor.Time
	worldFromBody geom.Pose
	begun         bool
}

func (d *odometer) advance(o Observation) {
	const gap, jitter = 1500 * time.Millisecond, 0.02
	step := d.worldFromBody.Inverse().Mul(o.WorldFromBody)
	if d.begun {
		// The noise of a standing robot's pose must not add up to a journey.
		if step.T.Norm() < jitter && step.R.Angle() < jitter {
			d.time = o.Time
			return
		}
		d.distance, d.turn = d.distance+step.T.Norm(), d.turn+step.R.Angle()
		if o.Unmeasured || o.Time.Sub(d.time) > gap {
			d.guessed += step.T.Norm()
		}
	}
	d.time, d.movedAt, d.worldFromBody, d.begun = o.Time, o.Time, o.WorldFromBody, true
}

// driftSince returns the covariance of the motion since an earlier reading. The errors are those of
// fair odometry by camera or LIDAR: half a percent of the distance, and a few hundredths of a degree a metre.
func (d odometer) driftSince(earlier odometer) (c geom.Mat6) {
	distance, guessed := d.distance-earlier.distance, d.guessed-earlier.guessed
	position := 0.003 + 0.005*distance + 0.1*guessed
	attitude := geom.Degree*(0.03+0.03*distance+0.3*guessed) + 0.002*(d.turn-earlier.turn)
	for i := range 3 {
		c[i][i], c[i+3][i+3] = position*position, attitude*attitude
	}
	return c
}

// lengthSince returns the distance since an earlier reading, with a guessed metre counted as many.
func (d odometer) lengthSince(earlier odometer) float64 {
	return d.distance - earlier.distance + 10*(d.guessed-earlier.guessed)
}

// covarianceSince returns that of the robot's pose relative to an anchor's keyframe.
func (m *Mapper) covarianceSince(a anchor) geom.Mat6 {
	return sum(a.covariance, m.odometer.driftSince(a.odometer))
}

// sum adds covariances as if they were in one frame. That is near enough over a keyframe's spacing.
func sum(a, b geom.Mat6) geom.Mat6 {
	for i := range a {
		for j := range a[i] {
			a[i][j] += b[i][j]
		}
	}
	return a
}

// rotated returns a covariance with its translation expressed in another frame.
func rotated(c geom.Mat6, otherFromOwn geom.Quat) (out geom.Mat6) {
	r := otherFromOwn.Matrix()
	var block geom.Mat3
	for i := range 3 {
		block[i] = [3]float64(c[i][:3])
		copy(out[i+3][3:], c[i+3][3:])
	}
	block = r.Mul(block).Mul(r.Transpose())
	for i := range 3 {
		copy(out[i][:3], block[i][:])
	}
	return out
}

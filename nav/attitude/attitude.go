// Package attitude tells how a body is turned from its IMU alone.
//
// It follows section 3 of Nickels and Huber, "Inertially Assisted Stereo
// Tracking for an Outdoor Rover". At rest the gyro's drift is learned and
// gravity gives the tilt; in a manoeuvre the rates are integrated. Here that is
// done on a quaternion, since body rates are Euler rates only near level.
package attitude

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Standard deviations, and their growth in one second.
const (
	firstDrift, driftWalk = 0.03, 5e-5 // rad/s
	firstTilt, tiltWalk   = 0.1, 1e-3  // rad
	gravityNoise          = 0.01       // rad, of one sample's direction
)

// gap is the silence across which nothing is integrated.
const gap = 500 * time.Millisecond

// Filter follows one IMU. It is not safe for concurrent use.
type Filter struct {
	bodyFromIMU geom.Quat
	detector    detector

	started       bool
	time          sensor.Time
	gyro          geom.Vec3 // the last sample, in the body frame
	worldFromBody geom.Quat
	drift         geom.Vec3
	// The paper's filters for the three axes have the same variances.
	driftVariance, tiltVariance float64
}

// New returns a filter that has heard nothing yet.
func New(mount sensor.IMUMount) *Filter {
	return &Filter{
		bodyFromIMU: mount.BodyFromIMU.R, worldFromBody: geom.NoRotation(),
		driftVariance: firstDrift * firstDrift, tiltVariance: firstTilt * firstTilt,
	}
}

// Add takes the next sample. A smooth cruise feels like rest, so the caller
// tells whether the robot is being driven.
func (f *Filter) Add(sample sensor.IMU, driven bool) {
	gyro, force := f.bodyFromIMU.Apply(sample.Gyro), f.bodyFromIMU.Apply(sample.Accel)
	elapsed := sample.Time.Sub(f.time)
	if !(gyro.Norm()+force.Norm() < math.Inf(1)) || f.started && elapsed <= 0 && elapsed > -gap {
		return
	}
	if !f.started {
		f.started, f.worldFromBody = true, geom.Level(force)
	} else if elapsed.Abs() < gap {
		f.integrate(gyro, elapsed.Seconds())
	}
	f.time, f.gyro = sample.Time, gyro
	const heaviest = 0.1 // the share by which an accelerometer at rest may miss g
	disturbed := driven || math.Abs(force.Norm()/sensor.Gravity-1) > heaviest
	if f.detector.add(gyro, f.drift, math.Sqrt(f.driftVariance), disturbed) {
		f.learn(gyro, force)
	}
}

// integrate is sections 3.4 to 3.6, by the trapezoid rule.
func (f *Filter) integrate(gyro geom.Vec3, dt float64) {
	f.worldFromBody = f.worldFromBody.Mul(geom.Exp(gyro.Add(f.gyro).Scale(0.5).Sub(f.drift).Scale(dt)))
	f.driftVariance += driftWalk * driftWalk * dt
	f.tiltVariance += (tiltWalk*tiltWalk + f.driftVariance) * dt
}

// learn is sections 3.2 and 3.3.
func (f *Filter) learn(gyro, force geom.Vec3) {
	noise := f.detector.threshold() / 3
	gain := f.driftVariance / (f.driftVariance + noise*noise)
	f.drift, f.driftVariance = f.drift.Add(gyro.Sub(f.drift).Scale(gain)), f.driftVariance*(1-gain)

	gain = f.tiltVariance / (f.tiltVariance + gravityNoise*gravityNoise)
	miss := f.worldFromBody.Apply(force.Unit()).Cross(geom.Vec3{Z: 1})
	f.worldFromBody, f.tiltVariance = geom.Exp(miss.Scale(gain)).Mul(f.worldFromBody), f.tiltVariance*(1-gain)
}

// Attitude returns the body's, in a level frame whose heading is its first.
func (f *Filter) Attitude() geom.Quat { return f.worldFromBody }

// Spin returns the newest rate less the drift, in the body frame.
func (f *Filter) Spin() geom.Vec3 { return f.gyro.Sub(f.drift) }

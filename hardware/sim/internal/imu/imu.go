// Package imu simulates a MEMS inertial unit, with the noise of the one in
// Stelzer, Hirschmüller and Görner's navigation paper (section 6.1).
package imu

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Period is the time between samples.
const Period = 8 * time.Millisecond

// Unit is an IMU on a body.
type Unit struct {
	bodyFromIMU geom.Pose
	gyro, accel triad
	chance      random.Stream
}

// triad is the error of three like sensors. Its figures are standard deviations.
type triad struct {
	noise float64 // of one sample
	drift float64 // of the bias after one second
	bias  geom.Vec3
}

// New switches an IMU on, which draws its biases.
func New(bodyFromIMU geom.Pose, seed uint64) *Unit {
	chance := random.New(seed, "imu")
	return &Unit{
		bodyFromIMU: bodyFromIMU,
		gyro:        triad{noise: 0.006, drift: 3e-5, bias: chance.Normal3(0.005)},
		accel:       triad{noise: 0.008, drift: 3e-4, bias: chance.Normal3(0.03)},
		chance:      chance,
	}
}

// Sample returns the next reading, for a body in the given state.
func (u *Unit) Sample(t sensor.Time, state motion.State) sensor.IMU {
	gyro, accel := ideal(u.bodyFromIMU, state)
	return sensor.IMU{Time: t, Gyro: gyro.Add(u.gyro.next(u.chance)), Accel: accel.Add(u.accel.next(u.chance))}
}

func (t *triad) next(chance random.Stream) geom.Vec3 {
	t.bias = t.bias.Add(chance.Normal3(t.drift * math.Sqrt(Period.Seconds())))
	return t.bias.Add(chance.Normal3(t.noise))
}

// ideal returns what a faultless IMU reads.
func ideal(bodyFromIMU geom.Pose, state motion.State) (gyro, accel geom.Vec3) {
	lever, imuFromBody := bodyFromIMU.T, bodyFromIMU.R.Inverse()
	force := state.WorldFromBody.R.Inverse().Apply(state.Acceleration.Add(geom.Vec3{Z: sensor.Gravity})).
		Add(state.SpinRate.Cross(lever)).
		Add(state.Spin.Cross(state.Spin.Cross(lever)))
	return imuFromBody.Apply(state.Spin), imuFromBody.Apply(force)
}

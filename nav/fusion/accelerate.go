package fusion

import (
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The gain is learnt only while the acceleration, smoothed over surgeTime
// seconds, exceeds leastSurge m/s². Below that the accelerometer reads mostly
// noise, which the odometry never confirms, and the gain would sink without end.
const (
	surgeTime  = 0.1
	leastSurge = 0.5
)

// accelerate changes the velocity by a specific force (eq. 31), and returns the
// acceleration.
//
// A stereo baseline is often a percent off. Without a gain between the two
// sensors, the biases would soak up the difference and spoil dead reckoning.
// It scales the IMU and not the odometry, so that it can never stretch the map.
func (s *state) accelerate(force geom.Vec3, dt float64) geom.Vec3 {
	up := geom.Vec3{Z: sensor.Gravity}
	worldFromBody := s.worldFromBody.R.Matrix()
	bodyFromWorld := worldFromBody.Transpose()
	felt := force.Sub(s.accelBias).Sub(bodyFromWorld.Apply(up))
	worldFromFelt := worldFromBody.Add(worldFromBody.Mul(diagonal(s.gain)))
	acceleration := worldFromFelt.Apply(felt)

	s.velocity = s.velocity.Add(acceleration.Scale(dt))
	tilting := worldFromFelt.Mul(bodyFromWorld).Mul(geom.Skew(up))
	s.cov.shear(velocity, attitude, geom.Skew(acceleration).Add(tilting).Scale(-dt))
	s.cov.shear(velocity, accelBias, worldFromFelt.Scale(-dt))
	if s.surge.Norm() > leastSurge {
		s.cov.shear(velocity, gain, worldFromBody.Mul(diagonal(felt.Scale(dt))))
	}
	s.surge = s.surge.Add(acceleration.Sub(s.surge).Scale(dt / (dt + surgeTime)))
	return acceleration
}

func diagonal(v geom.Vec3) geom.Mat3 { return geom.Mat3{{v.X, 0, 0}, {0, v.Y, 0}, {0, 0, v.Z}} }

// bounded returns v, shortened to a length if it is longer.
func bounded(v geom.Vec3, length float64) geom.Vec3 { return v.Scale(min(1, length/v.Norm())) }

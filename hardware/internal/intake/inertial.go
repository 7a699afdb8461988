package intake

import (
	"errors"
	"math"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// imuLayout brings an IMU's samples to SI units and to one frame.
type imuLayout struct {
	gyroScale, accelScale float64
	accelFromGyro         geom.Quat
}

// plausible is false for what no rate or force can be, in any unit that drivers use.
func plausible(v geom.Vec3) bool { return v.Norm() < 1e6 }

func checkIMU(role hardware.Role, m *rosmsg.Imu) error {
	gyro, accel := role != hardware.Accel, role != hardware.Gyro
	switch {
	case gyro && m.AngularVelocityCovariance[0] == -1 && m.AngularVelocity == (geom.Vec3{}):
		return errors.New("it measures no rates: name it as ros.topics.accel, and the gyro's topic as ros.topics.gyro")
	case accel && m.LinearAccelerationCovariance[0] == -1 && m.LinearAcceleration == (geom.Vec3{}):
		return errors.New("it measures no acceleration: name it as ros.topics.gyro, and the accelerometer's topic as ros.topics.accel")
	case gyro && !plausible(m.AngularVelocity), accel && !plausible(m.LinearAcceleration):
		return errors.New("a sample is NaN, or out of all range: check the IMU's cable and driver")
	}
	return nil
}

// accelerometer returns the channel whose frame is the IMU's, or nil.
func (in *Intake) accelerometer() *channel {
	if c := in.channel(hardware.IMU); c != nil {
		return c
	}
	return in.channel(hardware.Accel)
}

func (s *surveyor) inertial() {
	c, gyro := s.accelerometer(), s.channel(hardware.Gyro)
	halved := s.channel(hardware.IMU) == nil
	if halved && (c == nil) != (gyro == nil) {
		s.lack(hardware.IMU, checkTopics, "only half of the IMU is there: enable both its gyro and its accelerometer, and name them as ros.topics.gyro and accel")
		return
	}
	if !c.heard() || halved && !gyro.heard() {
		return
	}
	s.l.imu = imuLayout{gyroScale: 1, accelFromGyro: geom.NoRotation()}
	if s.robot.ROS.GyroInDegrees {
		s.l.imu.gyroScale = geom.Degree
	}
	if halved {
		if path, ok := s.fixtures.tree.Between(s.frame(c), s.frame(gyro)); ok {
			s.l.imu.accelFromGyro = path.ToFromFrom.R
		}
	}
	if !s.accelUnit(c) {
		return
	}
	if mount, ok := s.placeIMU(c); ok {
		s.l.suite.IMU = &sensor.IMUMount{BodyFromIMU: mount}
	}
}

// accelUnit tells the unit from the strength of gravity. A few per cent are left
// for the filter, which takes them as bias.
func (s *surveyor) accelUnit(c *channel) bool {
	strength, steady := s.atRest(c).gravity()
	switch {
	case math.Abs(strength/sensor.Gravity-1) < 0.3:
		s.l.imu.accelScale = 1
		s.l.findings.add(checkUnits, hardware.OK, "%s reads gravity as %.2f m/s²", c.name, strength)
	case steady && math.Abs(strength-1) < 0.2:
		s.l.imu.accelScale = sensor.Gravity
		s.l.findings.add(checkUnits, hardware.Warn, "%s reads gravity as %.2f, so its acceleration is in g, and is converted: have its driver send m/s²", c.name, strength)
	case strength < sensor.Gravity:
		s.lack(c.role, checkUnits, "%s is left out, for it reads gravity as %.2f: have its driver send m/s², and leave gravity in", c.name, strength)
	default:
		s.lack(c.role, checkUnits, "%s is left out, for it reads gravity as %.4g: have its driver send m/s²", c.name, strength)
	}
	return s.l.imu.accelScale != 0
}

func (s *surveyor) placeIMU(c *channel) (geom.Pose, bool) {
	if mount, ok := s.mounting(c); ok {
		return mount, true
	}
	if c.unitree() { // whose axes are the body's
		if path, ok := s.locate("imu"); ok { // as its URDF has it
			return path.ToFromFrom, true
		}
		return geom.Identity(), true
	}
	if s.imuByCamera != nil {
		return *s.imuByCamera, true
	}
	// A camera alone does better than one beside an IMU that is turned wrongly.
	if s.live || s.l.suite.SeesMotion() {
		return s.place(c)
	}
	return s.guessIMU(c), true
}

// atRest returns what an IMU felt when the robot most likely stood upright: at the
// start of a recording, or just now.
func (in *Intake) atRest(c *channel) history {
	if in.live {
		return c.motion.lately()
	}
	return c.motion[:len(c.motion.lately())]
}

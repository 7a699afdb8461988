package fusion

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// spellLength is the seconds without odometry that are judged together.
	spellLength = 0.4

	// An IMU at rest stays within these root-mean-square bounds.
	restShake  = 0.15 // m/s², about the mean
	restWobble = 0.02 // rad/s, about the mean
	restRate   = 0.1  // rad/s, the mean less the bias
	// restSpeed is the deviation of a resting body's velocity from zero.
	restSpeed = 0.005
)

// spell sums up the IMU since the last odometry, or the last spell.
type spell struct {
	length      float64
	gyro, accel moments
	force       geom.Vec3 // the integral of specific force, in the world
	// cruising is set when the IMU fell quiet on a moving body. It lasts while
	// the IMU is quiet, however unsure the velocity becomes.
	cruising bool
}

// moments integrates a vector and its squared length.
type moments struct {
	sum     geom.Vec3
	squares float64
}

func (m *moments) add(v geom.Vec3, dt float64) {
	m.sum = m.sum.Add(v.Scale(dt))
	m.squares += v.Dot(v) * dt
}

func (m *moments) over(length float64) (mean geom.Vec3, spread float64) {
	mean = m.sum.Scale(1 / length)
	return mean, math.Sqrt(max(m.squares/length-mean.Dot(mean), 0))
}

func (p *spell) add(d drive, force geom.Vec3, dt float64) {
	p.length += dt
	p.gyro.add(d.gyro, dt)
	p.accel.add(d.accel, dt)
	p.force = p.force.Add(force.Scale(dt))
}

// holdUnaided does what can be done with the IMU alone, at the end of a spell:
// it holds a resting body still, and a moving one upright.
func (s *state) holdUnaided() {
	if s.spell.length < spellLength {
		return
	}
	rate, wobble := s.spell.gyro.over(s.spell.length)
	_, shake := s.spell.accel.over(s.spell.length)
	quiet := shake < restShake && wobble < restWobble

	var t term
	resting := quiet && !s.spell.cruising && rate.Sub(s.gyroBias).Norm() < restRate
	if resting {
		m := s.rest(rate, wobble)
		resting = t.weigh(&m, &s.cov) <= 1
	}
	if resting {
		s.absorb(&t, 1)
	} else {
		m := s.upright()
		s.absorb(&t, t.weigh(&m, &s.cov))
	}
	s.spell = spell{cruising: quiet && !resting}
}

// rest measures that the body neither moves nor turns, so that the gyroscope
// reads its own bias.
func (s *state) rest(rate geom.Vec3, wobble float64) measurement {
	meanNoise := math.Hypot(s.Gyro.Density, wobble*math.Sqrt(s.imu.period.Seconds())) / math.Sqrt(s.spell.length)
	return measurement{
		residual: [2]geom.Vec3{s.velocity.Scale(-1), rate.Sub(s.gyroBias)},
		jacobian: [2][3]partial{
			{{velocity, geom.Diagonal(1)}, {attitude, geom.Skew(s.velocity)}},
			{{gyroBias, geom.Diagonal(1)}},
		},
		noise: independent(restSpeed, meanNoise),
	}
}

// upright measures that the specific force is gravity's on average, to within
// the body's agility. It takes the place of eq. 37–44.
func (s *state) upright() measurement {
	up := geom.Vec3{Z: sensor.Gravity}
	return measurement{
		residual: [2]geom.Vec3{up.Sub(s.spell.force.Scale(1 / s.spell.length))},
		jacobian: [2][3]partial{{
			{attitude, geom.Skew(up).Scale(-1)},
			{accelBias, s.worldFromBody.R.Matrix().Scale(-1)},
		}},
		noise: independent(s.Agility/math.Sqrt(s.spell.length), 1),
	}
}

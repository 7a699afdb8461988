package intake

import (
	"math"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/geom"
)

// guessIMU finds the mounting of a recording's IMU, to the nearest quarter turn.
// Gravity tells which axis is up, and driving may tell which is forward.
func (s *surveyor) guessIMU(c *channel) geom.Pose {
	bodyFromIMU, evidence := levelling(s.atRest(c).force()), "gravity alone, which cannot tell its yaw"
	if wheels := s.channel(hardware.Odometry); s.l.suite.Wheels {
		s.l.hopes = append(s.l.hopes, "more driving")
		if yaw, ok := heading(c.motion, wheels.motion, bodyFromIMU); ok {
			bodyFromIMU, evidence = geom.FromEuler(0, 0, yaw).Mul(bodyFromIMU), "gravity and the odometry"
		}
	}
	degrees := func(angle float64) int { return int(math.Round(angle / geom.Degree)) }
	roll, pitch, yaw := bodyFromIMU.Euler()
	s.l.findings.add(checkFrames, hardware.Warn, "the mounting of %s is guessed as rpy_deg [%d, %d, %d], from %s: %s",
		c.name, degrees(roll), degrees(pitch), degrees(yaw), evidence, s.missingLink(c))
	return geom.Pose{R: bodyFromIMU}
}

// levelling returns the least quarter turn that brings a direction nearest to z.
func levelling(up geom.Vec3) geom.Quat {
	return geom.BestQuarterTurn(func(q geom.Quat) float64 { return -q.Apply(up).Z })
}

// heading returns the quarter turns about z that bring a level IMU's forces onto
// those that the odometry implies, if the two agree better than by chance.
func heading(imu, wheels history, levelFromIMU geom.Quat) (yaw float64, ok bool) {
	const (
		slow        = 0.2 // takes out what lasts over a second or so: bias, and slopes
		significant = 3.5 // standard deviations
	)
	driven := map[int64]spell{}
	for _, s := range wheels {
		driven[s.index] = s
	}
	var slowFelt, slowImplied geom.Vec3
	var n, along, across, feltPower, impliedPower float64
	for _, s := range imu {
		before, hasBefore := driven[s.index-1]
		now, hasNow := driven[s.index]
		after, hasAfter := driven[s.index+1]
		if !hasBefore || !hasNow || !hasAfter {
			continue
		}
		felt := levelFromIMU.Apply(s.force)
		felt.Z = 0
		implied := geom.Vec3{X: (after.speed - before.speed) / (2 * spellLength.Seconds()), Y: now.speed * now.turn.Z}
		n++
		slowFelt, slowImplied = toward(slowFelt, felt, max(slow, 1/n)), toward(slowImplied, implied, max(slow, 1/n))
		felt, implied = felt.Sub(slowFelt), implied.Sub(slowImplied)
		along, across = along+felt.Dot(implied), across+felt.Cross(implied).Z
		feltPower, impliedPower = feltPower+felt.Dot(felt), impliedPower+implied.Dot(implied)
	}
	angle := math.Atan2(across, along)
	yaw = math.Round(angle/(math.Pi/2)) * math.Pi / 2
	correlation := math.Hypot(along, across) / math.Sqrt(feltPower*impliedPower)
	return yaw, correlation*math.Sqrt(2*n) > significant && math.Abs(angle-yaw) < 30*geom.Degree
}

package head

import (
	"maps"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The error of a head's angles in a picture: play in its gears, and a share of
// the turn for the stamps that are a little off.
const play, lateShare = 0.001, 0.02

// Anchors holds the head's Carry at each of a camera's odometry anchors.
type Anchors map[sensor.Time]geom.Pose

// Rebase corrects a report that took the head to be at rest, given its Carry at
// the report's time. What is left is the motion of the body alone.
func (a Anchors) Rebase(report *sensor.Odometry, carry geom.Pose) {
	a[report.Time] = carry
	if m := report.Motion; m != nil {
		if then, known := a[m.Since]; known {
			report.Motion = rebased(*m, then, carry)
		} else {
			report.Motion = nil
		}
	}
	maps.DeleteFunc(a, func(t sensor.Time, _ geom.Pose) bool { return !slices.Contains(report.Anchors, t) })
}

func rebased(m sensor.Motion, then, now geom.Pose) *sensor.Motion {
	back := now.Inverse()
	direct, turn := then.R.Matrix(), now.R.Matrix()
	lever := then.R.Mul(m.ThenFromNow.R).Matrix().Mul(geom.Skew(back.T))
	var jacobian geom.Mat6
	for i := range 3 {
		for j := range 3 {
			jacobian[i][j], jacobian[i][3+j], jacobian[3+i][3+j] = direct[i][j], -lever[i][j], turn[i][j]
		}
	}
	out := &sensor.Motion{Since: m.Since, ThenFromNow: then.Mul(m.ThenFromNow).Mul(back), Weak: m.Weak, Partial: m.Partial}
	doubt := play + lateShare*then.R.Mul(back.R).Angle()
	for i := range 6 {
		for j := range i + 1 {
			for k := range 36 {
				out.Covariance[i][j] += jacobian[i][k/6] * m.Covariance[k/6][k%6] * jacobian[j][k%6]
			}
			out.Covariance[j][i] = out.Covariance[i][j]
		}
		out.Covariance[i][i] += doubt * doubt // in metres too, as a mast is about one tall
	}
	return out
}

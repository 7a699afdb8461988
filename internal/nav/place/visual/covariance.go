package visual

import "github.com/cairn-nav/cairn/nav/geom"

// Errors that no number of features averages away.
const (
	// correlation inflates the fit's variance, since neighbouring features share pixels and disparities.
	correlation = 3
	// calibrationSigma is the relative error of the depths and the focal length, for a camera whose residuals are
	// small. It grows by calibrationGrowth for each unit of reduced χ² above usualChiSquare. Such residuals come
	// from a model that is wrong, as when a depth camera's picture is not registered to its depths.
	calibrationSigma, calibrationGrowth, usualChiSquare = 0.004, 0.12, 0.6
	// The mounting has an error that both signatures share, and which cancels when they are at one pose.
	mountTurnSigma, mountShiftSigma = 0.7 * geom.Degree, 0.01
	// It also differs between them, as the estimate of it changes, and as the camera's clock is off.
	driftTurnSigma, driftShiftSigma = 0.1 * geom.Degree, 0.003
)

// maxRecalibration is the most that self-calibration is expected to turn a mounting by.
const maxRecalibration = 4 * geom.Degree

// bodyCovariance returns the covariance of a match between two bodies, as in sensor.Motion.
func (f *fit) bodyCovariance(query, reference *scene, referenceFromQuery geom.Pose) (c geom.Mat6, ok bool) {
	root, ok := f.covariance.Cholesky()
	if !ok {
		return c, false
	}
	// Each source of error is a small motion in the reference's body frame.
	add := func(shift, turn geom.Vec3, variance float64) {
		t, r := shift.Add(turn.Cross(referenceFromQuery.T)), referenceFromQuery.R.Inverse().Apply(turn)
		e := [6]float64{t.X, t.Y, t.Z, r.X, r.Y, r.Z}
		for i := range e {
			for j := range e {
				c[i][j] += variance * (e[i] * e[j])
			}
		}
	}
	bodyFromLevel := reference.bodyFromLevel()
	reduced := f.chiSquare / float64(3*len(f.inliers)-6)
	inflation := correlation * max(usualChiSquare, reduced)
	for k := range 6 {
		shift, turn := conjugate(bodyFromLevel, geom.Vec3{X: root[0][k], Y: root[1][k], Z: root[2][k]}, geom.Vec3{X: root[3][k], Y: root[4][k], Z: root[5][k]})
		add(shift, turn, inflation)
	}
	// A calibration error is in proportion to how far the scene has moved in the picture.
	relative := calibrationSigma + calibrationGrowth*max(0, reduced-usualChiSquare)
	distance := query.typicalRange()
	turned := reference.bodyFromCamera.R.Inverse().Mul(referenceFromQuery.R).Mul(query.bodyFromCamera.R).Log().Norm()
	flow := min(turned+f.referenceFromQuery.T.Norm()/distance, 1)
	add(bodyFromLevel.R.Apply(f.referenceFromQuery.T), geom.Vec3{}, relative*relative)
	for _, axis := range [...]geom.Vec3{{X: 1}, {Y: 1}, {Z: 1}} {
		pivot := reference.bodyFromCamera.T.Cross(axis) // the shift that makes a turn one about the camera
		shift, turn := conjugate(referenceFromQuery, pivot, axis)
		add(pivot.Sub(shift), axis.Sub(turn), mountTurnSigma*mountTurnSigma)
		add(shift, turn, driftTurnSigma*driftTurnSigma+square(relative*flow))
		add(axis.Sub(referenceFromQuery.R.Apply(axis)), geom.Vec3{}, mountShiftSigma*mountShiftSigma)
		add(axis, geom.Vec3{}, driftShiftSigma*driftShiftSigma+square(relative*flow*distance/2))
	}
	// Two mountings that differ slightly are most likely two estimates of one, and either may be the wrong one.
	if turn := query.bodyFromCamera.R.Mul(reference.bodyFromCamera.R.Inverse()).Log(); turn.Norm() < maxRecalibration {
		moved := query.bodyFromCamera.T.Sub(reference.bodyFromCamera.T)
		pivot := reference.bodyFromCamera.T.Cross(turn)
		add(pivot, turn, 0.5)
		add(moved, geom.Vec3{}, 0.5)
		add(referenceFromQuery.R.Apply(moved), geom.Vec3{}, 0.5)
		shift, turn := conjugate(referenceFromQuery, pivot, turn)
		add(shift, turn, 0.5)
	}
	return c, true
}

// conjugate expresses a small motion in another frame. It is the adjoint of SE(3).
func conjugate(toFromFrom geom.Pose, shift, turn geom.Vec3) (toShift, toTurn geom.Vec3) {
	toTurn = toFromFrom.R.Apply(turn)
	return toFromFrom.R.Apply(shift).Add(toFromFrom.T.Cross(toTurn)), toTurn
}

func square(x float64) float64 { return x * x }

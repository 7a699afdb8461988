package posegraph

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

// retract moves a pose by a share of a step. A step is a translation and a rotation vector, both along the
// world's axes, so that position, tilt and heading are separate coordinates.
func retract(pose geom.Pose, step sparse.Vector, share float64) geom.Pose {
	if step == (sparse.Vector{}) {
		return pose
	}
	t, turn := split(step)
	return geom.Pose{R: geom.Exp(turn.Scale(share)).Mul(pose.R), T: pose.T.Add(t.Scale(share))}
}

// edge is a Between, ready for the solver. Residuals and Jacobians are whitened: they have unit covariance.
type edge struct {
	from, to int
	measured geom.Pose
	root     geom.Mat6 // the square root of the information
	robust   bool
}

// deviation returns (δt, δθ) for the given poses of the edge's ends.
func (e *edge) deviation(from, to geom.Pose) (t, turn geom.Vec3) {
	back := from.R.Inverse()
	return back.Apply(to.T.Sub(from.T)).Sub(e.measured.T), e.measured.R.Inverse().Mul(back.Mul(to.R)).Log()
}

func (e *edge) residual(from, to geom.Pose) sparse.Vector {
	v := stack(e.deviation(from, to))
	return sparse.Apply(&e.root, &v)
}

func (e *edge) chiSquare(poses []geom.Pose) float64 {
	r := e.residual(poses[e.from], poses[e.to])
	return sparse.Dot(&r, &r)
}

// linearise returns the residual, and its transposed Jacobians: row i is the derivative by element i of a step.
func (e *edge) linearise(poses []geom.Pose) (r sparse.Vector, byFrom, byTo geom.Mat6) {
	from, to := poses[e.from], poses[e.to]
	t, turn := e.deviation(from, to)
	v := stack(t, turn)
	attitude := from.R.Matrix()
	spin := to.R.Matrix().Mul(inverseRightJacobian(turn).Transpose())
	setQuarter(&byTo, 0, 0, attitude)
	setQuarter(&byTo, 3, 3, spin)
	setQuarter(&byFrom, 0, 0, attitude.Scale(-1))
	setQuarter(&byFrom, 3, 0, geom.Skew(from.T.Sub(to.T)).Mul(attitude))
	setQuarter(&byFrom, 3, 3, spin.Scale(-1))
	return sparse.Apply(&e.root, &v), sparse.MulTransposed(&byFrom, &e.root), sparse.MulTransposed(&byTo, &e.root)
}

// inverseRightJacobian is the derivative of Log(Exp(v)·Exp(δ)) by δ.
func inverseRightJacobian(v geom.Vec3) geom.Mat3 {
	k := 1.0 / 12
	if angle := v.Norm(); angle > 1e-4 {
		k = 1/(angle*angle) - 1/(2*angle*math.Tan(angle/2))
	}
	s := geom.Skew(v)
	return geom.Diagonal(1).Add(s.Scale(0.5)).Add(s.Mul(s).Scale(k))
}

var vertical = geom.Vec3{Z: 1}

// residual is the chord between the predicted and the measured direction. It is taken in the node's frame, where
// it does not depend on the heading at all.
func (g Gravity) residual(poses []geom.Pose) sparse.Vector {
	return stack(poses[g.Node].R.Inverse().Apply(vertical).Sub(g.Up).Scale(1/g.Deviation), geom.Vec3{})
}

// jacobian is transposed, as an edge's are.
func (g Gravity) jacobian(poses []geom.Pose) (by geom.Mat6) {
	setQuarter(&by, 3, 0, geom.Skew(vertical).Mul(poses[g.Node].R.Matrix()).Scale(-1/g.Deviation))
	return by
}

func stack(a, b geom.Vec3) sparse.Vector { return sparse.Vector{a.X, a.Y, a.Z, b.X, b.Y, b.Z} }

func split(v sparse.Vector) (a, b geom.Vec3) {
	return geom.Vec3{X: v[0], Y: v[1], Z: v[2]}, geom.Vec3{X: v[3], Y: v[4], Z: v[5]}
}

func setQuarter(m *geom.Mat6, row, column int, quarter geom.Mat3) {
	for i := range quarter {
		*(*[3]float64)(m[row+i][column:]) = quarter[i]
	}
}

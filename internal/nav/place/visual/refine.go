package visual

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// inlierGate is the 99th percentile of χ² with three degrees of freedom.
const inlierGate = 11.34

// fit is a pose between two level frames, with what supports it.
type fit struct {
	referenceFromQuery geom.Pose
	// covariance is that of a small motion (δt, δθ) which is applied after the pose.
	covariance geom.Mat6
	inliers    []pair
	chiSquare  float64 // summed over the inliers
}

// deviations returns the root mean square errors of the query camera's position and attitude, from noise alone.
func (f *fit) deviations() (shift, turn float64) {
	c, lever := &f.covariance, geom.Skew(f.referenceFromQuery.T.Scale(-1))
	for i := range 3 {
		row := [6]float64{3: lever[i][0], 4: lever[i][1], 5: lever[i][2]}
		row[i] = 1
		for j := range row {
			for k := range row {
				shift += row[j] * c[j][k] * row[k]
			}
		}
		turn += c[i+3][i+3]
	}
	return math.Sqrt(shift), math.Sqrt(turn)
}

// reprojection is a pair's error in the reference's column, row and disparity.
type reprojection struct {
	point    geom.Vec3 // the query's landmark in the reference's level frame
	error    geom.Vec3
	jacobian geom.Mat3 // of the error, by the point
}

func (s *scene) reproject(point geom.Vec3, onto *landmark) (r reprojection, ok bool) {
	p := s.cameraFromLevel.Apply(point)
	u, v, disparity := s.camera.Project(p)
	k := s.camera.Focal / p.Z
	projection := geom.Mat3{{k, 0, -k * p.X / p.Z}, {0, k, -k * p.Y / p.Z}, {0, 0, -disparity / p.Z}}
	e := geom.Vec3{X: u - float64(onto.u), Y: v - float64(onto.v), Z: disparity - float64(onto.disparity)}
	return reprojection{point, e, projection.Mul(s.cameraFromLevel)}, p.Z > 0
}

func transformed(m, covariance geom.Mat3) geom.Mat3 { return m.Mul(covariance).Mul(m.Transpose()) }

// weights returns the inverse covariance of each pair's reprojection error, to which both observations add.
func weights(query, reference *scene, pairs []pair, pose geom.Pose) []geom.Mat3 {
	w, rotation := make([]geom.Mat3, len(pairs)), pose.R.Matrix()
	for i, p := range pairs {
		moved, _ := reference.reproject(pose.Apply(p.query.point), p.reference)
		own, _ := reference.reproject(p.reference.point, p.reference)
		w[i] = transformed(moved.jacobian.Mul(rotation), query.covariance(p.query)).
			Add(transformed(own.jacobian, reference.covariance(p.reference))).Inverse()
	}
	return w
}

// refine minimises the reprojection error by Gauss-Newton, under a Geman-McClure kernel. The kernel starts at a
// given multiple of its final squared width and narrows, so that a rough first pose does not lose the inliers.
func refine(query, reference *scene, pairs []pair, pose geom.Pose, widening float64) (f fit, ok bool) {
	const settling = 3 // iterations at the final width
	w := weights(query, reference, pairs, pose)
	for left := settling; left > 0; widening /= 3 {
		if widening <= 1 {
			widening, left = 1, left-1
		}
		f = fit{inliers: f.inliers[:0]}
		var information geom.Mat6
		var gradient [6]float64
		for i, p := range pairs {
			r, ok := reference.reproject(pose.Apply(p.query.point), p.reference)
			chiSquare := r.error.Dot(w[i].Apply(r.error))
			if !ok || !(chiSquare >= 0) {
				continue
			}
			if chiSquare < inlierGate {
				f.inliers, f.chiSquare = append(f.inliers, p), f.chiSquare+chiSquare
			}
			k := 1 / (1 + chiSquare/(widening*inlierGate))
			r.accumulate(&information, &gradient, w[i].Scale(k*k))
		}
		if f.covariance, ok = invert(information); !ok {
			return fit{}, false
		}
		var step [6]float64
		for i := range step {
			for j, g := range gradient {
				step[i] -= f.covariance[i][j] * g
			}
		}
		pose = geom.Pose{R: geom.Exp(geom.Vec3{X: step[3], Y: step[4], Z: step[5]}), T: geom.Vec3{X: step[0], Y: step[1], Z: step[2]}}.Mul(pose)
	}
	f.referenceFromQuery = pose
	return f, !math.IsNaN(pose.T.Norm())
}

// accumulate adds the error to the normal equations, of which it fills the lower triangle.
func (r *reprojection) accumulate(information *geom.Mat6, gradient *[6]float64, weight geom.Mat3) {
	var columns [6]geom.Vec3
	byTurn := r.jacobian.Mul(geom.Skew(r.point.Scale(-1)))
	for i := range 3 {
		columns[i] = geom.Vec3{X: r.jacobian[0][i], Y: r.jacobian[1][i], Z: r.jacobian[2][i]}
		columns[i+3] = geom.Vec3{X: byTurn[0][i], Y: byTurn[1][i], Z: byTurn[2][i]}
	}
	for i, column := range columns {
		weighted := weight.Apply(column)
		gradient[i] += weighted.Dot(r.error)
		for j := range i + 1 {
			information[i][j] += weighted.Dot(columns[j])
		}
	}
}

// invert returns the inverse of a positive definite matrix, given its lower triangle.
func invert(m geom.Mat6) (inverse geom.Mat6, ok bool) {
	l, ok := m.Cholesky()
	if !ok {
		return inverse, false
	}
	for c := range inverse {
		x := &inverse[c]
		x[c] = 1
		for i := range 6 {
			for k := range i {
				x[i] -= l[i][k] * x[k]
			}
			x[i] /= l[i][i]
		}
		for i := 5; i >= 0; i-- {
			for k := i + 1; k < 6; k++ {
				x[i] -= l[k][i] * x[k]
			}
			x[i] /= l[i][i]
		}
	}
	return inverse, true
}

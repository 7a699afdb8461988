package lidar

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The support of a direction is how many points face squarely along it.
const (
	// leastSupport is about what the smallest plane gives. With less, the
	// direction is free: the pose keeps its guess there, and has no certainty.
	leastSupport = 8
	// firmSupport is more than a passer-by gives.
	firmSupport = 30
)

// system is the normal equations of one round. Its unknowns are a shift and a
// turn about the pivot, both in the reading's frame. The turn is measured by how
// far it moves a point at the lever's length, so that all six compare.
type system struct {
	pivot geom.Vec3
	lever float64

	hessian  geom.Mat6
	gradient [6]float64
	// shared is the Hessian with one normal from each cloud. Noise in the normals
	// makes a plain Hessian see texture in a blank wall; here it averages out.
	shared          geom.Mat6
	weight, squares float64

	// The eigenvectors of shared and their support, once solved.
	directions [6][6]float64
	support    [6]float64
}

func (s *system) row(at, normal geom.Vec3) [6]float64 {
	turn := at.Sub(s.pivot).Cross(normal).Scale(1 / s.lever)
	return [6]float64{normal.X, normal.Y, normal.Z, turn.X, turn.Y, turn.Z}
}

func (s *system) add(m match, weight float64) {
	a := s.row(m.probe.at, m.normal)
	b := s.row(m.probe.at, m.probe.normal.Scale(math.Copysign(1, m.normal.Dot(m.probe.normal))))
	for i := range a {
		s.gradient[i] += weight * a[i] * m.residual
		for j := i; j < len(a); j++ {
			s.hessian[i][j] += weight * a[i] * a[j]
			s.shared[i][j] += weight / 2 * (a[i]*b[j] + b[i]*a[j])
		}
	}
	s.weight, s.squares = s.weight+weight, s.squares+weight*m.residual*m.residual
}

func symmetric(upper *geom.Mat6) *mat.SymDense {
	values := make([]float64, 0, 36)
	for i := range upper {
		values = append(values, upper[i][:]...)
	}
	return mat.NewSymDense(len(upper), values)
}

// solve returns the Gauss-Newton step along the directions that are not free,
// and about how far that moves the points.
func (s *system) solve() (step geom.Pose, moved float64) {
	var eigen mat.EigenSym
	if !eigen.Factorize(symmetric(&s.shared), true) {
		return geom.Identity(), 0
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	eigen.Values(s.support[:])
	hessian := symmetric(&s.hessian)
	var x [6]float64
	for i := range s.directions {
		direction := mat.Col(s.directions[i][:], i, &vectors)
		if v := vectors.ColView(i); s.support[i] >= leastSupport {
			floats.AddScaled(x[:], -floats.Dot(direction, s.gradient[:])/mat.Inner(v, hessian, v), direction)
		}
	}
	shift, turn := s.motion(x)
	step.R = geom.Exp(turn)
	step.T = shift.Add(s.pivot).Sub(step.R.Apply(s.pivot))
	return step, floats.Norm(x[:], 2)
}

func (s *system) motion(x [6]float64) (shift, turn geom.Vec3) {
	return geom.Vec3{X: x[0], Y: x[1], Z: x[2]}, geom.Vec3{X: x[3], Y: x[4], Z: x[5]}.Scale(1 / s.lever)
}

// free counts the directions that have less than some support.
func (s *system) free(support float64) int {
	return floats.Count(func(v float64) bool { return !(v >= support) }, s.support[:])
}

// covariance returns that of a sensor.Motion with the given rotation.
func (s *system) covariance(rotation geom.Quat, voxel float64) (c geom.Mat6) {
	const (
		alike = 9   // points err together, as those of one patch do
		free  = 100 // m²
	)
	variance := alike * max(s.squares/max(s.weight, 1), square(voxel/8))
	for i, direction := range s.directions {
		shift, turn := s.motion(direction)
		shift = rotation.Apply(shift.Add(s.pivot.Cross(turn)))
		v, scale := [6]float64{shift.X, shift.Y, shift.Z, turn.X, turn.Y, turn.Z}, float64(free)
		if s.support[i] >= leastSupport {
			scale = variance / (s.support[i] - 0.9*leastSupport)
		}
		for row := range c {
			floats.AddScaled(c[row][:], scale*v[row], v[:])
		}
	}
	return c
}

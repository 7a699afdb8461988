package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The unknowns are the rig's (both lenses, and rightFromLeft), and then
// leftFromBoard for each view.
const (
	lensTerms = 9 // fx fy cx cy k1 k2 p1 p2 k3
	poseTerms = 6 // a rotation vector, and a translation
	rigTerms  = 2*lensTerms + poseTerms
)

func appendLens(x []float64, l camera.Lens) []float64 {
	return append(append(x, l.Fx, l.Fy, l.Cx, l.Cy), l.Coefficients[:5]...)
}

func appendPose(x []float64, p geom.Pose) []float64 {
	turn := p.R.Log()
	return append(x, turn.X, turn.Y, turn.Z, p.T.X, p.T.Y, p.T.Z)
}

func poseOf(x []float64) geom.Pose {
	return geom.Pose{R: geom.Exp(geom.Vec3{X: x[0], Y: x[1], Z: x[2]}), T: geom.Vec3{X: x[3], Y: x[4], Z: x[5]}}
}

// bundle is the problem of least squares over every corner in both cameras.
type bundle struct {
	guess  camera.Rig // which gives the pictures' size
	points []geom.Vec3
	views  []view
}

// fit is a bundle's solution.
type fit struct {
	rig            camera.Rig
	errors         []float64 // the RMS of each view, in pixels
	focalDeviation float64   // as a share; infinite if the views leave the rig open
}

func (b bundle) rigOf(x []float64) camera.Rig {
	lens := func(l camera.Lens, x []float64) camera.Lens {
		l.Fx, l.Fy, l.Cx, l.Cy = x[0], x[1], x[2], x[3]
		copy(l.Coefficients[:], x[4:lensTerms])
		return l
	}
	return camera.Rig{Left: lens(b.guess.Left, x), Right: lens(b.guess.Right, x[lensTerms:]), LeftFromRight: poseOf(x[2*lensTerms:]).Inverse()}
}

// ownTerms returns the unknowns on which one view depends.
func ownTerms(x []float64, view int) []float64 {
	return slices.Concat(x[:rigTerms], x[rigTerms+view*poseTerms:][:poseTerms])
}

// misses fills out with how far each corner of a view is from where its own terms put it.
func (b bundle) misses(out, terms []float64, v view) {
	rig, leftFromBoard := b.rigOf(terms), poseOf(terms[rigTerms:])
	project(out, rig.Left, leftFromBoard, b.points, v.corners[0])
	project(out[2*len(b.points):], rig.Right, rig.LeftFromRight.Inverse().Mul(leftFromBoard), b.points, v.corners[1])
}

func project(out []float64, lens camera.Lens, cameraFromBoard geom.Pose, points []geom.Vec3, corners []geom.Vec2) {
	for i, p := range points {
		u, v := lens.Project(cameraFromBoard.Apply(p))
		out[2*i], out[2*i+1] = u-corners[i].X, v-corners[i].Y
	}
}

// rms returns the typical length of misses that come as x and y in turn.
func rms(misses []float64) float64 {
	return floats.Norm(misses, 2) / math.Sqrt(float64(len(misses)/2))
}

func (b bundle) errors(x []float64) []float64 {
	each, out := make([]float64, len(b.views)), make([]float64, 4*len(b.points))
	for i, v := range b.views {
		b.misses(out, ownTerms(x, i), v)
		each[i] = rms(out)
	}
	return each
}

// cost is the sum of the squares of all misses.
func (b bundle) cost(x []float64) float64 {
	each := b.errors(x)
	return floats.Dot(each, each) * float64(2*len(b.points))
}

// linearise returns JᵀJ and Jᵀr, view by view, since most of J is zero.
func (b bundle) linearise(x []float64) (*mat.SymDense, *mat.VecDense) {
	const terms = rigTerms + poseTerms
	normal, gradient := mat.NewSymDense(len(x), nil), mat.NewVecDense(len(x), nil)
	jacobian, misses := mat.NewDense(4*len(b.points), terms, nil), mat.NewVecDense(4*len(b.points), nil)
	var block mat.SymDense
	var slope mat.VecDense
	for n, v := range b.views {
		own := ownTerms(x, n)
		b.misses(misses.RawVector().Data, own, v)
		fd.Jacobian(jacobian, func(out, at []float64) { b.misses(out, at, v) }, own, &fd.JacobianSettings{Formula: fd.Central})
		block.SymOuterK(1, jacobian.T())
		slope.MulVec(jacobian.T(), misses)
		place := func(i int) int {
			if i < rigTerms {
				return i
			}
			return i + n*poseTerms
		}
		for i := range terms {
			gradient.SetVec(place(i), gradient.AtVec(place(i))+slope.AtVec(i))
			for j := i; j < terms; j++ {
				normal.SetSym(place(i), place(j), normal.At(place(i), place(j))+block.At(i, j))
			}
		}
	}
	return normal, gradient
}

// refine is Levenberg and Marquardt's method, from the guess and each view's left pose.
func (b bundle) refine() fit {
	const mostSteps, settled, stiffest = 100, 1e-8, 1e6
	x := appendPose(appendLens(appendLens(nil, b.guess.Left), b.guess.Right), b.guess.LeftFromRight.Inverse())
	for _, v := range b.views {
		x = appendPose(x, v.cameraFromBoard[0])
	}
	cost, damping := b.cost(x), 1e-4
	normal, gradient := b.linearise(x)
	for step := 0; step < mostSteps && damping < stiffest; step++ {
		trial := slices.Clone(x)
		floats.Sub(trial, solveDamped(normal, gradient, damping))
		gain := cost - b.cost(trial)
		if !(gain > 0) {
			damping *= 10
			continue
		}
		if x, cost, damping = trial, cost-gain, damping/10; gain < settled*cost {
			break
		}
		normal, gradient = b.linearise(x)
	}
	variance := cost / float64(4*len(b.points)*len(b.views)-len(x))
	f := fit{rig: b.rigOf(x), errors: b.errors(x)}
	for _, focal := range []int{0, lensTerms} {
		unit := mat.NewVecDense(len(x), nil)
		unit.SetVec(focal, 1)
		f.focalDeviation = max(f.focalDeviation, math.Sqrt(variance*solveDamped(normal, unit, 0)[focal])/math.Abs(x[focal]))
	}
	return f
}

// solveDamped solves (A + damping · diag A) x = b. Where that is singular, x is infinite.
func solveDamped(a *mat.SymDense, b *mat.VecDense, damping float64) []float64 {
	n := b.Len()
	damped := mat.NewSymDense(n, nil)
	damped.CopySym(a)
	for i := range n {
		damped.SetSym(i, i, a.At(i, i)*(1+damping))
	}
	var factors mat.Cholesky
	x := mat.NewVecDense(n, nil)
	if !factors.Factorize(damped) || factors.SolveVecTo(x, b) != nil {
		return slices.Repeat([]float64{math.Inf(1)}, n)
	}
	return x.RawVector().Data
}

package stairway

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/geom"
)

// alignment is the result of registering returns to a flight's profile.
type alignment struct {
	// correction moves the returns onto the steps. It includes a small tilt about the sensor, which is the
	// error of the sensor's mounting or of its stamp.
	correction geom.Pose
	rise, run  float64
	// The standard deviations tell what the returns have constrained. A landing alone gives no x and no yaw.
	xDeviation, yawDeviation, sizeDeviation float64
	inliers                                 float64 // as a share of the returns
}

// The unknowns of an alignment.
const (
	shiftX = iota
	shiftZ
	turnX
	turnY
	turnZ
	growRun
	growRise
	unknowns
)

// normalEquations is a weighted least-squares problem over the unknowns.
type normalEquations struct {
	information [unknowns * unknowns]float64
	gradient    [unknowns]float64
}

func (e *normalEquations) add(jacobian [unknowns]float64, residual, weight float64) {
	for i, a := range jacobian {
		e.gradient[i] -= weight * a * residual
		for j, b := range jacobian {
			e.information[i*unknowns+j] += weight * a * b
		}
	}
}

// align registers returns in the lane to the flight by point-to-plane ICP, and measures the steps as it does so.
// The steps grow or shrink about the nose of level pivot. dense says that the returns cover each tread up to its nose.
func (f Flight) align(lane []Return, pivot int, dense bool) (a alignment, ok bool) {
	// Neighbouring returns share most of their error, so together they count as no more than this many.
	const independent, rounds, fewest = 150, 5, 30
	priors := [unknowns]float64{0.1, 0.1, 2 * geom.Degree, 2 * geom.Degree, 5 * geom.Degree, 0.02, 0.02}
	if len(lane) < fewest {
		return a, false
	}
	a.correction = geom.Identity()
	var total [unknowns]float64
	var covariance mat.SymDense
	for round := range rounds {
		// Growth about the pivot moves the flight's origin.
		origin := geom.Vec3{X: -float64(pivot-1) * total[growRun], Z: -float64(pivot) * total[growRise]}
		returns := transformed(lane, geom.Pose{R: a.correction.R, T: a.correction.T.Sub(origin)})
		eye, gate := returns[len(returns)-1].From, surfaceTolerance*max(1, 2.5-0.5*float64(round))
		var e normalEquations
		for i, deviation := range priors {
			var unit [unknowns]float64
			unit[i] = 1
			e.add(unit, total[i], 1/(deviation*deviation))
		}
		constrain := func(r Return, k int, riser bool, offset, share float64) bool {
			u := offset / (gate + r.deviation())
			if math.Abs(u) >= 1 {
				return false
			}
			arm, steps := r.At.Sub(eye), float64(pivot-k)
			jacobian := [unknowns]float64{shiftZ: 1, turnX: arm.Y, turnY: -arm.X, growRise: steps}
			if riser {
				jacobian = [unknowns]float64{shiftX: 1, turnY: arm.Z, turnZ: -arm.Y, growRun: steps}
			}
			e.add(jacobian, offset, share*(1-u*u)*(1-u*u)/(r.deviation()*r.deviation())) // Tukey's biweight
			return true
		}
		a.inliers = 0
		for _, r := range thinned(returns, 1500) {
			n := float64(min(len(returns), 1500))
			k, riser, offset := f.nearestFace(r.At)
			if riser && r.From.X > r.At.X { // a riser cannot be seen from behind
				k = int(math.Round(r.At.Z / f.Rise))
				riser, offset = false, r.At.Z-float64(k)*f.Rise
			}
			if constrain(r, k, riser, offset, min(1, independent/n)) {
				a.inliers += 1 / n
			}
		}
		if dense {
			for _, n := range f.noses(returns) {
				constrain(n.Return, n.level, true, n.At.X-float64(n.level-1)*f.Run, 1)
			}
		}

		var factors mat.Cholesky
		var step mat.VecDense
		if !factors.Factorize(mat.NewSymDense(unknowns, e.information[:])) ||
			factors.SolveVecTo(&step, mat.NewVecDense(unknowns, e.gradient[:])) != nil || factors.InverseTo(&covariance) != nil {
			return a, false
		}
		for i := range total {
			total[i] += step.AtVec(i)
		}
		turn, about := geom.Exp(geom.Vec3{X: step.AtVec(turnX), Y: step.AtVec(turnY), Z: step.AtVec(turnZ)}), eye.Add(origin)
		shift := geom.Vec3{X: step.AtVec(shiftX), Z: step.AtVec(shiftZ)}
		a.correction = geom.Pose{R: turn, T: about.Sub(turn.Apply(about)).Add(shift)}.Mul(a.correction)
		f.Run, f.Rise = f.Run+step.AtVec(growRun), f.Rise+step.AtVec(growRise)
	}
	a.rise, a.run = f.Rise, f.Run
	a.xDeviation, a.yawDeviation = math.Sqrt(covariance.At(shiftX, shiftX)), math.Sqrt(covariance.At(turnZ, turnZ))
	a.sizeDeviation = math.Sqrt(covariance.At(growRun, growRun) + covariance.At(growRise, growRise))
	return a, true
}

type nose struct {
	Return
	level int
}

// noses returns points on the front edges of the treads that are seen from above. No riser is in view from there,
// so only these occluding edges tell where along the flight the steps lie.
func (f *Flight) noses(returns []Return) (noses []nose) {
	const stripWidth, fewest = 0.12, 4
	type strip struct{ level, across int }
	strips := map[strip][]Return{}
	for _, r := range returns {
		k := int(math.Round(r.At.Z / f.Rise))
		along := r.At.X - float64(k-1)*f.Run
		if (k >= 1 || !f.FootSeen) && (k <= f.Steps || !f.TopSeen) && r.From.X > r.At.X && r.From.Z > r.At.Z &&
			math.Abs(r.At.Z-float64(k)*f.Rise) < surfaceTolerance+r.deviation() && math.Abs(along-f.Run/4) < 0.75*f.Run {
			at := strip{k, int(math.Floor(r.At.Y / stripWidth))}
			strips[at] = append(strips[at], r)
		}
	}
	for _, at := range slices.SortedFunc(maps.Keys(strips), func(a, b strip) int { return 1000*(a.level-b.level) + a.across - b.across }) {
		if tread := strips[at]; len(tread) >= fewest {
			noses = append(noses, nose{farEnd(tread), at.level})
		}
	}
	return noses
}

// farEnd returns the return with the least x among those of one tread, once the range noise is taken out.
func farEnd(tread []Return) Return {
	heights := make([]float64, len(tread))
	for i, r := range tread {
		heights[i] = r.At.Z
	}
	z, end := quantile(heights, 0.5), Return{At: geom.Vec3{X: math.Inf(1)}}
	for _, r := range tread {
		if at := r.atHeight(z); at.X < end.At.X {
			end = Return{geom.Vec3{X: at.X, Y: at.Y, Z: z}, r.From}
		}
	}
	return end
}

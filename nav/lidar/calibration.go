package lidar

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The columns of the calibrator's least-squares problem: the derivative with respect to each intrinsic, and the
// residual.
const byPeriod, byRange, byElevation, residuals = 0, 1, 2, 3

// normalMatrix is the augmented normal matrix: the sums of products of those columns.
type normalMatrix [residuals + 1][residuals + 1]float64

// solve returns the intrinsics that fit best, indexed by column, and the reduction in χ² that they give.
// variance is that of a residual, and periodSigma is the prior standard deviation of the period.
func (n *normalMatrix) solve(variance, periodSigma float64) (values [residuals]float64, explained float64) {
	slope := geom.Vec3{X: -n[residuals][0], Y: -n[residuals][1], Z: -n[residuals][2]}
	x := n.withPriors(variance, periodSigma).Solve(slope)
	return [...]float64{x.X, x.Y, x.Z}, x.Dot(slope) / variance
}

// rangeSigma returns the posterior standard deviation of the range offset, for a known period.
func (n *normalMatrix) rangeSigma(variance float64) float64 {
	return math.Sqrt(variance * n.withPriors(variance, knownPeriod).Solve(geom.Vec3{Y: 1}).Y)
}

func (n *normalMatrix) withPriors(variance, periodSigma float64) (hessian geom.Mat3) {
	for i, usual := range [...]float64{byPeriod: periodSigma, byRange: rangePrior, byElevation: elevationPrior} {
		hessian[i] = [3]float64(n[i][:residuals])
		hessian[i][i] += variance / square(usual)
	}
	return hessian
}

// pairSums are the normal equations of a pair of sweeps, for each seam.
type pairSums struct {
	pose  equations
	seams [seams]struct {
		normalMatrix
		withPose [residuals + 1][6]float64
	}
	squares, weight float64
}

// add accumulates a correspondence. pose is its Jacobian with respect to the relative pose.
func (s *pairSums) add(pose [6]float64, a, b intrinsicsJacobian, residual, weight float64) {
	s.squares, s.weight = s.squares+weight*residual*residual, s.weight+weight
	row := [...]float64{byRange: a.dRange - b.dRange, byElevation: a.dElevation - b.dElevation, residuals: residual - a.applied + b.applied}
	s.pose.add(pose, 0, weight)
	for seam := range s.seams {
		row[byPeriod] = a.dTime*phase(a.azimuth, seam) - b.dTime*phase(b.azimuth, seam)
		sums := &s.seams[seam]
		for i, v := range row {
			v *= weight
			for j := range row {
				sums.normalMatrix[i][j] += v * row[j]
			}
			for j := range pose {
				sums.withPose[i][j] += v * pose[j]
			}
		}
	}
}

// marginalise eliminates the pair's relative pose, by the Schur complement.
func (s *pairSums) marginalise() {
	for i := range s.pose.hessian {
		s.pose.hessian[i][i]++ // damping, for degenerate directions
	}
	inverse := invert(&s.pose.hessian)
	for seam := range s.seams {
		sums := &s.seams[seam]
		for i := range sums.normalMatrix {
			gain := times(&inverse, sums.withPose[i])
			for j := range sums.normalMatrix {
				sums.normalMatrix[i][j] -= dot(&gain, &sums.withPose[j])
			}
		}
	}
}

// accumulate adds a pair's equations to the running sums, with exponential forgetting.
func (c *calibrator) accumulate(s *pairSums) {
	const forgetting, usual = 0.99, 9 // usual is the expected χ² of a pair
	s.marginalise()
	c.pairs++
	c.squares, c.weight = forgetting*c.squares+s.squares, forgetting*c.weight+s.weight
	// A jolt within a sweep spoils all of its matches alike, so a pair is an outlier as a whole.
	left := s.seams[c.seam].normalMatrix
	for i := range residuals {
		left[residuals][i] += left[byPeriod][i]*c.period + left[byRange][i]*c.rangeOffset + left[byElevation][i]*c.elevationOffset
	}
	_, surprise := left.solve(c.variance(), periodPrior)
	weight := math.Sqrt(usual / max(surprise, usual))
	for seam := range c.sums {
		for i := range c.sums[seam] {
			sum := c.sums[seam][i][:]
			floats.Scale(forgetting, sum)
			floats.AddScaled(sum, weight, s.seams[seam].normalMatrix[i][:])
		}
	}
}

func (c *calibrator) variance() float64 {
	return correlatedPoints * max(c.squares/max(c.weight, 1), square(c.cfg.Voxel/8))
}

// The limits and the prior standard deviation of the period, in seconds. An estimate under minPeriod is taken
// to mean that the cloud is already de-skewed.
const minPeriod, periodPrior, maxPeriod = 0.025, 0.2, 0.3

// knownPeriod is a prior standard deviation that holds the period still.
const knownPeriod = 1e-6

// The prior standard deviations of the range offset and of the elevation offset.
const rangePrior, elevationPrior = 0.05, 0.2 * geom.Degree

// estimate sets the intrinsics that fit best. It sets a spin only if that fits significantly better than none.
func (c *calibrator) estimate() {
	const plain, hysteresis = 25, 6 // in χ²
	var explained [seams]float64
	for seam := range explained {
		_, explained[seam] = c.sums[seam].solve(c.variance(), periodPrior)
	}
	best := floats.MaxIdx(explained[:])
	// A straight drive leaves the seam unobservable, and each change of seam warps the map.
	if c.period != 0 && explained[best] < explained[c.seam]+hysteresis {
		best = c.seam
	}
	values, _ := c.sums[best].solve(c.variance(), periodPrior)
	still, unskewed := c.sums[best].solve(c.variance(), knownPeriod)
	if explained[best] < unskewed+plain || math.Abs(values[byPeriod]) < minPeriod {
		values = still
		values[byPeriod] = 0
	}
	c.spin = spin{min(max(values[byPeriod], -maxPeriod), maxPeriod), best}
	smallRange := rangePrior / 5
	if c.seesOneSide() {
		// A change of such a LIDAR's range offset looks like a step, so it has to be significant.
		const significant = 3 // standard deviations
		smallRange = max(smallRange, significant*c.sums[best].rangeSigma(c.variance()))
	}
	c.rangeOffset = shrinkAndClamp(values[byRange], smallRange, 3*rangePrior)
	c.elevationOffset = shrinkAndClamp(values[byElevation], elevationPrior/2.5, 3*elevationPrior)
}

// shrinkAndClamp shrinks an offset so small that noise, curved ground or edges could have caused it, and clamps one
// so large that no LIDAR has it.
func shrinkAndClamp(offset, small, large float64) float64 {
	offset /= 1 + square(square(small)/max(square(offset), 1e-18))
	return min(max(offset, -large), large)
}

package posegraph

import (
	"context"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// The median and the 99.9th percentile of chi-square with six degrees of freedom.
	medianChiSquare = 5.35
	chiSquareGate   = 22.46
	// maxInnovation is the most that one robust edge may add to the cost: 30 standard deviations. It is lenient
	// because odometry drifts systematically, which the covariance of a long chain understates many times over.
	maxInnovation = 30 * 30
	// Covariances from registration are optimistic, so the gate widens by the variance factor of the active robust
	// edges, within these bounds. Fewer than minSample edges give no estimate, and get the benefit of the doubt.
	minSample         = 5
	minVarianceFactor = 4
	maxVarianceFactor = 25
)

// verdict compares a robust edge with what all other active factors predict. It is the same, to first order,
// whether the edge itself is active or not.
type verdict struct {
	edge int
	// innovation is how much higher the least cost is with the edge than without it.
	innovation float64
	// residual is the edge's own chi-square at the optimum that includes it. It is small when a long chain of
	// odometry gives way, and large when other loops hold its ends in place.
	residual float64
}

func (v verdict) passes(gate float64) bool {
	return v.residual <= gate && v.innovation <= maxInnovation
}

// snoop tests every robust edge. It returns the verdicts, and the gate for their residuals.
func (p *problem) snoop(ctx context.Context) (verdicts []verdict, gate float64, err error) {
	if _, err := p.solveStep(ctx); err != nil {
		return nil, 0, err
	}
	if err := p.normal.Invert(ctx); err != nil {
		return nil, 0, err
	}
	var sample []float64
	for k := range p.edges {
		if p.edges[k].robust {
			v := p.judge(k)
			if verdicts = append(verdicts, v); p.active[k] {
				sample = append(sample, v.innovation)
			}
		}
	}
	factor := float64(maxVarianceFactor)
	if len(sample) >= minSample {
		slices.Sort(sample)
		factor = min(max(minVarianceFactor, sample[len(sample)/2]/medianChiSquare), maxVarianceFactor)
	}
	return verdicts, factor * chiSquareGate, nil
}

// judge needs the poses' covariance in p.normal. If P is the covariance of the whitened prediction, the residual
// has the covariance I + P when the edge is left out, and I − P when it is fitted.
func (p *problem) judge(k int) verdict {
	// An edge that nothing else checks has I − P = 0. This keeps its innovation at zero in spite of rounding.
	const leastRedundancy = 1e-6

	r, covariance := p.prediction(&p.edges[k])
	sign := 1.0
	if p.active[k] {
		sign = -1
	}
	for i := range covariance {
		for j := range covariance[i] {
			covariance[i][j] *= sign
		}
		covariance[i][i] += 1 + leastRedundancy
	}
	root, ok := sparse.InverseFactor(&covariance)
	whitened := sparse.Apply(&root, &r)
	if !p.active[k] {
		if !ok {
			return verdict{edge: k, innovation: math.Inf(1), residual: math.Inf(1)}
		}
		r = sparse.ApplyTransposed(&root, &whitened)
	}
	residual := sparse.Dot(&r, &r)
	return verdict{edge: k, innovation: max(residual, sparse.Dot(&whitened, &whitened)), residual: residual}
}

// prediction returns an edge's residual after the pending step, and the covariance J·Σ·Jᵀ that the poses give it.
func (p *problem) prediction(e *edge) (r sparse.Vector, covariance geom.Mat6) {
	r, byFrom, byTo := e.linearise(p.poses)
	freeze(&byFrom, p.held[e.from])
	freeze(&byTo, p.held[e.to])
	nodes := [2]int{e.from, e.to}
	jacobians := [2]geom.Mat6{sparse.Transpose(&byFrom), sparse.Transpose(&byTo)}
	for a, i := range nodes {
		sparse.AddScaled(&r, 1, sparse.Apply(&jacobians[a], &p.step[i]))
		for b, j := range nodes {
			if a != b && !p.couples(e) {
				continue
			}
			block := p.normal.At(j, i)
			block = sparse.MulTransposed(&jacobians[a], &block)
			for row, v := range sparse.MulTransposed(&block, &jacobians[b]) {
				sparse.AddScaled(&covariance[row], 1, v)
			}
		}
	}
	return r, covariance
}

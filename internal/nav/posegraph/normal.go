package posegraph

import (
	"context"
	"errors"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

// linearisation gives an edge's residual and its transposed Jacobians.
type linearisation func(e *edge, poses []geom.Pose) (r sparse.Vector, byFrom, byTo geom.Mat6)

// solveLinear finds the step that minimises the linearised cost of some gravity factors and the active edges,
// without moving any node along the frozen axes. It leaves the factor in p.normal, and returns the fall in cost
// that the step predicts.
func (p *problem) solveLinear(ctx context.Context, linearise linearisation, gravities []Gravity, frozen func(node int) axes) (float64, error) {
	// The system is positive definite in theory. Damping is only for when rounding says otherwise, since even a
	// little of it stops a long chain from bending.
	var err error
	for _, damping := range []float64{0, 1e-13, 1e-10, 1e-7, 1e-4} {
		p.assemble(linearise, gravities, frozen)
		p.finishDiagonal(frozen, damping)
		if err = p.normal.Factorise(ctx); !errors.Is(err, sparse.ErrNotPositiveDefinite) {
			break
		}
	}
	if err != nil {
		return 0, err
	}
	descent := append([]sparse.Vector(nil), p.step...)
	p.normal.Solve(p.step)
	var fall float64
	for node := range descent {
		fall += sparse.Dot(&descent[node], &p.step[node])
	}
	if !finite(fall) {
		return 0, errors.New("the step is not finite")
	}
	return fall, nil
}

// assemble puts Jᵀ·J in p.normal and −Jᵀ·r in p.step.
func (p *problem) assemble(linearise linearisation, gravities []Gravity, frozen func(node int) axes) {
	p.normal.Clear()
	clear(p.step)
	add := func(node int, by *geom.Mat6, r *sparse.Vector) {
		freeze(by, frozen(node))
		block := sparse.MulTransposed(by, by)
		p.normal.Add(node, node, &block)
		sparse.AddScaled(&p.step[node], -1, sparse.Apply(by, r))
	}
	for k := range p.edges {
		if !p.active[k] {
			continue
		}
		e := &p.edges[k]
		r, byFrom, byTo := linearise(e, p.poses)
		add(e.from, &byFrom, &r)
		add(e.to, &byTo, &r)
		if p.couples(e) {
			block := sparse.MulTransposed(&byFrom, &byTo)
			p.normal.Add(e.from, e.to, &block)
		}
	}
	for _, g := range gravities {
		r, by := g.residual(p.poses), g.jacobian(p.poses)
		add(g.Node, &by, &r)
	}
}

// finishDiagonal damps the system, and gives each frozen axis the equation step = 0.
func (p *problem) finishDiagonal(frozen func(node int) axes, damping float64) {
	for node := range p.poses {
		if damping == 0 && frozen(node) == noAxes {
			continue
		}
		var extra geom.Mat6
		for i, row := range p.normal.At(node, node) {
			if extra[i][i] = damping * row[i]; frozen(node).has(i) {
				extra[i][i] = 1
			}
		}
		p.normal.Add(node, node, &extra)
	}
}

func freeze(transposedJacobian *geom.Mat6, frozen axes) {
	for i := range transposedJacobian {
		if frozen.has(i) {
			transposedJacobian[i] = sparse.Vector{}
		}
	}
}

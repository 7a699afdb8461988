package posegraph

import (
	"context"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

// nearlyLinear is the largest error of rotation that Gauss-Newton is trusted to remove unaided.
const nearlyLinear = 20 * geom.Degree

// initialise replaces a poor guess by the chordal relaxation, if that costs less.
func (p *problem) initialise(ctx context.Context) error {
	if !p.poorGuess() {
		return nil
	}
	guess, cost := slices.Clone(p.poses), p.cost()
	if err := p.relaxRotations(ctx); err != nil {
		return err
	}
	p.level()
	if err := p.solvePositions(ctx); err != nil {
		return err
	}
	if !(p.cost() < cost) {
		copy(p.poses, guess)
	}
	return nil
}

func (p *problem) poorGuess() bool {
	for k := range p.edges {
		e := &p.edges[k]
		if _, turn := e.deviation(p.poses[e.from], p.poses[e.to]); p.active[k] && turn.Norm() > nearlyLinear {
			return true
		}
	}
	return slices.ContainsFunc(p.gravities, func(g Gravity) bool {
		return p.poses[g.Node].R.Apply(g.Up).AngleTo(vertical) > nearlyLinear
	})
}

// relaxRotations solves Rto = Rfrom·R as if rotations were any matrices, and takes the nearest rotations. Two rows
// determine a rotation, so it solves only for those, which fit the solver's blocks of six.
func (p *problem) relaxRotations(ctx context.Context) error {
	_, err := p.solveLinear(ctx, (*edge).lineariseChordal, nil, func(node int) axes {
		if p.held[node] != noAxes {
			return allAxes
		}
		return noAxes
	})
	if err != nil {
		return err
	}
	for node := range p.poses {
		rows := topRows(p.poses[node].R)
		sparse.AddScaled(&rows, 1, p.step[node])
		x, y := split(rows)
		// The bisectors of two unit vectors are orthogonal, and treat both alike.
		sum, difference := x.Unit().Add(y.Unit()).Unit(), x.Unit().Sub(y.Unit()).Unit()
		x, y = sum.Add(difference).Unit(), sum.Sub(difference).Unit()
		if r := geom.FromMatrix(geom.Columns(x, y, x.Cross(y))).Inverse(); p.held[node] == noAxes && finite(r.W) {
			p.poses[node].R = r
		}
	}
	return nil
}

func topRows(r geom.Quat) sparse.Vector {
	m := r.Matrix()
	return sparse.Vector{m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2]}
}

// lineariseChordal is like linearise, for steps in the top rows of the rotation matrices.
func (e *edge) lineariseChordal(poses []geom.Pose) (r sparse.Vector, byFrom, byTo geom.Mat6) {
	// The root is triangular, so its last quarter is that of the rotation's marginal information.
	weight := (e.root[3][3] + e.root[4][4] + e.root[5][5]) / 3
	sparse.AddScaled(&r, weight, topRows(poses[e.to].R))
	sparse.AddScaled(&r, -weight, topRows(poses[e.from].R.Mul(e.measured.R)))
	for _, at := range []int{0, 3} {
		setQuarter(&byFrom, at, at, e.measured.R.Matrix().Scale(-weight))
		setQuarter(&byTo, at, at, geom.Diagonal(weight))
	}
	return r, byFrom, byTo
}

// level turns each component that is free to tilt, so that its mean measured vertical is the world's.
func (p *problem) level() {
	ups := make([]geom.Vec3, len(p.poses))
	for _, g := range p.gravities {
		up := &ups[p.anchor[g.Node]]
		*up = up.Add(p.poses[g.Node].R.Apply(g.Up).Scale(1 / (g.Deviation * g.Deviation)))
	}
	turns := make([]geom.Quat, len(p.poses))
	for node, up := range ups {
		turns[node] = geom.Level(up)
	}
	p.turnComponents(turns)
}

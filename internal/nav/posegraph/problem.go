package posegraph

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

// problem is a checked copy of a graph, with the solver's state.
type problem struct {
	poses     []geom.Pose
	edges     []edge
	gravities []Gravity
	active    []bool // for each edge, whether it counts in the cost
	held      []axes // for each node
	anchor    []int  // for each node, the lowest node of its component

	normal     *sparse.Matrix
	step       []sparse.Vector
	iterations int
}

func newProblem(g Graph) (*problem, error) {
	if err := validate(g); err != nil {
		return nil, err
	}
	p := &problem{
		poses:     slices.Clone(g.Poses),
		edges:     make([]edge, len(g.Betweens)),
		gravities: slices.Clone(g.Gravities),
		active:    make([]bool, len(g.Betweens)),
		step:      make([]sparse.Vector, len(g.Poses)),
	}
	for k, b := range g.Betweens {
		root, ok := squareRoot(b.Information)
		if !ok {
			return nil, fmt.Errorf("the information of between factor %d is zero, negative or not finite", k)
		}
		measured := geom.Pose{R: b.FromFromTo.R.Unit(), T: b.FromFromTo.T}
		p.edges[k] = edge{from: b.From, to: b.To, measured: measured, root: root, robust: b.Robust}
		p.active[k] = true
	}
	for k := range p.gravities {
		p.gravities[k].Up = p.gravities[k].Up.Unit()
	}
	p.fixGauge(g.Fixed)
	if !finite(p.cost()) {
		return nil, errors.New("the cost is not finite")
	}

	// Rejected edges stay in the pattern, since testing them needs the covariance between their ends.
	var pairs [][2]int
	for k := range p.edges {
		if e := &p.edges[k]; p.couples(e) {
			pairs = append(pairs, [2]int{e.from, e.to})
		}
	}
	p.normal = sparse.New(len(p.poses), pairs)
	return p, nil
}

// couples reports whether both ends of an edge can move.
func (p *problem) couples(e *edge) bool { return p.held[e.from] != allAxes && p.held[e.to] != allAxes }

func (p *problem) cost() (sum float64) {
	for k := range p.edges {
		if p.active[k] {
			sum += p.edges[k].chiSquare(p.poses)
		}
	}
	for _, g := range p.gravities {
		r := g.residual(p.poses)
		sum += sparse.Dot(&r, &r)
	}
	return sum
}

func validate(g Graph) error {
	if len(g.Fixed) != 0 && len(g.Fixed) != len(g.Poses) {
		return fmt.Errorf("%d poses have %d marks in Fixed", len(g.Poses), len(g.Fixed))
	}
	exists := func(node int) bool { return 0 <= node && node < len(g.Poses) }
	for node, pose := range g.Poses {
		if !rigid(pose) {
			return fmt.Errorf("pose %d is not a rigid transform", node)
		}
	}
	for k, b := range g.Betweens {
		if !exists(b.From) || !exists(b.To) || b.From == b.To {
			return fmt.Errorf("between factor %d joins nodes %d and %d, of %d", k, b.From, b.To, len(g.Poses))
		}
		if !rigid(b.FromFromTo) {
			return fmt.Errorf("between factor %d is not a rigid transform", k)
		}
	}
	for k, f := range g.Gravities {
		if !exists(f.Node) {
			return fmt.Errorf("gravity factor %d is on node %d, of %d", k, f.Node, len(g.Poses))
		}
		if length := f.Up.Norm(); !(length > 0 && finite(length) && f.Deviation > 0) {
			return fmt.Errorf("gravity factor %d needs a direction and a positive deviation", k)
		}
	}
	return nil
}

func rigid(p geom.Pose) bool {
	const tolerance = 1e-3 // passes quaternions that were printed with a few digits
	q := p.R
	return math.Abs(q.W*q.W+q.X*q.X+q.Y*q.Y+q.Z*q.Z-1) < tolerance && finite(p.T.Norm())
}

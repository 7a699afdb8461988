package posegraph

import (
	"context"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	maxIterations = 50
	maxHalvings   = 10
	// A step that promises less than this share of the cost is the last.
	relativeTolerance = 1e-4
	// A step that promises less than this is a thousandth of a standard deviation long.
	absoluteTolerance = 1e-6
)

// optimise minimises the cost of the active factors by Gauss-Newton.
func (p *problem) optimise(ctx context.Context) error {
	if err := p.initialise(ctx); err != nil {
		return err
	}
	cost := p.cost()
	for range maxIterations {
		fall, err := p.solveStep(ctx)
		if err != nil {
			return err
		}
		p.iterations++
		last := fall < relativeTolerance*cost+absoluteTolerance
		lower, err := p.descend(ctx, cost, last)
		if err != nil || last || lower >= cost {
			return err
		}
		cost = lower
	}
	return nil
}

func (p *problem) solveStep(ctx context.Context) (fall float64, err error) {
	return p.solveLinear(ctx, (*edge).linearise, p.gravities, func(node int) axes { return p.held[node] })
}

// descend takes as much of the step as lowers the cost, and returns the new cost.
func (p *problem) descend(ctx context.Context, cost float64, last bool) (float64, error) {
	start, step := slices.Clone(p.poses), slices.Clone(p.step)
	for halvings := range maxHalvings {
		for node := range start {
			p.poses[node] = retract(start[node], step[node], 1/float64(int(1)<<halvings))
		}
		if lower := p.cost(); lower < cost {
			return lower, nil
		}
		if last {
			break
		}
		// A step that bends a long chain moves its nodes along tangents, which stretches it. The rotations are
		// usually good all the same.
		if err := p.solvePositions(ctx); err != nil {
			return cost, err
		}
		if lower := p.cost(); lower < cost {
			return lower, nil
		}
	}
	copy(p.poses, start)
	return cost, nil
}

// solvePositions finds the best positions for the present rotations, which is a linear problem.
func (p *problem) solvePositions(ctx context.Context) error {
	_, err := p.solveLinear(ctx, (*edge).linearise, nil, func(node int) axes { return p.held[node] | rotationAxes })
	if err != nil {
		return err
	}
	for node, pose := range p.poses {
		t, _ := split(p.step[node])
		p.poses[node] = geom.Pose{R: pose.R, T: pose.T.Add(t)}
	}
	return nil
}

// Package posegraph optimises pose graphs in six degrees of freedom.
//
// The solver is Gauss-Newton on the manifold with a sparse Cholesky factorisation (Grisetti, Kümmerle, Stachniss
// and Burgard: A Tutorial on Graph-Based SLAM). A poor guess is replaced by the chordal relaxation (Carlone, Tron,
// Daniilidis and Dellaert: Initialization Techniques for 3D SLAM). Robust factors are admitted or rejected whole,
// by testing each against what the rest of the graph predicts (Baarda's data snooping).
package posegraph

import (
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Between is a measured relative pose of two nodes.
type Between struct {
	From, To int
	// FromFromTo is the pose of To in the frame of From.
	FromFromTo geom.Pose
	// Information is the inverse covariance of (δt, δθ), where the true translation is T + δt and the true
	// rotation is R·Exp(δθ), as in sensor.Motion. It may be singular, but not zero.
	Information geom.Mat6
	// Robust marks a measurement that may be false, such as a loop closure. It ends with its full weight or none.
	Robust bool
}

// Gravity is a measured tilt of one node.
type Gravity struct {
	Node int
	// Up is the world's z axis in the node's frame. Its length does not matter.
	Up geom.Vec3
	// Deviation is the standard deviation about each level axis, in radians.
	Deviation float64
}

// Graph is a set of poses and the factors that constrain them.
//
// A connected component with no fixed node is anchored at its lowest node. If the component has gravity factors,
// only that node's position and heading are held, so that gravity can level it.
type Graph struct {
	// Poses is the initial guess of each node's pose in the world.
	Poses []geom.Pose
	// Fixed marks the poses that must not change. It is empty, or as long as Poses.
	Fixed     []bool
	Betweens  []Between
	Gravities []Gravity
}

// Solution is an optimised graph.
type Solution struct {
	Poses []geom.Pose
	// Cost is the sum of the chi-squares of all factors that were not rejected.
	Cost float64
	// ChiSquare is eᵀ·Information·e for each Between, whether it was rejected or not.
	ChiSquare []float64
	// Rejected marks each Between that was judged false, and has no influence on Poses.
	Rejected []bool
	// Iterations counts the Gauss-Newton steps.
	Iterations int
}

// Solve returns the most likely poses. It does not change g. It fails if g is malformed or ctx ends.
func Solve(ctx context.Context, g Graph) (Solution, error) {
	if err := ctx.Err(); err != nil {
		return Solution{}, err
	}
	p, err := newProblem(g)
	if err == nil {
		err = p.solveRobustly(ctx)
	}
	if err != nil {
		return Solution{}, fmt.Errorf("pose graph: %w", err)
	}
	p.restoreHeadings(g.Poses)
	s := Solution{
		Poses:      p.poses,
		Cost:       p.cost(),
		ChiSquare:  make([]float64, len(p.edges)),
		Rejected:   make([]bool, len(p.edges)),
		Iterations: p.iterations,
	}
	for k := range p.edges {
		s.ChiSquare[k], s.Rejected[k] = p.edges[k].chiSquare(p.poses), !p.active[k]
	}
	return s, nil
}

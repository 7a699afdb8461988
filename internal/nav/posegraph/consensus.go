package posegraph

import (
	"context"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
)

// maxHearings bounds the work that groups of false edges can cause in every solve.
const maxHearings = 3

// hearRejected tries groups of rejected edges that agree with each other. Tested one by one, true edges would
// all lose to a false one that came first, or to odometry that is much worse than it claims.
func (p *problem) hearRejected(ctx context.Context) error {
	heard := make([]bool, len(p.edges))
	for range maxHearings {
		group := p.largestAgreement(heard)
		if len(group) < 2 {
			break
		}
		for _, k := range group {
			heard[k] = true
		}
		poses, active, cost := slices.Clone(p.poses), slices.Clone(p.active), p.truncatedCost()
		fits, err := p.impose(ctx, group)
		if err == nil && fits {
			err = p.settle(ctx)
		}
		if err != nil {
			return err
		}
		if !fits || p.truncatedCost() >= cost {
			p.poses, p.active = poses, active
		}
	}
	return nil
}

// truncatedCost charges each rejected edge the most that it could have added.
func (p *problem) truncatedCost() float64 {
	cost := p.cost()
	for _, active := range p.active {
		if !active {
			cost += maxInnovation
		}
	}
	return cost
}

// impose admits a group, and rejects the edges that contradict it. It gives up if those are as many as the group.
func (p *problem) impose(ctx context.Context, group []int) (fits bool, err error) {
	for _, k := range group {
		p.active[k] = true
	}
	if err := p.initialise(ctx); err != nil {
		return false, err
	}
	// The verdicts allow for the pending step, which spares an optimisation for each edge that goes.
	for range group {
		verdicts, gate, err := p.snoop(ctx)
		if err != nil {
			return false, err
		}
		others := slices.DeleteFunc(verdicts, func(v verdict) bool { return slices.Contains(group, v.edge) })
		if !p.rejectWorst(others, gate) {
			return true, nil
		}
	}
	return false, nil
}

// largestAgreement returns the most rejected edges, among those not yet heard, that one rigid correction would
// nearly satisfy. It only proposes a group, so it can be rough.
func (p *problem) largestAgreement(heard []bool) (largest []int) {
	const remainder = 0.1 // the share of its chi-square that an edge may keep
	var rejected []int
	for k, active := range p.active {
		if !active && !heard[k] {
			rejected = append(rejected, k)
		}
	}
	for _, k := range rejected {
		leader := &p.edges[k]
		correction := p.poses[leader.from].Mul(leader.measured).Mul(p.poses[leader.to].Inverse())
		var group []int
		for _, other := range rejected {
			e := &p.edges[other]
			from, to := p.poses[e.from], p.poses[e.to]
			along, against := e.residual(from, correction.Mul(to)), e.residual(correction.Mul(from), to)
			if min(sparse.Dot(&along, &along), sparse.Dot(&against, &against)) < remainder*e.chiSquare(p.poses) {
				group = append(group, other)
			}
		}
		if len(group) > len(largest) {
			largest = group
		}
	}
	return largest
}

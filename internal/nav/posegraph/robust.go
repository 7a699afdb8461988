package posegraph

import (
	"cmp"
	"context"
	"slices"
)

// maxAdmissions is how often one search may admit an edge. The limit ends any cycle.
const maxAdmissions = 2

// solveRobustly chooses the active edges, and optimises the poses for them. It starts from the robust edges that
// the guess already satisfies, so that one which was rejected before costs only its test.
func (p *problem) solveRobustly(ctx context.Context) error {
	if !slices.ContainsFunc(p.edges, func(e edge) bool { return e.robust }) {
		return p.optimise(ctx)
	}
	for k := range p.edges {
		p.active[k] = !p.edges[k].robust || p.edges[k].chiSquare(p.poses) <= chiSquareGate
	}
	// A part that hangs only by robust edges needs one of them. If that is false, the others will outvote it.
	groups := p.tiedByActiveEdges()
	for k := range p.edges {
		if groups.join(p.edges[k].from, p.edges[k].to) {
			p.active[k] = true
		}
	}
	if err := p.settle(ctx); err != nil {
		return err
	}
	return p.hearRejected(ctx)
}

// settle optimises, and rejects or admits robust edges, until the active ones are those that pass their test.
func (p *problem) settle(ctx context.Context) error {
	admissions := make([]int, len(p.edges))
	for {
		if err := p.optimise(ctx); err != nil {
			return err
		}
		verdicts, gate, err := p.snoop(ctx)
		if err != nil {
			return err
		}
		if !p.rejectWorst(verdicts, gate) && !p.admitBest(verdicts, gate, admissions) {
			return nil
		}
	}
}

// rejectWorst rejects at most one edge, since a false edge makes its true neighbours fail too.
func (p *problem) rejectWorst(verdicts []verdict, gate float64) bool {
	failed := slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool { return !p.active[v.edge] || v.passes(gate) })
	slices.SortStableFunc(failed, func(a, b verdict) int { return cmp.Compare(b.innovation, a.innovation) })
	for _, v := range failed {
		p.active[v.edge] = false
		if e := &p.edges[v.edge]; !p.tiedByActiveEdges().join(e.from, e.to) {
			return true
		}
		p.active[v.edge] = true // nothing else holds its ends together
	}
	return false
}

// admitBest admits the most plausible of the edges that pass. The others wait, to be tested against a firmer graph.
func (p *problem) admitBest(verdicts []verdict, gate float64, admissions []int) bool {
	const alike = 4 // the ratio of innovations within which edges are admitted together
	passed := slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool {
		return p.active[v.edge] || !v.passes(gate) || admissions[v.edge] == maxAdmissions
	})
	if len(passed) == 0 {
		return false
	}
	best := slices.MinFunc(passed, func(a, b verdict) int { return cmp.Compare(a.innovation, b.innovation) })
	for _, v := range passed {
		if v.innovation <= max(chiSquareGate, alike*best.innovation) {
			p.active[v.edge] = true
			admissions[v.edge]++
		}
	}
	return true
}

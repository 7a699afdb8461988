package plan

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// CostToGo returns the cost of the cheapest route from a cell to the goal, in the unit of Path.Cost. It is
// infinite for a closed cell, and for one from which no route is found.
//
// It is the heuristic for a search over poses. It resumes the search of the last Route only as far as it must, so
// it is quick for cells near that route.
func (p *Planner) CostToGo(cell geom.Index) float64 {
	if rest := p.search.costToGo(cell); rest < infinite {
		return float64(rest) / float64(straight)
	}
	return math.Inf(1)
}

func (s *search) costToGo(cell geom.Index) cost {
	w := s.window
	if w.Empty() || s.cfg.Closed && !w.Contains(cell) {
		return infinite
	}
	inside := geom.Index{X: min(max(cell.X, w.Min.X), w.Max.X-1), Y: min(max(cell.Y, w.Min.Y), w.Max.Y-1)}
	if inside != cell && s.terminalCost(inside) < infinite {
		return octileCost(cell, s.goal, s.unknownCost())
	}
	v := s.vertex(inside)
	if s.node(v).cellCost == closed || !s.computeShortestPath(v, math.MaxInt) {
		return infinite
	}
	return s.node(v).rhs + octileCost(cell, inside, s.unknownCost())
}

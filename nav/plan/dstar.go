package plan

import "github.com/cairn-nav/cairn/nav/geom"

// search is D* Lite. The numbers in braces are the lines of the optimised version in Koenig and Likhachev, "D*
// Lite" (AAAI 2002).
//
// It departs from the paper in one way. Unknown ground is unbounded, so the graph is cut to a window, and the
// search starts from that window's border if the goal lies beyond it: see window.go.
type search struct {
	graph
	goal  geom.Index
	start geom.Index
	km    cost // how far the start has moved: old keys may be too low by this much
	queue queue
}

// newSearch is Initialize, {02"}-{06"}. The goal is queued by growWindow, when the first start gives the search
// a window.
func newSearch(g costmap, goal geom.Index) *search {
	return &search{graph: graph{costmap: g, capacity: g.cfg.Limit, firstVertex: map[geom.Index]vertex{}}, goal: goal}
}

// key is CalculateKey, {01"}.
func (s *search) key(v vertex, n *node) key {
	own := min(n.g, n.rhs)
	return key{own + octileCost(s.start, s.cell(v), 0) + s.km, own}
}

// updateVertex keeps just the inconsistent cells in the queue, {07"}-{09"}.
func (s *search) updateVertex(v vertex, n *node) {
	if n.g != n.rhs {
		s.queue.set(entry{s.key(v, n), n, v})
	} else {
		s.queue.remove(n)
	}
}

// computeShortestPath is {10"}-{28"}, for at most so many steps. It reports
// whether the rhs of v, which is the start in the paper, has become its true cost.
func (s *search) computeShortestPath(v vertex, steps int) bool {
	from, offset := s.node(v), octileCost(s.start, s.cell(v), 0)+s.km
	for ; steps > 0 && !s.full(); steps-- {
		if len(s.queue) == 0 {
			return true
		}
		top, own := s.queue[0], min(from.g, from.rhs)
		if !top.key.less(key{own + offset, own}) && from.rhs <= from.g { // {10"}
			return true
		}
		u := top.node
		switch now := s.key(top.vertex, u); {
		case top.key.less(now): // {14"}-{15"}
			s.queue.set(entry{now, u, top.vertex})
		case u.g > u.rhs: // {16"}-{21"}
			u.g = u.rhs
			s.queue.remove(u)
			s.propagateLower(top.vertex, cost(u.cellCost)+u.g)
		default: // {22"}-{28"}
			was := cost(u.cellCost) + u.g
			u.g = infinite
			s.updateVertex(top.vertex, u)
			s.propagateRaise(top.vertex, was)
		}
	}
	return false
}

// propagateLower updates the rhs of v's neighbours after v has become cheaper. now is the new cost of entering
// v and going on to the goal.
func (s *search) propagateLower(v vertex, now cost) {
	var r neighbours
	s.loadNeighbours(v, &r)
	for move, n := range &r.nodes {
		if offer := moveLengths[move] + now; offer < n.rhs && r.canMove(move) {
			n.rhs = offer
			s.updateVertex(r.vertices[move], n)
		}
	}
}

// propagateRaise recomputes the rhs of the neighbours that depended on v's old cost, was.
func (s *search) propagateRaise(v vertex, was cost) {
	var r neighbours
	s.loadNeighbours(v, &r)
	for move, n := range &r.nodes {
		if n.rhs == moveLengths[move]+was {
			s.recomputeRHS(r.vertices[move])
		}
	}
}

// recomputeRHS computes a cell's rhs afresh, {27"} and {46"}.
func (s *search) recomputeRHS(v vertex) {
	n := s.node(v)
	n.rhs = infinite
	if n.cellCost != closed {
		n.rhs = s.terminalCost(s.cell(v))
		var r neighbours
		s.loadNeighbours(v, &r)
		for move := range moves {
			n.rhs = min(n.rhs, r.costVia(move))
		}
	}
	s.updateVertex(v, n)
}

// moveTo makes a cell the start, {38"}-{39"}.
func (s *search) moveTo(start geom.Index) {
	if len(s.queue) > 0 {
		s.km += octileCost(s.start, start, 0)
	}
	s.start = start
}

// setCellCost changes the cost of the edges into a cell, {40"}-{47"}.
func (s *search) setCellCost(v vertex, now cellCost) {
	n := s.node(v)
	was := n.cellCost
	n.cellCost = now
	switch {
	case now == was:
	case now == closed || was == closed:
		s.recomputeAround(v)
	case n.g == infinite: // no neighbour depends on it
	case now < was:
		s.propagateLower(v, cost(now)+n.g)
	default:
		s.propagateRaise(v, cost(was)+n.g)
	}
}

// recomputeAround recomputes the rhs values that change when a cell opens or closes: those that use its own
// edges, or the diagonals that pass it.
func (s *search) recomputeAround(v vertex) {
	var r neighbours
	s.loadNeighbours(v, &r)
	reached := s.node(v).g < infinite
	for _, n := range &r.nodes {
		reached = reached || n.g < infinite
	}
	s.recomputeRHS(v)
	if reached {
		for _, u := range &r.vertices {
			s.recomputeRHS(u)
		}
	}
}

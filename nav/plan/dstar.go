package plan

import "github.com/cairn-nav/cairn/nav/geom"

// search is D* Lite. The numbers in braces are the lines of the optimised
// version in Koenig and Likhachev, "D* Lite" (AAAI 2002).
//
// It departs from them in one way. Unknown ground has no end, so the graph is
// cut to a window, and the search starts from that window's rim if the goal
// lies beyond it: see window.go.
type search struct {
	graph
	goal  geom.Index
	start geom.Index
	km    cost // how far the start has moved: old keys may be too low by this much
	queue queue
}

// newSearch is Initialize, {02"}-{06"}. The goal is queued by cover, when the
// first start gives the search a window.
func newSearch(g ground, goal geom.Index) *search {
	return &search{graph: graph{ground: g, room: g.cfg.Limit, firsts: map[geom.Index]vertex{}}, goal: goal}
}

// key is CalculateKey, {01"}.
func (s *search) key(v vertex, n *node) key {
	own := min(n.g, n.rhs)
	return key{own + across(s.start, s.cell(v), 0) + s.km, own}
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
// whether the start's rhs has become its true cost.
func (s *search) computeShortestPath(start vertex, steps int) bool {
	from := s.node(start)
	for ; steps > 0 && !s.full(); steps-- {
		if len(s.queue) == 0 {
			return true
		}
		top, own := s.queue[0], min(from.g, from.rhs)
		if !top.key.less(key{own + s.km, own}) && from.rhs <= from.g { // {10"}
			return true
		}
		u := top.node
		switch now := s.key(top.vertex, u); {
		case top.key.less(now): // {14"}-{15"}
			s.queue.set(entry{now, u, top.vertex})
		case u.g > u.rhs: // {16"}-{21"}
			u.g = u.rhs
			s.queue.remove(u)
			s.lowered(top.vertex, cost(u.toll)+u.g)
		default: // {22"}-{28"}
			was := cost(u.toll) + u.g
			u.g = infinite
			s.updateVertex(top.vertex, u)
			s.raised(top.vertex, was)
		}
	}
	return false
}

// lowered offers the neighbours of v a cheaper way on: it now costs so much to
// enter v and go on to the goal.
func (s *search) lowered(v vertex, now cost) {
	var r ring
	s.around(v, &r)
	for move, n := range &r.nodes {
		if offer := moveLengths[move] + now; offer < n.rhs && r.joined(move) {
			n.rhs = offer
			s.updateVertex(r.vertices[move], n)
		}
	}
}

// raised revises the neighbours of v that counted on what it used to cost.
func (s *search) raised(v vertex, was cost) {
	var r ring
	s.around(v, &r)
	for move, n := range &r.nodes {
		if n.rhs == moveLengths[move]+was {
			s.revise(r.vertices[move])
		}
	}
}

// revise computes a cell's rhs afresh, {27"} and {46"}.
func (s *search) revise(v vertex) {
	n := s.node(v)
	n.rhs = infinite
	if n.toll != closed {
		n.rhs = s.direct(s.cell(v))
		var r ring
		s.around(v, &r)
		for move := range moves {
			n.rhs = min(n.rhs, r.via(move))
		}
	}
	s.updateVertex(v, n)
}

// moveTo makes a cell the start, {38"}-{39"}.
func (s *search) moveTo(start geom.Index) {
	if len(s.queue) > 0 {
		s.km += across(s.start, start, 0)
	}
	s.start = start
}

// setToll changes the cost of the edges into a cell, {40"}-{47"}.
func (s *search) setToll(v vertex, now toll) {
	n := s.node(v)
	was := n.toll
	n.toll = now
	switch {
	case now == was:
	case now == closed || was == closed:
		s.rejoin(v)
	case n.g == infinite: // no neighbour counts on it
	case now < was:
		s.lowered(v, cost(now)+n.g)
	default:
		s.raised(v, cost(was)+n.g)
	}
}

// rejoin revises all that a cell's opening or closing touches: its own edges,
// and the diagonals that pass it.
func (s *search) rejoin(v vertex) {
	var r ring
	s.around(v, &r)
	reached := s.node(v).g < infinite
	for _, n := range &r.nodes {
		reached = reached || n.g < infinite
	}
	s.revise(v)
	if reached {
		for _, u := range &r.vertices {
			s.revise(u)
		}
	}
}

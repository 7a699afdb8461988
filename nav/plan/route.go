package plan

import (
	"errors"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The two ways in which a search fails. Route turns them into an Unreachable.
var (
	errCutOff = errors.New("no open cells join the start to the goal")
	errLimit  = errors.New("the search is full")
)

// route returns the cells from any start to the goal.
func (s *search) route(start geom.Index) ([]geom.Index, error) {
	// The path itself must fit, and a wild goal must not overflow a cost.
	if !geom.BoxAt(start).Grow(s.cfg.Limit).Contains(s.goal) {
		return nil, errLimit
	}
	s.cover(start)
	cells := []geom.Index{start}
	if s.node(s.vertex(start)).toll == closed {
		var err error
		if cells, err = s.escape(start); err != nil {
			return nil, err
		}
	}
	if _, err := s.costFrom(cells[len(cells)-1]); err != nil {
		return nil, err
	}
	return s.trace(cells), nil
}

// costFrom searches until it knows the cost from an open cell to the goal.
//
// D* Lite works from the goal, so it would learn that the robot is shut in
// only after visiting all the rest of the map. A flood from the robot, with a
// small share of the effort, learns it in time that grows with the enclosure.
func (s *search) costFrom(start geom.Index) (cost, error) {
	s.moveTo(start)
	v := s.vertex(start)
	from := s.node(v)
	for steps := 1024; !s.full(); steps *= 2 {
		if from.rhs == infinite && s.pocket(v, s.goal, steps/8) != nil {
			return infinite, errCutOff
		}
		if s.computeShortestPath(v, steps) {
			if from.rhs == infinite {
				return infinite, errCutOff
			}
			return from.rhs, nil
		}
	}
	return infinite, errLimit
}

// pocket returns the open cells round v, if there are at most so many, and they
// reach neither the other end nor the rim. Straight moves are enough, since no
// diagonal cuts a corner.
func (s *search) pocket(v vertex, other geom.Index, most int) []vertex {
	flooded := func(v vertex) *bool { return &s.tile(v).flooded[v%tileCells] }
	pocket := []vertex{v}
	*flooded(v) = true
	defer func() {
		for _, u := range pocket {
			*flooded(u) = false
		}
	}()
	var r ring
	for i := 0; i < len(pocket); i++ {
		if cell := s.cell(pocket[i]); cell == other || s.onRim(cell) || len(pocket) > most || s.full() {
			return nil
		}
		s.around(pocket[i], &r)
		for move, u := range r.vertices[:4] {
			if r.joined(move) && !*flooded(u) {
				*flooded(u) = true
				pocket = append(pocket, u)
			}
		}
	}
	return pocket
}

// trace extends cells, whose last is the start, to the goal: down the costs of
// the search, and then over the unknown ground beyond the rim.
func (s *search) trace(cells []geom.Index) []geom.Index {
	var r ring
	cell, v := s.start, s.vertex(s.start)
	for s.node(v).rhs != s.direct(cell) {
		s.around(v, &r)
		move := s.bestMove(cell, r.via)
		cell, v = cell.Add(moves[move]), r.vertices[move]
		cells = append(cells, cell)
	}
	for each := s.unknownToll(); cell != s.goal; {
		cell = cell.Add(moves[s.bestMove(cell, func(move int) cost {
			return moveLengths[move] + across(cell.Add(moves[move]), s.goal, each)
		})])
		cells = append(cells, cell)
	}
	return cells
}

// bestMove returns the cheapest move from a cell. On even ground many are
// equally cheap, and the one nearest the line from start to goal is taken.
func (s *search) bestMove(cell geom.Index, via func(move int) cost) int {
	best, least := 0, key{infinite, infinite}
	for move, step := range &moves {
		to := cell.Add(step)
		aside := cost(to.X-s.start.X)*cost(s.goal.Y-s.start.Y) - cost(to.Y-s.start.Y)*cost(s.goal.X-s.start.X)
		if k := (key{via(move), max(aside, -aside)}); k.less(least) {
			best, least = move, k
		}
	}
	return best
}

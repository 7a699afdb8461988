package hybrid

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/geom"
)

// attempt sets up one search.
type attempt struct {
	radius     float64 // of its tightest turns
	runUp      float64 // the length of the straight line by which it reaches a goal that has a heading
	margin     float64 // the clearance that it must keep, unless the start or the goal has less
	fineness   float64 // how many times finer than usual its steps and its grid are
	expansions int     // the most that it may make, beyond those that the distance to the goal needs
}

// greed weights the heuristic, which knows nothing of the penalties or the turning radius. Without it the search
// would try every way of spending their cost.
const greed = 1.25

// node is a state that the search has reached.
type node struct {
	state
	parent *node
	move   curve.Arc
	toGo   float64
}

func (n *node) priority() float64 { return n.cost + greed*n.toGo }

// arcs returns the moves from the start.
func (n *node) arcs() (arcs []curve.Arc) {
	for ; n.parent != nil; n = n.parent {
		arcs = append(arcs, n.move)
	}
	slices.Reverse(arcs)
	return arcs
}

// bin is a cell of the grid that holds one node each.
type bin struct {
	x, y    int32
	heading int16
	reverse bool
	sighted bool // the car has gone forwards far enough to enter unassessed ground
}

type search struct {
	costs
	attempt
	step     float64
	moves    []curve.Arc
	headings float64 // how many bins make a full turn

	open frontier
	best map[bin]*node // nil once the bin's node has been expanded
}

func newSearch(c costs, a attempt) *search {
	const turnPerStep = 15 * geom.Degree
	cell := c.Lattice.Cell
	s := &search{costs: c, attempt: a, best: map[bin]*node{}}
	s.leastClearance = min(a.margin, c.Ground.Clearance(c.Start.At, c.Start.Heading, c.Room)/2)
	if c.Heading != nil {
		s.leastClearance = min(s.leastClearance, c.Ground.Clearance(c.Goal, *c.Heading, c.Room)/2)
	}
	s.leastClearance = max(0, s.leastClearance)
	s.step = max(2*cell, min(a.radius*turnPerStep, 8*cell)/a.fineness)
	lock := min(1/a.radius, 2*turnPerStep/s.step)
	s.headings = math.Round(min(144, 4*math.Pi/(lock*s.step)))
	for _, curvature := range [...]float64{0, 1, -1} {
		s.moves = append(s.moves, curve.Arc{Length: s.step, Curvature: curvature * lock}, curve.Arc{Length: -s.step, Curvature: curvature * lock})
	}
	wide := min(lock/2, 1/c.SightRadius)
	s.moves = append(s.moves, curve.Arc{Length: s.step, Curvature: wide}, curve.Arc{Length: s.step, Curvature: -wide})
	return s
}

func (s *search) binOf(at *state) bin {
	side, turns := s.step/math.Sqrt2, (at.Heading-s.Start.Heading)/(2*math.Pi) // every move leaves its bin
	offset := at.At.Sub(s.Start.At)
	return bin{
		x: int32(math.Round(offset.X / side)), y: int32(math.Round(offset.Y / side)),
		heading: int16(math.Mod(math.Round(s.headings*(turns-math.Floor(turns))), s.headings)),
		reverse: at.last.Length < 0, sighted: at.run >= s.blind,
	}
}

// run returns the cheapest path that it finds to the goal. If it finds none, it returns the path that came nearest.
func (s *search) run(ctx context.Context) (path curve.Path, found bool) {
	const polish = 400 // how many more expansions may look for a cheaper path, once there is one
	root := &node{state: s.start(s.Start), toGo: s.toGo(s.Start)}
	if math.IsInf(root.toGo, 1) {
		root.toGo = (1 + s.Params.Beta) * s.Goal.Sub(s.Start.At).Norm()
	}
	s.offer(root)
	nearest, least, untilShot := root, math.Inf(1), 0.0
	budget := s.expansions + int(10*root.toGo/s.step)
	for ; budget > 0 && len(s.open) > 0 && s.open[0].priority < least && ctx.Err() == nil; budget-- {
		n := s.take()
		if n == nil {
			break
		}
		if n.toGo < nearest.toGo {
			nearest = n
		}
		// An analytic expansion costs as much as many steps, and from afar it seldom succeeds.
		if untilShot--; untilShot <= 0 {
			if arcs, end, ok := s.cheapest(n.state, least, s.shots(n.Pose)); ok {
				path, found, least = curve.Join(s.Start, append(n.arcs(), arcs...)...), true, end.cost
				budget = min(budget, polish+int(10*n.toGo/s.step))
			}
			untilShot = 3 * s.Goal.Sub(n.At).Norm() / s.radius
		}
		s.expand(n)
	}
	if !found {
		path = curve.Join(s.Start, nearest.arcs()...)
	}
	return path, found
}

// take returns the most promising node that still holds its bin, or nil if there is none.
func (s *search) take() *node {
	for len(s.open) > 0 {
		n := heap.Pop(&s.open).(entry).node
		if b := s.binOf(&n.state); s.best[b] == n {
			s.best[b] = nil
			return n
		}
	}
	return nil
}

func (s *search) expand(n *node) {
	for _, move := range s.moves {
		// The bin is looked up first, since that is quicker than testing the ground.
		limit, ahead := math.Inf(1), state{Pose: n.After(move), last: move}
		if move.Length > 0 {
			ahead.run = n.run + move.Length
		}
		if rival, taken := s.best[s.binOf(&ahead)]; rival != nil {
			limit = rival.cost
		} else if taken {
			continue
		}
		next, ok := s.drive(n.state, limit, move)
		if !ok {
			continue
		}
		toGo := s.toGo(next.Pose)
		if math.IsInf(toGo, 1) { // the car is escaping, or its pose fits although the guide has closed its cell
			toGo = n.toGo + s.step
		}
		s.offer(&node{state: next, parent: n, move: move, toGo: toGo})
	}
}

func (s *search) offer(n *node) {
	s.best[s.binOf(&n.state)] = n
	heap.Push(&s.open, entry{n.priority(), n})
}

// radii returns the radii to try for paths between poses.
func (s *search) radii() []float64 {
	if s.SightRadius > s.radius {
		return []float64{s.radius, s.SightRadius}
	}
	return []float64{s.radius}
}

// shots returns the paths from a pose to the goal, as if nothing were in the way.
func (s *search) shots(from curve.Pose) (paths []curve.Path) {
	for _, radius := range s.radii() {
		switch {
		case s.Heading == nil:
			paths = append(paths, curve.Reach(from, s.Goal, radius)...)
		case s.runUp == 0:
			paths = append(paths, curve.Connect(from, curve.Pose{At: s.Goal, Heading: *s.Heading}, radius)...)
		default:
			for _, last := range [...]float64{s.runUp, -s.runUp} {
				before := curve.Pose{At: s.Goal, Heading: *s.Heading}.After(curve.Arc{Length: -last})
				for _, p := range curve.Connect(from, before, radius) {
					paths = append(paths, curve.Join(from, append(p.Arcs, curve.Arc{Length: last})...))
				}
			}
		}
	}
	return paths
}

// cheapest returns the cheapest of some paths from a state, if any is allowed and ends below a cost.
func (s *search) cheapest(from state, limit float64, paths []curve.Path) (arcs []curve.Arc, end state, found bool) {
	const tries = 12
	type candidate struct {
		arcs  []curve.Arc
		least float64
	}
	candidates := make([]candidate, len(paths))
	for i, p := range paths {
		candidates[i] = candidate{p.Arcs, s.least(from.last, p.Arcs)}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.least, b.least) })
	for _, c := range candidates[:min(tries, len(candidates))] {
		if !s.promising(from, limit-c.least, c.arcs) {
			continue
		}
		if to, ok := s.drive(from, limit, c.arcs...); ok {
			arcs, end, found, limit = c.arcs, to, true, to.cost
		}
	}
	return arcs, end, found
}

type entry struct {
	priority float64
	node     *node
}

// frontier is a heap, with the most promising node first.
type frontier []entry

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].priority < (*f)[j].priority }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(e any)         { *f = append(*f, e.(entry)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

package hybrid

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/geom"
)

// shorten replaces stretches of a path with cheaper Reeds-Shepp paths. That takes out the weaving that a few fixed
// moves leave, and the detours of a greedy search.
func (s *search) shorten(path curve.Path) curve.Path {
	const passes = 3
	for range passes {
		shorter, gained := s.takeShortcuts(path)
		if path = shorter; gained < path.Length()/200 {
			break
		}
	}
	return path
}

// takeShortcuts goes once along a path, and returns it with the cost that it has saved.
func (s *search) takeShortcuts(path curve.Path) (shorter curve.Path, gained float64) {
	moves, check := s.cut(path), s.lenient()
	states := []state{s.start(path.Start)}
	for _, move := range moves {
		states = append(states, check.force(states[len(states)-1], move))
	}
	var arcs []curve.Arc
	for i, at := 0, states[0]; i < len(moves); {
		shortcut, end, j := s.shortcut(at, states[i:], moves[i:])
		if j == 0 {
			shortcut, end, j = moves[i:i+1], check.force(at, moves[i]), 1
		}
		arcs, at, i = append(arcs, shortcut...), end, i+j
	}
	// A shortcut may arrive with too short a run for the unassessed ground after it.
	shorter, before := curve.Join(path.Start, arcs...), states[len(moves)].cost
	if end, ok := check.drive(states[0], before, shorter.Arcs...); ok {
		return shorter, before - end.cost
	}
	return path, 0
}

// force is drive for a move of a path that is known to be allowed. It always reaches the move's end.
func (c *costs) force(from state, move curve.Arc) state {
	end, _ := c.drive(from, math.Inf(1), move)
	end.Pose, end.last = from.After(move), move
	return end
}

// cut divides a path into the moves between the poses that shortcuts may join.
func (s *search) cut(path curve.Path) (moves []curve.Arc) {
	for _, move := range path.Steps(max(2*s.step, path.Length()/200)) {
		moves = append(moves, move)
	}
	return moves
}

// shortcut returns the longest cheaper way from a state at the first of some others to a later one, and the
// number of moves that it replaces, which is 0 if there is none.
func (s *search) shortcut(from state, states []state, moves []curve.Arc) (arcs []curve.Arc, end state, replaced int) {
	const reach = 32 // moves, unless the shortcut leads to the goal
	for j := len(moves); j >= 2; j = min(reach, j*2/3) {
		limit := from.cost + states[j].cost - states[0].cost - s.Lattice.Cell
		onward := func(at curve.Pose) []curve.Path {
			if j == len(moves) {
				return s.shots(at)
			}
			return s.rejoin(at, states[j].Pose, moves[j-1].Direction())
		}
		if arcs, end, ok := s.cheapest(from, limit, onward(from.Pose)); ok {
			return arcs, end, j
		}
		// Where the path bends round an obstacle, the way may lead straight to the corner and on from there.
		if lead, corner, ok := s.cheapest(from, limit, s.towardsCorner(from.Pose, states[:j+1])); ok {
			if arcs, end, ok := s.cheapest(corner, limit, onward(corner.Pose)); ok {
				return slices.Concat(lead, arcs), end, j
			}
		}
	}
	return nil, from, 0
}

// rejoin returns the paths between two poses that arrive in a direction, and so add no cusp there.
func (s *search) rejoin(from, to curve.Pose, direction float64) (paths []curve.Path) {
	for _, radius := range s.radii() {
		paths = append(paths, curve.Connect(from, to, radius)...)
	}
	return slices.DeleteFunc(paths, func(p curve.Path) bool {
		return len(p.Arcs) == 0 || p.Arcs[len(p.Arcs)-1].Direction() != direction
	})
}

// towardsCorner returns paths to the state that lies furthest from the line between the first and the last, and to
// places between it and that line.
func (s *search) towardsCorner(from curve.Pose, states []state) (paths []curve.Path) {
	chord := curve.Pose{At: from.At, Heading: states[len(states)-1].At.Sub(from.At).Angle()}
	var corner geom.Vec2
	for _, each := range states {
		if local := chord.Local(each.At); math.Abs(local.Y) > math.Abs(corner.Y) {
			corner = local
		}
	}
	for _, share := range [...]float64{1, 0.8} {
		to := chord.World(geom.Vec2{X: corner.X, Y: share * corner.Y})
		paths = append(paths, curve.Reach(from, to, max(s.radius, s.SightRadius))...)
	}
	return paths
}

package drive

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// remaining returns the route from its point nearest the robot.
func remaining(route []geom.Vec2, at geom.Vec2) []geom.Vec2 {
	nearest := 0
	for n, point := range route {
		if point.Sub(at).Norm() < route[nearest].Sub(at).Norm() {
			nearest = n
		}
	}
	return route[nearest:]
}

// within returns the route until it first gets further than a distance from
// the robot, and at least its first two points.
func within(s Situation, distance float64) []geom.Vec2 {
	n := min(2, len(s.Route))
	for n < len(s.Route) && s.Route[n].Sub(s.At).Norm() <= distance {
		n++
	}
	return s.Route[:n]
}

// aim returns the furthest route point in reach to which the straight line
// cuts no corner of untraversable ground.
func aim(s Situation, lookahead float64) geom.Vec2 {
	ahead := within(s, lookahead)
	// A target much nearer than this swings about with every step.
	nearest := len(within(s, lookahead/3)) - 1
	for _, point := range slices.Backward(ahead[nearest:]) {
		if !entersUntraversable(s, point) {
			return point
		}
	}
	return ahead[nearest]
}

// entersUntraversable reports whether the line to a target passes from open
// ground into an obstacle's margin. Leaving one is allowed.
func entersUntraversable(s Situation, target geom.Vec2) bool {
	line := target.Sub(s.At)
	steps := 1 + int(2*line.Norm()/s.Map.Lattice().Cell)
	open := false
	for n := range steps + 1 {
		closed := s.cell(s.At.Add(line.Scale(float64(n) / float64(steps)))).Untraversable()
		if open && closed {
			return true
		}
		open = open || !closed
	}
	return false
}

// obstruction tells why the route cannot be driven for the given distance. The
// route may be a moment older than the map, and may lead through the unknown.
func obstruction(s Situation, distance float64) string {
	open := false
	for _, point := range within(s, distance) {
		cell := s.cell(point)
		switch {
		case !cell.Assessed():
			return "the ground ahead has not been seen well enough to cross"
		case open && cell.Untraversable():
			return "the route ahead has become untraversable"
		}
		open = open || !cell.Untraversable()
	}
	return ""
}

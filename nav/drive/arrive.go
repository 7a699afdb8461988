package drive

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// approach is the last radius of the way. A skid-steered base turns about a
// point off its middle, and would circle for ever round a goal that lies there.
// So the further the robot has turned in vain there, the less exact it is.
type approach struct {
	near                    bool
	heading, turned, needed float64
	tolerance               float64
}

func (a *approach) update(s Situation, goal geom.Vec2, cfg Config) {
	const doubling = math.Pi / 4
	if goal.Sub(s.At).Norm() > max(cfg.Body.Diameter/2, 2*cfg.Tolerance) {
		*a = approach{tolerance: cfg.Tolerance}
		return
	}
	if a.near {
		a.turned += geom.WrapAngle(s.Heading - a.heading)
	} else {
		a.needed = math.Abs(s.bearing(goal)) + cfg.SpotTurn // an arc turns further than a pivot
	}
	a.near, a.heading = true, s.Heading
	inVain := math.Abs(a.turned) - a.needed
	a.tolerance = max(cfg.Tolerance, min(cfg.Tolerance*(1+inVain/doubling), cfg.Body.Diameter/2))
}

// arrived holds inside the tolerance, once walking on would not get much nearer.
func (a *approach) arrived(s Situation, goal geom.Vec2, cfg Config) bool {
	offset := goal.Sub(s.At)
	return offset.Norm() <= a.tolerance && offset.Dot(geom.Heading(s.Heading)) <= cfg.Tolerance/2
}

// spare returns how much of its bearing to the goal the robot need not turn,
// because it would pass near enough as it is.
func (a *approach) spare(s Situation, goal geom.Vec2, cfg Config) float64 {
	if !a.near {
		return 0
	}
	miss := a.tolerance - cfg.Tolerance
	if cfg.rolls() {
		miss += cfg.Tolerance / 2
	}
	return math.Asin(min(1, miss/goal.Sub(s.At).Norm()))
}

// homes reports whether to leave the route, and make straight for the goal. A
// route over cells may bend by 45° just before its end, which is too late for a
// base that skids to line up. The straight way must be as good, and have room.
func homes(s Situation, goal geom.Vec2, cfg Config) bool {
	const stride = 4 // points of a line: two cells
	if !cfg.rolls() || goal.Sub(s.At).Norm() > cfg.Homing || len(within(s, cfg.Homing)) < len(s.Route) {
		return false
	}
	way := line(s, goal)
	for part := range slices.Chunk(way, stride) {
		if clearance(s, part[0], cfg.Room) < cfg.Room {
			return false
		}
	}
	straight := survey(s, way)
	return math.IsInf(straight.unknown, 1) && straight.worst <= survey(s, s.Route).worst+alike
}

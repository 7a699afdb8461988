package drive

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// goalApproach adapts the goal tolerance within one robot radius of the goal. A skid-steered base turns about a
// point off its centre, and would circle for ever round a goal that lies at that point. So the tolerance grows
// with the robot's excess turning, up to the robot's radius.
type goalApproach struct {
	near                    bool
	heading, turned, needed float64
	tolerance               float64
}

func (a *goalApproach) update(s Situation, goal geom.Vec2, cfg Config) {
	const doubling = math.Pi / 4
	if goal.Sub(s.At).Norm() > max(cfg.Body.Diameter/2, 2*cfg.Tolerance) {
		*a = goalApproach{tolerance: cfg.Tolerance}
		return
	}
	if a.near {
		a.turned += geom.WrapAngle(s.Heading - a.heading)
	} else {
		a.needed = math.Abs(s.bearing(goal)) + cfg.SpotTurn // an arc turns further than a pivot
	}
	a.near, a.heading = true, s.Heading
	excessTurn := math.Abs(a.turned) - a.needed
	a.tolerance = max(cfg.Tolerance, min(cfg.Tolerance*(1+excessTurn/doubling), cfg.Body.Diameter/2))
}

// arrived reports whether the robot is within the goal tolerance, and driving on would not bring it much
// nearer.
func (a *goalApproach) arrived(s Situation, goal geom.Vec2, cfg Config) bool {
	offset := goal.Sub(s.At)
	return offset.Norm() <= a.tolerance && offset.Dot(geom.Heading(s.Heading)) <= cfg.Tolerance/2
}

// bearingTolerance returns how much of the bearing to the goal the robot may leave uncorrected, and still pass
// near enough.
func (a *goalApproach) bearingTolerance(s Situation, goal geom.Vec2, cfg Config) float64 {
	if !a.near {
		return 0
	}
	miss := a.tolerance - cfg.Tolerance
	if cfg.isWheeledOrTracked() {
		miss += cfg.Tolerance / 2
	}
	return math.Asin(min(1, miss/goal.Sub(s.At).Norm()))
}

// canDriveStraight reports whether to leave the route and drive straight at the goal. A grid route may bend by
// 45° just before its end, which is too late for a skid-steered base to line up. The straight path must be no
// more dangerous than the route, and have enough clearance.
func canDriveStraight(around surroundings, goal geom.Vec2, cfg Config) bool {
	s := around.Situation
	const stride = 4 // check every fourth point, which is every two cells
	if !cfg.isWheeledOrTracked() || goal.Sub(s.At).Norm() > cfg.Homing || len(routeWithin(s, cfg.Homing)) < len(s.Route) {
		return false
	}
	path := line(s, goal)
	for part := range slices.Chunk(path, stride) {
		if clearance(s, part[0], cfg) < cfg.Room {
			return false
		}
	}
	straight := checkPath(s, path)
	return around.roomAlong(path) == 1 && math.IsInf(straight.unknown, 1) && straight.worst <= checkPath(s, s.Route).worst+dangerTolerance
}

package drive

import (
	"math"
	"reflect"

	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
)

// surroundings tests the robot's outline against what is round it.
type surroundings struct {
	Situation
	*footprint.Checker
}

// survey returns a situation's surroundings. The checker, with the obstacles that it has looked up, lasts as long as the map.
func (d *Driver) survey(s Situation) surroundings {
	if old := d.around; !reflect.ValueOf(s.Map).Comparable() || s.Map != old.Map || s.Zones != old.Zones {
		d.around.Checker = footprint.NewChecker(d.cfg.Body, s.Map, s.Zones)
	}
	d.around.Situation = s
	return d.around
}

// roomAlong returns the least clearance on a path that the robot faces along, as a share of the clearance that it prefers.
func (s surroundings) roomAlong(path []geom.Vec2) float64 {
	least := s.Room()
	for n := 1; n < len(path); n += 2 {
		least = s.Clearance(path[n], footprint.Tangent(path, n), least)
	}
	return max(0, least/s.Room())
}

// inTightPlace returns the settings for a robot that has only a share of the room that it prefers. It slows down, holds
// closer to its route, and lines up before it advances.
func (c Config) inTightPlace(room float64) Config {
	const minSpeed, minLookahead, minSpotTurn = 0.2, 0.3, 0.4
	if c.Brisk {
		return c
	}
	c.Body.Limits.Speed *= max(minSpeed, room)
	c.Lookahead = min(c.Lookahead, max(minLookahead*c.Body.Diameter, room*c.Lookahead))
	c.SpotTurn *= max(minSpotTurn, room)
	return c
}

// move is a motion of constant curvature: a signed distance, and the turn made over it.
type move struct{ distance, turn float64 }

// sweep follows a move from a pose for as long as the outline stays clear, and the ground is assessed. It returns the pose
// that it got to, and the share of the move that remains. An outline that is too near already may come no nearer.
func (s surroundings) sweep(at geom.Vec2, heading float64, m move, spare float64) (_ geom.Vec2, _, remains float64) {
	const rounding = 1e-9
	cell := s.Map.Lattice().Cell
	needed := min(spare, s.Clearance(s.At, s.Heading, spare)-cell/8)
	steps := math.Ceil(math.Abs(m.distance)/cell + math.Abs(m.turn)/(6*geom.Degree) + rounding)
	stride, turn := m.distance/steps, m.turn/steps
	for n := 0.0; n < steps; n++ {
		next := at.Add(geom.Heading(heading + turn/2).Scale(stride)).Add(collision.ICR(s.Pivot).Swing(heading, turn))
		if s.Clearance(next, heading+turn, spare) < needed || m.distance != 0 && !(s.cell(next).Danger <= 1) {
			return at, heading, 1 - n/steps
		}
		at, heading = next, heading+turn
	}
	return at, heading, 0
}

// canTurn reports whether the outline stays clear through a turn on the spot.
func (s surroundings) canTurn(angle float64) bool {
	_, _, remains := s.sweep(s.At, s.Heading, move{turn: angle}, s.Map.Lattice().Cell/4)
	return remains == 0
}

// shunt is a short move that makes room for a turn on the spot. It is chosen once and then kept, since a robot that turned
// as soon as it barely could would soon be too near again.
type shunt struct {
	move
	from geom.Vec2
}

// findShunt returns the shortest move after which the robot could turn through an angle or, failing that, the move after
// which least of the turn would be left.
func (s surroundings) findShunt(angle float64) (best move, left float64) {
	spare := s.Map.Lattice().Cell
	unturned := func(m move) float64 {
		at, heading, remains := s.sweep(s.At, s.Heading, m, spare/4)
		if remains > 0 {
			return math.Inf(1)
		}
		_, _, remains = s.sweep(at, heading, move{turn: angle - m.turn}, spare)
		return remains * math.Abs(angle-m.turn)
	}
	const worthwhile = 10 * geom.Degree
	left = unturned(move{})
	for _, rooms := range [...]float64{0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2} {
		for _, bend := range [...]float64{0, 0.1, -0.1, 0.25, -0.25, 0.5, -0.5} { // radians for each room's length
			m := move{rooms * s.Room(), bend * math.Abs(rooms)}
			if rest := unturned(m); rest < left-worthwhile || rest == 0 && left > 0 {
				best, left = m, rest
			}
		}
	}
	return best, left
}

// makeRoom returns a command for a robot whose corners would not clear in the turn to a bearing. It makes room with a
// shunt or, if its route lies behind it and there is no room nearby, backs along the route.
func (d *Driver) makeRoom(s surroundings, cfg Config, bearing float64, ahead pathCheck) (c body.Command, needed bool) {
	speed := min(cfg.Body.Limits.Speed, d.cfg.Body.Limits.Speed/2, s.Room())
	if d.shunt.distance != 0 {
		left := 1 - s.At.Sub(d.shunt.from).Norm()/math.Abs(d.shunt.distance)
		next := move{d.shunt.distance * left / 2, d.shunt.turn * left / 2}
		if _, _, remains := s.sweep(s.At, s.Heading, next, 0); left > 0.1 && remains == 0 {
			return body.Command{Forward: math.Copysign(speed, d.shunt.distance), Turn: speed * d.shunt.turn / math.Abs(d.shunt.distance), Gait: d.gait}, true
		}
		d.shunt = shunt{}
	}
	if math.Abs(bearing) < cfg.SpotTurn || s.canTurn(bearing) {
		return c, false
	}
	m, left := s.findShunt(bearing)
	if behind := geom.WrapAngle(bearing - math.Pi); left > 0 && math.Abs(behind) < math.Pi/3 && ahead.unknown > d.cfg.Body.Diameter/2 {
		if c = d.turn(behind); math.Abs(behind) < cfg.SpotTurn {
			c.Forward = -speed
		}
		return c, true
	}
	d.shunt = shunt{m, s.At}
	return body.Command{Gait: d.gait}, m != move{}
}

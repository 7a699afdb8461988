package drive

import (
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// dangerTolerance is a difference in danger that is too small to be worth a detour.
const dangerTolerance = 0.02

// keepClear moves a target sideways, away from any inflated obstacle beside it. In a narrow gap, that centres
// the target. The target never moves onto clearly more dangerous ground.
func keepClear(s Situation, target geom.Vec2, cfg Config) geom.Vec2 {
	cell, room := s.Map.Lattice().Cell, cfg.Room
	left := geom.Heading(target.Sub(s.At).Angle() + math.Pi/2)
	best, most := target, clearance(s, target, cfg)
	for shift := cell; shift <= room && most < room; shift += cell {
		for _, at := range [2]geom.Vec2{target.Add(left.Scale(shift)), target.Sub(left.Scale(shift))} {
			if gap := clearance(s, at, cfg); gap > most && s.cell(at).Danger <= s.cell(target).Danger+dangerTolerance {
				best, most = at, gap
			}
		}
	}
	return best
}

// clearance returns the distance to the nearest cell that the robot keeps room from, up to that room.
func clearance(s Situation, at geom.Vec2, cfg Config) float64 {
	avoided := func(c terrain.Cell) bool { return c.Untraversable() && (cfg.Brisk || !c.Walled) }
	if cell, found := nearest(s, at, cfg.Room, avoided); found {
		return cell.Sub(at).Norm()
	}
	return cfg.Room
}

// nearest returns the middle of the nearest cell of a kind, within a distance.
func nearest(s Situation, to geom.Vec2, distance float64, wanted func(terrain.Cell) bool) (at geom.Vec2, found bool) {
	l := s.Map.Lattice()
	for i := range geom.BoxAt(l.IndexOf(to)).Grow(int(math.Ceil(distance / l.Cell))).Cells() {
		if away := l.Centre(i).Sub(to).Norm(); away < distance && wanted(s.Map.At(i)) {
			at, distance, found = l.Centre(i), away, true
		}
	}
	return at, found
}

// retreat is a straight move out of an obstacle's margin, the untraversable cells that inflation puts round it.
// The move is chosen once and then kept, since a base that shifts as it turns would otherwise choose a new one
// at every cell.
type retreat struct {
	from, to  geom.Vec2
	direction float64 // 1 forwards, −1 backwards, and 0 when there is no retreat
}

// update begins or ends a retreat, and reports whether one is under way.
func (r *retreat) update(s Situation, cfg Config) bool {
	if r.direction != 0 {
		path, left := r.to.Sub(r.from), r.to.Sub(s.At)
		done := left.Dot(path)/path.Norm() <= s.Map.Lattice().Cell
		if done || left.Norm() > path.Norm()+cfg.Room || s.cell(r.to).Untraversable() {
			*r = retreat{}
		}
	}
	if exit, inside := nearestExit(s, cfg); inside && r.direction == 0 {
		*r = retreat{from: s.At, to: exit, direction: 1}
		if beyond := exit.Add(geom.Heading(exit.Sub(s.At).Angle()).Scale(2 * cfg.overrun())); s.cell(beyond).Danger <= 1 {
			r.to = beyond
		}
		if math.Abs(s.bearing(exit)) > math.Pi/2 { // a turn might sweep the obstacle
			r.direction = -1
		}
	}
	return r.direction != 0
}

// nearestExit returns the nearest open cell, if the robot is inside a margin. The route is no guide, as it may
// be older than the margin and lead right through it. A robot that has only grazed a margin does not count as
// inside, unless it is heading further in.
func nearestExit(s Situation, cfg Config) (exit geom.Vec2, inside bool) {
	const graze = 2.5 // cells
	if !s.cell(s.At).Untraversable() {
		return exit, false
	}
	exit, found := nearest(s, s.At, cfg.Body.Diameter, func(c terrain.Cell) bool { return c.Danger <= 1 })
	if !found || exit.Sub(s.At).Norm() >= graze*s.Map.Lattice().Cell {
		return exit, found
	}
	ahead := s.At.Add(geom.Heading(s.Heading).Scale(cfg.Body.Diameter / 2))
	return exit, math.Abs(s.bearing(exit)) > math.Pi/2 && s.cell(ahead).Untraversable()
}

// leaveMargin takes the robot straight and slowly along its retreat.
func (d *Driver) leaveMargin(s Situation) Proposal {
	r := d.retreat
	if !math.IsInf(checkPath(s, line(s, r.to)).unknown, 1) {
		d.retreat = retreat{} // choose a new retreat next time
		return blocked(code.GroundUnseen.Because("the robot is too near an obstacle, and the way out has not been seen"))
	}
	bearing := geom.WrapAngle(r.to.Sub(r.from).Scale(r.direction).Angle() - s.Heading)
	command := d.turn(bearing)
	if math.Abs(bearing) < d.cfg.SpotTurn {
		command.Forward = r.direction * min(d.cfg.Body.Limits.Speed/2, d.cfg.speedToStopIn(max(d.cfg.overrun(), r.to.Sub(s.At).Norm())))
	}
	return Proposal{Command: command}
}

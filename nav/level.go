package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// level is one floor of the world. The map has one height for each place, so it shows one
// level at a time, and the operator's zones belong to that level.
type level struct {
	number int
	start  geom.Vec2
	zones  *keepout.Zones

	flight     flight    // that led to this level
	startBelow geom.Vec2 // where the robot began on the level below
}

// flight is the flight of stairs by which the robot came up to a level.
type flight struct {
	foot geom.Vec2
	top  terrain.DropOffEdge
}

// beginLevel starts a new map where the robot stands, at the top of a flight. It drops the zones, the prior map
// and the last goal, which belong to the level below.
func (n *Navigator) beginLevel(by flight) {
	s := n.snapshot()
	n.site.leaveLevel(s.level, &n.events)
	n.clearMap()
	n.mapping.requested.dropOff = by.top
	n.planning.level, n.planning.prior = level{number: s.level.number + 1, start: s.position(), flight: by, startBelow: s.level.start}, nil
	n.executive.monitor.SetZones(nil)
	n.executive.track = recovery.Track{}
	n.behaviours.forgetResults()
}

var errDownstairs = code.GoalOnOtherLevel.Errorf("the goal is on the stairs or on the level below, and the robot does not plan down a flight")

// checkLevel refuses a goal on the flight that the robot has come up, or at its start on the
// level below. One floor may lie over another, so ground that is assessed here is never refused.
func (s *snapshot) checkLevel(goal geom.Vec2) error {
	if s.level.number == 0 || s.costmap.At(s.costmap.Lattice().IndexOf(goal)).Assessed() {
		return nil
	}
	size, top := s.cfg.Body.Diameter, s.level.flight.top.At
	run, offset := s.level.flight.foot.Sub(top), goal.Sub(top)
	down := min(1, offset.Dot(run)/run.Dot(run))
	if down > 0 && offset.Sub(run.Scale(down)).Norm() < size || goal.Sub(s.level.startBelow).Norm() < size {
		return errDownstairs
	}
	return nil
}

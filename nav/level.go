package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/keepout"
)

// level is one floor of the world. The map has one height for each place, so it shows one
// level at a time, and the operator's zones belong to that level.
type level struct {
	number int
	start  geom.Vec2
	zones  *keepout.Zones

	flight     passage   // that led to this level
	startBelow geom.Vec2 // where the robot began on the level below
}

// beginLevel starts a new map where the robot stands, at the end of a flight. It drops the zones, the prior map
// and the last goal, which belong to the other level.
func (n *Navigator) beginLevel(by passage) {
	s := n.snapshot()
	n.site.leaveLevel(s.level, &n.events)
	n.clearMap()
	n.mapping.requested.dropOff = by.dropOff()
	n.planning.level, n.planning.prior = level{number: s.level.number + by.storeys(), start: s.position(), flight: by, startBelow: s.level.start}, nil
	n.executive.monitor.SetZones(nil)
	n.executive.track = recovery.Track{}
	n.behaviours.forgetResults()
}

var errDownstairs = code.GoalOnOtherLevel.Errorf("the goal is on the stairs or on the level below, and the robot does not plan down a flight")

// checkLevel refuses a goal on the flight that the robot has come up, or at its start on the
// level below. One floor may lie over another, so ground that is assessed here is never refused.
func (s *snapshot) checkLevel(goal geom.Vec2) error {
	if s.level.flight.way != stairway.Up || s.costmap.At(s.costmap.Lattice().IndexOf(goal)).Assessed() {
		return nil
	}
	size, top := s.cfg.Body.Diameter, s.level.flight.flight.Top().XY()
	run, offset := s.level.flight.flight.Foot.XY().Sub(top), goal.Sub(top)
	down := min(1, offset.Dot(run)/run.Dot(run))
	if down > 0 && offset.Sub(run.Scale(down)).Norm() < size || goal.Sub(s.level.startBelow).Norm() < size {
		return errDownstairs
	}
	return nil
}

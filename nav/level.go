package nav

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// level is one floor of the world. A map has one height for each place, so each level has its own, and its own zones.
type level struct {
	// serial counts the levels in the order in which this run came to them. Unlike number, it stays as it is when the
	// robot finds out which level of its site it is on.
	number, serial int
	start          geom.Vec2 // where the robot first stood on it
	zones          *keepout.Zones

	// These are as they were when the robot left the level.
	terrain *terrain.Map
	prior   *terrain.Prior
}

// otherLevels is this run's memory of the levels that the robot is not on. It needs no site, and is in the world frame.
type otherLevels struct {
	left       []level      // never changed in place, since snapshots share it
	taken      floors.Links // the flights that the robot has been through
	lastSerial int
	building   Building
}

// Building is the levels that the robot knows of, from this run and from its site. It is empty until there are two, and
// nothing in it changes.
type Building struct {
	Floors []Floor      // the lowest first
	Links  floors.Links // in the world frame
}

// Floor is one level of a Building.
type Floor struct {
	floors.Level
	Serial int // see State.LevelSerial; −1 if this run has not been on it
	// Map is the site's, or else this run's as the robot left it. It is nil if there is neither.
	Map *terrain.Prior
}

// Floor returns the level of a number.
func (b Building) Floor(number int) (Floor, bool) {
	if i := slices.IndexFunc(b.Floors, func(f Floor) bool { return f.Number == number }); i >= 0 {
		return b.Floors[i], true
	}
	return Floor{}, false
}

// surveyBuilding brings the building up to date with the flights that have been taken, and with the site.
func (n *Navigator) surveyBuilding() {
	s, o := n.snapshot(), &n.others
	var b Building
	if s.site != nil {
		worldFromSite := n.site.solution.Upright(s.worldFromBody.T).Inverse()
		for _, l := range n.site.solution.Site.Links(s.level.number) {
			l.Flight = l.Moved(worldFromSite)
			b.Links = append(b.Links, l)
		}
	}
	b.Links = b.Links.With(o.taken...)
	for _, l := range b.Links.Levels() {
		f := Floor{Level: l, Serial: -1}
		if visited, found := s.leftLevel(l.Number); found {
			f.Serial, f.Map = visited.serial, &terrain.Prior{Map: visited.terrain}
		} else if l.Number == s.level.number {
			f.Serial = s.level.serial
		}
		if s.site != nil && !n.site.solution.MapOf(l.Number).Bounds().Empty() {
			f.Map = &terrain.Prior{Map: n.site.solution.MapOf(l.Number), Start: s.site.Origin, Heading: s.site.Heading}
		}
		b.Floors = append(b.Floors, f)
	}
	o.building = b
}

// beginLevel changes to the level that a flight has led to. One that the robot has been on gets its map and zones back.
func (n *Navigator) beginLevel(by passage) {
	s, o := n.snapshot(), &n.others
	hop := s.building.Links.Take(s.level.number, by.flight, by.way)
	_, end := hop.Ends()
	next, visited := s.leftLevel(end.Level)
	if !visited {
		o.lastSerial++
		next = level{number: end.Level, serial: o.lastSerial, start: s.position()}
	}
	left := s.level
	left.terrain, left.prior = n.mapping.terrain, n.planning.prior
	o.left = append(slices.DeleteFunc(slices.Clone(o.left), func(l level) bool { return l.serial == next.serial }), left)
	o.taken = floors.Links{hop.Link}.With(o.taken...)
	n.site.pass(s.time, by, left, next)
	n.enter(next, edgeBehind(hop, visited))
	n.events.emit("level", code.LevelChanged, fmt.Sprintf("On level %d", next.number))
}

// edgeBehind returns the end of the flight that the robot has come off, beyond which no ground may be assumed. At the
// foot, a map from an earlier visit shows the steps already.
func edgeBehind(hop floors.Hop, visited bool) terrain.DropOffEdge {
	switch up := geom.Heading(hop.Heading); {
	case hop.Way == stairway.Up:
		return terrain.DropOffEdge{At: hop.Top().XY(), Outward: up.Scale(-1)}
	case !visited:
		return terrain.DropOffEdge{At: hop.Foot.XY(), Outward: up}
	}
	return terrain.DropOffEdge{}
}

func (n *Navigator) enter(next level, edge terrain.DropOffEdge) {
	n.clearMap()
	n.mapping.requested.level, n.mapping.requested.dropOff = next.serial, edge
	n.planning.level, n.planning.prior = next, next.prior
	n.planning.cancelSearch()
	n.executive.monitor.SetZones(next.zones)
	n.executive.track = recovery.Track{}
	n.behaviours.forgetResults()
	n.surveyBuilding()
}

// renumberLevels gives the levels of this run their numbers in the site, now that the robot knows which it is on.
func (n *Navigator) renumberLevels(current int) {
	o, shift := &n.others, current-n.planning.level.number
	o.left, o.taken, n.planning.level.number = slices.Clone(o.left), slices.Clone(o.taken), current
	for i := range o.left {
		o.left[i].number += shift
	}
	for i := range o.taken {
		o.taken[i].Lower += shift
		o.taken[i].Upper += shift
	}
}

// carriedTo starts afresh on the level where a robot that was lost has found itself. Nothing that this run knew in the
// world frame is in its place any longer.
func (n *Navigator) carriedTo(number int) {
	serial := n.others.lastSerial + 1
	n.others, n.mapping.requested.oldestLevel = otherLevels{lastSerial: serial}, serial
	n.finish(false) // whatever it was doing was meant for another floor
	n.enter(level{number: number, serial: serial, start: n.snapshot().worldFromBody.T.XY()}, terrain.DropOffEdge{})
	n.events.emit("level", code.LevelChanged, fmt.Sprintf("On level %d, by what the robot has recognised", number))
}

func (s *snapshot) leftLevel(number int) (level, bool) {
	if i := slices.IndexFunc(s.levelsLeft, func(l level) bool { return l.number == number }); i >= 0 {
		return s.levelsLeft[i], true
	}
	return level{}, false
}

// on returns the snapshot that the robot would plan by on a level. Of one that it has not been on in this run, it knows
// the site's map at most.
func (s snapshot) on(number int) snapshot {
	if number == s.level.number {
		return s
	}
	floor, _ := s.building.Floor(number)
	l, visited := s.leftLevel(number)
	if !visited {
		l = level{number: number, terrain: terrain.NewMap(s.costmap.Lattice(), nil)}
	}
	s.level, s.costmap = l, costmap{Map: l.terrain, prior: floor.Map, zones: l.zones}
	return s
}

var errDownstairs = code.GoalOnOtherLevel.Errorf("the goal is on the stairs or on the level below: to go down, give the goal's level, and leave to take the stairs")

// checkLevel refuses a goal that was probably meant for a level below: one on a flight that leads down from here, or where
// the robot began on the level at its foot. One floor may lie over another, so it refuses neither ground that is assessed
// here nor a goal that names its level.
func (s *snapshot) checkLevel(d Destination) error {
	goal := d.At
	if cell, _ := s.costmap.cell(s.costmap.Lattice().IndexOf(goal)); cell.Assessed() || d.Level != nil {
		return nil
	}
	size := s.cfg.Body.Diameter
	for _, l := range s.building.Links {
		if l.Upper != s.level.number {
			continue
		}
		run, offset := l.Foot.Sub(l.Top()).XY(), goal.Sub(l.Top().XY())
		down := min(1, offset.Dot(run)/run.Dot(run))
		below, visited := s.leftLevel(l.Lower)
		if down > 0 && offset.Sub(run.Scale(down)).Norm() < size || visited && goal.Sub(below.start).Norm() < size/4 {
			return errDownstairs
		}
	}
	return nil
}

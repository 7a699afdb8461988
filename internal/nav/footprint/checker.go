// Package footprint tests the robot's true outline against the map, and smooths routes so that the outline has room.
//
// A cell's danger speaks for the robot's core, a disc that it covers in any heading. That settles most poses. Only in the
// doubtful band, where an obstacle lies between the core and the circumscribed circle, is the polygon itself tested.
package footprint

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// ZoneMargin is the distance that the robot's outline keeps from a keep-out zone.
const ZoneMargin = 0.015

// Map is the ground to stand on.
type Map interface {
	At(geom.Index) terrain.Cell
	Lattice() geom.Lattice
}

// Checker tests poses of one robot on one map, which must not change. A pose is that of the base frame. The checker
// remembers the obstacles that it has looked up, so it is for one goroutine at a time.
type Checker struct {
	shape
	ground    Map
	lattice   geom.Lattice
	zones     *keepout.Zones
	margin    float64
	obstacles obstacleIndex
}

// NewChecker returns a checker that has yet to look at the map. The zones may be nil.
func NewChecker(b body.Body, m Map, zones *keepout.Zones) *Checker {
	c := &Checker{shape: newShape(b), ground: m, lattice: m.Lattice(), zones: zones}
	// An obstacle's surface may lie half a cell from its cell's centre. The rest is for the error of the pose.
	if c.margin = c.lattice.Cell; b.Footprint.IsZero() {
		c.margin *= 0.75
	}
	c.obstacles = newObstacleIndex(m, c.outer+c.margin+c.Room())
	return c
}

// Room returns the clearance that the robot prefers. No greater clearance is measured.
func (c *Checker) Room() float64 { return 0.8 * c.mean }

// Danger returns the danger of a pose: from 0 to 1, NaN if the ground under the robot is not all assessed, and +Inf if the
// robot does not fit.
func (c *Checker) Danger(at geom.Vec2, heading float64) float32 {
	f := newFrame(at, heading)
	_, cell := c.worstGround(f)
	danger := cell.Danger
	if danger > 1 || c.fromObstacles(f, 0) < 0 || c.fromZones(f, c.zones, 0) < 0 {
		return float32(math.Inf(1))
	}
	return danger
}

// Clearance returns the distance from the robot's outline to the margin of the nearest obstacle or zone, up to a limit or
// to Room. It is negative within a margin. Drops and steep ground are not measured, since they close whole cells.
func (c *Checker) Clearance(at geom.Vec2, heading, limit float64) float64 {
	f := newFrame(at, heading)
	return c.fromZones(f, c.zones, c.fromObstacles(f, min(limit, c.Room())))
}

// Tight reports whether a pose has clearly less room than the robot prefers.
func (c *Checker) Tight(at geom.Vec2, heading float64) bool {
	tight := 0.75 * c.Room()
	return c.Clearance(at, heading, tight) < tight
}

// ZoneClearance is Clearance for some zones alone, in place of the checker's own.
func (c *Checker) ZoneClearance(zones *keepout.Zones, at geom.Vec2, heading, limit float64) float64 {
	return c.fromZones(newFrame(at, heading), zones, limit)
}

// Ground returns the cell that speaks for the ground under a pose, and where it lies. That is the core's, unless there is
// worse ground under one of the robot's ends.
func (c *Checker) Ground(at geom.Vec2, heading float64) (geom.Vec2, terrain.Cell) {
	return c.worstGround(newFrame(at, heading))
}

func (c *Checker) worstGround(f frame) (place geom.Vec2, worst terrain.Cell) {
	place = f.toWorld(c.core)
	worst = c.cell(place)
	for _, end := range c.ends {
		// Steps and drops are left out: the outline is tested against obstacles, and the core's margin from a drop holds
		// the whole robot.
		switch cell := c.cell(f.toWorld(end)); {
		case worst.Untraversable(), cell.Hazard == terrain.Step, cell.Hazard == terrain.Drop:
		case cell.Untraversable(), worst.Assessed() && !(cell.Danger <= worst.Danger):
			place, worst = f.toWorld(end), cell
		}
	}
	return place, worst
}

func (c *Checker) cell(at geom.Vec2) terrain.Cell { return c.ground.At(c.lattice.IndexOf(at)) }

func (c *Checker) fromObstacles(f frame, limit float64) float64 {
	centre, gap := f.toWorld(c.core), limit+c.margin
	near, nearest := c.obstacles.around(c.lattice.IndexOf(centre))
	if nearest-c.lattice.Cell >= c.outer+gap {
		return limit
	}
	clearance := limit
	for _, p := range near {
		if offset, reach := p.Sub(centre), c.outer+gap; offset.Dot(offset) < reach*reach {
			if distance := c.distanceTo(f.toBase(p)); distance < gap {
				gap, clearance = distance, distance-c.margin
			}
		}
	}
	return clearance
}

func (c *Checker) fromZones(f frame, zones *keepout.Zones, limit float64) float64 {
	if zones == nil {
		return limit
	}
	var corners [body.MaxCorners]geom.Vec2
	outline, margin := corners[:0], ZoneMargin
	for _, corner := range c.corners {
		outline = append(outline, f.toWorld(corner))
	}
	if len(outline) == 0 {
		outline, margin = append(outline, f.origin), margin+c.outer
	}
	if gap := zones.Gap(outline, limit+margin); gap < limit+margin {
		return gap - margin
	}
	return limit
}

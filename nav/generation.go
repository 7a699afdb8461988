package nav

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// generation is the map generation: the clearings and settings that have been requested for the map. Only the
// mapping worker may touch the mapper, so an order only changes the generation, and RefreshMap applies it.
type generation struct {
	clearCount int
	startTime  sensor.Time // earlier views are not mapped
	confirmed  bool        // at the last clearing, the operator confirmed that the ground round the robot is clear
	// obstacleResets counts the requests to forget the obstacles that the sensors can observe again.
	obstacleResets int
	limits         body.Limits
	dropOff        terrain.DropOffEdge // at the end of the flight that led to this level
	// These are the serials of the level that is mapped, and of the oldest one that the robot may come back to.
	level, oldestLevel int
}

// clear takes effect at once, whatever the mapping worker is in the middle of.
func (m *mapping) clear(now sensor.Time, confirmed bool) {
	m.requested.clearCount++
	m.requested.startTime, m.requested.confirmed = now, confirmed
	m.terrain = m.terrain.Blank()
}

func (m *mapping) forgetObstacles() { m.requested.obstacleResets++ }

// applyGeneration applies the requests since the last call to the mapper. published is the map that the robot
// drives by.
func (b *mapBuilder) applyGeneration(requested generation, published *terrain.Map) {
	if requested.clearCount != b.built.clearCount {
		// The published map is blank, since nothing has been published after the clearing.
		if requested.level == b.built.level {
			b.mapper.Restart(published, true)
		} else {
			b.changeLevel(requested, published)
		}
		if b.mapper.AddDropOff(requested.dropOff); requested.confirmed {
			b.mapper.AssumeAgain()
		}
	} else if requested.obstacleResets != b.built.obstacleResets {
		b.mapper.ForgetObstacles(2 * b.cfg.Drive.Range)
	}
	if requested.limits != b.built.limits {
		b.mapper.SetLimits(requested.limits)
	}
	b.built = requested
}

// levelMapper is the mapper of a level that the robot has left, with the limits that it last judged by.
type levelMapper struct {
	*terrain.Mapper
	limits body.Limits
}

// changeLevel sets the mapper aside, and takes up that of another level or begins one.
func (b *mapBuilder) changeLevel(requested generation, blank *terrain.Map) {
	b.setAside[b.built.level] = levelMapper{new(*b.mapper), b.built.limits}
	if earlier, found := b.setAside[requested.level]; found {
		b.mapper, b.built.limits = earlier.Mapper, earlier.limits
		b.mapper.Resume(blank)
	} else {
		b.mapper.Restart(blank, false)
	}
	maps.DeleteFunc(b.setAside, func(level int, _ levelMapper) bool { return level == requested.level || level < requested.oldestLevel })
}

// RefreshMap brings the map in line with ClearMap and SetLimits. UpdateMap does so
// too: RefreshMap is for when no view may come.
func (n *Navigator) RefreshMap() {
	n.mu.Lock()
	requested, published := n.mapping.requested, n.mapping.terrain
	n.mu.Unlock()
	if requested == n.builder.built {
		return
	}
	n.builder.applyGeneration(requested, published)
	n.mu.Lock()
	defer n.mu.Unlock()
	n.mapping.publish(n.builder)
}

// ClearMap forgets the terrain, and holds a robot that has something to do. An armed robot keeps the ground
// that is too near for its sensors to see again. The ground round a disarmed robot is again assumed to be
// clear, which the operator confirms by arming.
func (n *Navigator) ClearMap() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.clearMapFor(code.MapCleared.Because("the map was cleared: check the ground round the robot"))
}

// ConfirmGround is the operator's confirmation that the ground round the robot is clear. It is like ClearMap,
// but that ground is then assumed to be clear wherever no drop-off is known.
func (n *Navigator) ConfirmGround() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.clearMapFor(code.GroundConfirmed.Because("the ground round the robot was confirmed to be clear"))
	n.mapping.requested.confirmed = true
}

func (n *Navigator) clearMapFor(reason code.Reason) {
	n.clearMap()
	n.executive.hold(cmp.Or(n.localiser.supervisor.droppedSensorReason(safety.Proposal{}), reason))
}

func (n *Navigator) clearMap() { n.mapping.clear(n.localiser.time, !n.executive.guard.Status().Armed) }

// SetLimits changes the traversability limits: slope, roughness and step. The robot waits until RefreshMap has
// assessed the whole map again.
//
// Each limit may be from a quarter to twice the robot's own. Below that range, sensor noise makes all ground
// untraversable. Above it, a typing mistake could make a cliff traversable. The safety guard's tilt limit does
// not change, and bounds the slope.
func (n *Navigator) SetLimits(limits body.Limits) error {
	own := n.cfg.Body.Limits
	for _, l := range []struct {
		name, field, unit      string
		value, own, most, size float64
	}{
		{"slope", "slope_deg", "°", limits.Slope, own.Slope, min(2*own.Slope, n.cfg.Safety.Tilt, (own.Slope+90*geom.Degree)/2), geom.Degree},
		{"roughness", "roughness", " m", limits.Roughness, own.Roughness, 2 * own.Roughness, 1},
		{"step", "step", " m", limits.Step, own.Step, 2 * own.Step, 1},
	} {
		const slack = 1e-9 // so that the bounds pass as they are printed
		if !(l.value >= l.own/4-slack && l.value <= l.most+slack) {
			least, most := l.own/4/l.size, l.most/l.size
			return &code.OutOfRange{Field: l.field, Min: least, Max: most, Text: fmt.Sprintf(
				"the %s limit must be from %.6g%s to %.6g%s for this robot, not %.6g%s", l.name, least, l.unit, most, l.unit, l.value/l.size, l.unit)}
		}
	}
	own.Slope, own.Roughness, own.Step = limits.Slope, limits.Roughness, limits.Step
	n.mu.Lock()
	defer n.mu.Unlock()
	n.mapping.requested.limits = own
	return nil
}

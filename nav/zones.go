package nav

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const goalKeptOut = "the goal is in a keep-out zone, or too near one for the robot to fit"

// SetZones replaces the keep-out zones of this level. They apply from the next command.
func (n *Navigator) SetZones(list []keepout.Zone) error {
	// As with a wall, routes keep the robot's core out, and the collision monitor the rest of its outline.
	_, core := n.cfg.Body.Core()
	zones, err := keepout.New(list, core+footprint.ZoneMargin)
	if err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.planning.level.zones = zones
	n.executive.monitor.SetZones(zones)
	n.planning.cancelSearch()
	return nil
}

func keptOut(cell terrain.Cell) terrain.Cell {
	cell.Danger, cell.Hazard = float32(math.Inf(1)), terrain.KeepOut
	return cell
}

// zonedMap is the path follower's map: the terrain, with the keep-out zones untraversable. A zone leaves
// unassessed ground unassessed. Otherwise the way out of a zone might lead over ground that was never seen.
type zonedMap struct {
	collision.Map
	zones *keepout.Zones
}

func (f zonedMap) At(i geom.Index) terrain.Cell {
	cell := f.Map.At(i)
	if cell.Danger <= 1 && f.zones.Closes(f.Lattice().Centre(i)) {
		return keptOut(cell)
	}
	return cell
}

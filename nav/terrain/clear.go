package terrain

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// blankTile is shared by every tile of every map that has been cleared.
var blankTile = func() *Tile {
	tile := new(Tile)
	for n := range tile {
		tile[n] = unknownCell()
	}
	return tile
}()

// Blank returns a cleared copy of the map. Each tile is replaced by a blank tile, so that a caller who follows
// the map by ChangedSince clears it too.
func (m *Map) Blank() *Map {
	tiles := map[geom.Index]*Tile{}
	for key := range m.tiles.all() {
		tiles[key] = blankTile
	}
	return m.Supersede(tiles)
}

// Restart clears the mapper's state, and continues from a map that Blank has returned.
//
// On another floor, the next frame is treated as the first. On the same floor no new ground is assumed: the
// next frame copies the robot's blind spot from the old map. Drops near the robot are kept. Further ones become
// suspect, so ground is never assumed there, and they keep a margin.
func (m *Mapper) Restart(blank *Map, sameFloor bool) {
	fresh, _ := NewMapper(m.cfg) // these settings have already been validated
	fresh.selfMask, fresh.current = m.selfMask, blank
	if sameFloor {
		m.copyDropsTo(fresh)
	}
	if sameFloor && m.blindRadius > 0 {
		fresh.started, fresh.blindRadius, fresh.previous = true, m.blindRadius, m.previous
		if fresh.previousBaseHeight = m.previousBaseHeight; m.previous == nil {
			fresh.previous, fresh.previousBaseHeight = m.current, m.baseHeight
		}
		fresh.odometer, fresh.odometerAt = m.odometer, m.odometerAt
		fresh.track.points = slices.DeleteFunc(m.track.points, func(p trackPoint) bool { return p.at.Sub(m.odometerAt.XY()).Norm() > m.blindRadius })
	}
	*m = *fresh
}

// AssumeAgain records, after a Restart, the operator's confirmation that the ground round the robot is clear.
// The next frame assumes that ground as at start-up instead of copying it from the old map, but never over a
// drop.
func (m *Mapper) AssumeAgain() { m.started = !m.cfg.AssumeStart }

// keptRadius is the distance from the robot within which hazards survive a Restart: the blind spot, plus as far
// as the robot could overhang from there.
func (m *Mapper) keptRadius() float64 { return m.blindRadius + m.cfg.Body.Diameter }

func (m *Mapper) copyDropsTo(fresh *Mapper) {
	for key := range m.estimates.all() {
		for i := range TileBox(key).Cells() {
			b := m.estimates.find(i)
			if !b.isSuspect() {
				continue
			}
			kept := fresh.estimates.at(i)
			if kept.suspect = true; b.isDrop() && m.current.lattice.Centre(i).Sub(m.odometerAt.XY()).Norm() <= m.keptRadius() {
				kept.drops = b.drops
			}
		}
	}
}

// keepBlindSpot copies the previous map's heights round the robot into the cells that the frame does not show.
// They are marked as assumed, so any measurement replaces them.
func (m *Mapper) keepBlindSpot(d *draft, v *sensorPose) {
	m.patch = &startPatch{centre: v.base.XY(), radius: m.keptRadius()}
	box := m.patch.box(d.lattice)
	// The map may have been cleared because the pose or a calibration jumped, so the old heights are shifted by
	// their median residual against the new ones.
	var residuals []float32
	for i := range box.Cells() {
		if residual := d.At(i).Height - m.previous.At(i).Height; !isNaN(residual) && m.previous.Danger(i) <= 1 {
			residuals = append(residuals, residual)
		}
	}
	var lift float32
	if slices.Sort(residuals); float64(len(residuals)) >= square(m.cfg.radius()) {
		lift = residuals[len(residuals)/2]
	}
	m.editAndReassess(d, box, func(i geom.Index) bool {
		old, away := m.previous.At(i), d.lattice.Centre(i).Sub(m.patch.centre).Norm()
		if m.estimates.find(i).isDrop() {
			return true
		}
		if !old.Seen() || d.At(i).Seen() || away > m.patch.radius || away > m.blindRadius && !old.Untraversable() {
			return false
		}
		cell := d.edit(i)
		cell.Height, cell.Assumed = old.Height+lift, true
		return true
	})
	m.previous, m.baseHeight = nil, m.previousBaseHeight-float64(lift)
}

// ForgetObstacles clears the heights of untraversable cells within a distance of the robot, except those in its
// blind spot. Drops are kept. No part of the robot may overhang the cleared cells until they have been seen
// again.
func (m *Mapper) ForgetObstacles(within float64) {
	if m.blindRadius == 0 {
		return
	}
	d, at := newDraft(m.current), m.odometerAt.XY()
	m.editAndReassess(d, geom.BoxAt(d.lattice.IndexOf(at)).Grow(int(math.Ceil(within/m.cfg.Cell))), func(i geom.Index) bool {
		cell, away := d.At(i), d.lattice.Centre(i).Sub(at).Norm()
		if !cell.Seen() || !cell.Untraversable() || cell.Hazard == Drop || away <= m.blindRadius || away > within {
			return false
		}
		d.edit(i).forgetHeight()
		m.estimates.at(i).suspect = true
		return true
	})
	m.track.mark(d, &m.cfg)
	m.current = d.Map
}

package terrain

import "github.com/cairn-nav/cairn/nav/body"

// SetLimits reassesses the whole map, and all later frames, with new limits, which must be valid. Drops do not
// change until they are seen again, since they are found from a frame's rays, which are not kept.
func (m *Mapper) SetLimits(limits body.Limits) {
	m.cfg.Body.Limits = limits
	m.recent.cfg, m.recent.footprint = m.cfg, newFootprint(m.cfg)
	m.all.cfg, m.all.footprint = m.cfg, m.recent.footprint
	d := newDraft(m.current)
	for key, tile := range m.current.tiles.all() {
		if tile == blankTile {
			continue
		}
		// No assessment by the old limits may remain. Where too few heights are recent, the old heights are
		// used too, despite their drift seams.
		box, anyAge := TileBox(key), m.recent
		if m.loadHeights(m.recent, d, box, m.recentEnough) {
			m.loadHeights(m.all, d, box, func(*cellEstimate) bool { return true })
			anyAge = m.all
		}
		for i := range box.Cells() {
			old := d.At(i)
			cell := m.recent.assess(i, old)
			if !cell.Assessed() && old.Assessed() || old.Untraversable() {
				cell = anyAge.assess(i, old)
			}
			if cell.Assessed() || old.Assessed() {
				*d.edit(i) = cell
			}
		}
	}
	m.track.mark(d, &m.cfg)
	m.current = d.Map
}

package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// editAndReassess calls change for each cell of a box, and then reassesses only the cells that the changed
// heights can affect.
func (m *Mapper) editAndReassess(d *draft, box geom.Box, change func(geom.Index) bool) {
	influence := m.recent.influence()
	m.changed.reset(box.Grow(influence), false)
	var affected geom.Box
	for i := range box.Cells() {
		if change(i) {
			*m.changed.at(i) = true
			affected = affected.Union(geom.BoxAt(i).Grow(influence))
		}
	}
	if affected.Empty() {
		return
	}
	dilate(&m.changed, influence)

	_, long := m.cfg.ageWindows()
	forPassable, forBlocked := m.recent, m.recent
	if m.loadHeights(m.recent, d, affected, m.recentEnough) {
		m.loadHeights(m.all, d, affected, func(b *cellEstimate) bool { return m.odometer-b.odometer <= long })
		forBlocked = m.all
	}
	for i := range affected.Cells() {
		if !*m.changed.at(i) {
			continue
		}
		old, assessor := d.At(i), forPassable
		if old.Untraversable() {
			assessor = forBlocked
		}
		// If too few heights are recent, the previous assessment is kept until the older heights that it was
		// based on expire.
		cell := assessor.assess(i, old)
		if cell.Assessed() || old.Assessed() && !forBlocked.assess(i, old).Assessed() {
			*d.edit(i) = cell
		}
	}
}

// loadHeights gives an assessor the drops, and the heights that count. It
// reports whether it left any out.
func (m *Mapper) loadHeights(a *assessor, d *draft, box geom.Box, counts func(*cellEstimate) bool) (leftOut bool) {
	a.load(box, func(i geom.Index) evidence {
		cell, b := d.At(i), m.estimates.find(i)
		e := evidence{height: cell.Height}
		if cell.Seen() && !cell.Assumed {
			if !counts(b) {
				leftOut = true
				return evidence{height: nan()}
			}
			e.face, e.distant = b.face, !b.seenNear
		}
		switch {
		case b.isDrop():
			e.drop = confirmedDrop
		case b.isSuspect() && !cell.Seen():
			e.drop = suspectedDrop
		}
		return e
	})
	return leftOut
}

package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// revise lets change alter the heights in a box, and then reassesses just the
// cells that those heights can affect.
func (m *Mapper) revise(d *draft, box geom.Box, change func(geom.Index) bool) {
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

	short, long := m.cfg.ageWindows()
	forPassable, forBlocked := m.recent, m.recent
	if m.loadHeights(m.recent, d, affected, short) {
		m.loadHeights(m.all, d, affected, long)
		forBlocked = m.all
	}
	for i := range affected.Cells() {
		if !*m.changed.at(i) {
			continue
		}
		old, judge := d.At(i), forPassable
		if old.Untraversable() {
			judge = forBlocked
		}
		// With too few recent heights, the last assessment stands for as long
		// as the older heights that it rested on do.
		cell := judge.assess(i, old)
		if cell.Assessed() || old.Assessed() && !forBlocked.assess(i, old).Assessed() {
			*d.edit(i) = cell
		}
	}
}

// loadHeights gives an assessor the heights seen within the last stretch of
// travel, and reports whether it left any out.
func (m *Mapper) loadHeights(a *assessor, d *draft, box geom.Box, stretch float64) (leftOut bool) {
	a.load(box, func(i geom.Index) float32 {
		cell := d.At(i)
		if cell.Seen() && !cell.Assumed && m.odometer-m.beliefs.at(i).odometer > stretch {
			leftOut = true
			return nan()
		}
		return cell.Height
	})
	return leftOut
}

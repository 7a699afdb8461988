package terrain

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// advanceOdometer adds the distance travelled in steps of at least one cell, so that pose jitter at rest does
// not age the map.
func (m *Mapper) advanceOdometer(to geom.Vec3) {
	if stride := to.Sub(m.odometerAt).Norm(); stride >= m.cfg.Cell {
		m.odometer, m.odometerAt = m.odometer+stride, to
	}
}

// recentEnough reports whether a height may be judged together with new ones.
func (m *Mapper) recentEnough(b *cellEstimate) bool {
	passable, _ := m.cfg.ageWindows()
	return m.odometer-b.odometer <= passable && b.frame > m.lastStaleFrame
}

// stillCounts reports whether a cell's height is young enough to be assessed. An older one may be wrong by the drift.
func (m *Mapper) stillCounts(cell Cell, b *cellEstimate) bool {
	_, blocked := m.cfg.ageWindows()
	return m.recentEnough(b) || cell.Untraversable() && m.odometer-b.odometer <= blocked
}

// overlap is a cell that both a frame and the map have a height for.
type overlap struct {
	residual float32
	frame    uint32 // the frame that last measured the cell
}

// detectDrift marks earlier frames as stale when a new frame finds nearly all their heights too high or too
// low. The age windows allow only for the expected drift, and a slipping leg or a pose jump causes more.
func (m *Mapper) detectDrift() {
	var all, revisited []overlap
	for i := range m.samples.box.Cells() {
		height := m.samples.at(i).height
		if isNaN(height) {
			continue
		}
		if cell := m.current.At(i); cell.Seen() && !cell.Assumed {
			b := m.estimates.at(i)
			all = append(all, overlap{height - cell.Height, b.frame})
			if m.odometer-b.odometer > m.cfg.Body.Diameter {
				revisited = append(revisited, all[len(all)-1])
			}
		}
	}
	m.lastStaleFrame = max(m.lastStaleFrame, m.lastShiftedFrame(all), m.lastShiftedFrame(revisited))
}

// lastShiftedFrame tests whether nearly all the residuals have the same sign and exceed half the step limit. If
// so it returns the newest frame among those cells, and otherwise 0.
func (m *Mapper) lastShiftedFrame(cells []overlap) (frame uint32) {
	const minShare = 0.8
	half := float32(m.cfg.Body.Limits.Step / 2)
	var frames [2][]uint32 // of the cells found lower, and found higher
	for _, c := range cells {
		if c.residual < -half {
			frames[0] = append(frames[0], c.frame)
		} else if c.residual > half {
			frames[1] = append(frames[1], c.frame)
		}
	}
	for _, side := range frames {
		if float64(len(side)) >= max(square(m.cfg.radius())/4, minShare*float64(len(cells)), 1) {
			return slices.Max(side)
		}
	}
	return 0
}

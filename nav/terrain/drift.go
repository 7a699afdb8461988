package terrain

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// travel advances the odometer in strides, so that jitter at rest ages nothing.
func (m *Mapper) travel(to geom.Vec3) {
	if stride := to.Sub(m.mark).Norm(); stride >= m.cfg.Cell {
		m.odometer, m.mark = m.odometer+stride, to
	}
}

// recentEnough reports whether a height may be judged together with new ones.
func (m *Mapper) recentEnough(b *belief) bool {
	passable, _ := m.cfg.ageWindows()
	return m.odometer-b.odometer <= passable && b.frame > m.outdated
}

// overlap is a cell that both a frame and the map have a height for.
type overlap struct {
	miss  float32
	frame uint32 // that last saw it
}

// noticeDrift outdates the earlier map when a frame finds it too high or too
// low all over. The age windows allow only for the drift that is expected, and
// a slipping leg or a jump of the pose gives more.
func (m *Mapper) noticeDrift() {
	var all, revisited []overlap
	for i := range m.samples.box.Cells() {
		height := m.samples.at(i).height
		if isNaN(height) {
			continue
		}
		if cell := m.current.At(i); cell.Seen() && !cell.Assumed {
			b := m.beliefs.at(i)
			all = append(all, overlap{height - cell.Height, b.frame})
			if m.odometer-b.odometer > m.cfg.Body.Diameter {
				revisited = append(revisited, all[len(all)-1])
			}
		}
	}
	m.outdated = max(m.outdated, m.shifted(all), m.shifted(revisited))
}

// shifted returns the last frame of those whose heights nearly all miss the
// same way, and by enough to matter; or 0.
func (m *Mapper) shifted(cells []overlap) (frame uint32) {
	const leastShare = 0.8
	half := float32(m.cfg.Body.Limits.Step / 2)
	var frames [2][]uint32 // of the cells found lower, and found higher
	for _, c := range cells {
		if c.miss < -half {
			frames[0] = append(frames[0], c.frame)
		} else if c.miss > half {
			frames[1] = append(frames[1], c.frame)
		}
	}
	for _, side := range frames {
		if float64(len(side)) >= max(square(m.cfg.radius())/4, leastShare*float64(len(cells)), 1) {
			return slices.Max(side)
		}
	}
	return 0
}

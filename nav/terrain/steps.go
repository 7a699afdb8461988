package terrain

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// stepField holds the paper's temporary step heights: for each cell, the
// greatest difference to a neighbour that is both too high and too steep.
type stepField struct {
	heights window[float32]
	counts  tally           // of the cells that have one
	blocks  window[span]    // of the ground, in squares as wide as the reach
	least   window[float32] // for each offset to a neighbour, the difference that makes a step
	limit   float32         // the least of those

	groundSpans, stepSpans rowSpans
}

// find fills the field over a box. The ground must extend a step's reach beyond it.
func (s *stepField) find(ground *window[float32], box geom.Box, f footprint, cfg Config) {
	reach := f.stepReach
	s.limit = float32(cfg.Body.Limits.Step)
	s.least.reset(geom.BoxAt(geom.Index{}).Grow(reach), 0)
	for offset := range s.least.box.Cells() {
		run := cfg.Cell * math.Hypot(float64(offset.X), float64(offset.Y))
		*s.least.at(offset) = max(s.limit, float32(run*math.Tan(cfg.Body.Limits.Slope)))
	}
	s.heights.reset(box, 0)
	s.counts.reset(box.Grow(1), 0)
	s.groundSpans.reset(ground, reach)
	s.stepSpans.reset(&s.heights, f.under.radius)
	s.survey(ground, reach)
	for i := range box.Cells() {
		// Most ground has no step anywhere near, and that is soon known.
		z, near, step := *ground.at(i), s.blocks.at(blockOf(ground, i, reach)), float32(0)
		if near.from(z) > s.limit {
			step = s.stepAt(i, z, reach)
		}
		*s.heights.at(i) = step
		s.counts.mark(i, step > 0)
	}
}

func blockOf(ground *window[float32], i geom.Index, side int) geom.Index {
	return geom.Index{X: (i.X - ground.box.Min.X) / side, Y: (i.Y - ground.box.Min.Y) / side}
}

// survey gives each block the span of its own heights and its eight neighbours'.
func (s *stepField) survey(ground *window[float32], side int) {
	all := geom.BoxAt(geom.Index{}).Union(geom.BoxAt(blockOf(ground, ground.box.Max, side)))
	s.blocks.reset(all.Grow(1), emptySpan())
	for block := range all.Cells() {
		corner, own := ground.box.Min.Add(geom.Index{X: block.X * side, Y: block.Y * side}), emptySpan()
		for i := range (geom.Box{Min: corner, Max: corner.Add(geom.Index{X: side, Y: side})}).Intersect(ground.box).Cells() {
			own = own.join(spanOf(*ground.at(i)))
		}
		for near := range geom.BoxAt(block).Grow(1).Cells() {
			*s.blocks.at(near) = s.blocks.at(near).join(own)
		}
	}
}

// stepAt looks at whole stretches of each row, not at every neighbour. The
// greatest difference in a stretch is a step if it would be one at the stretch's
// ends, which are furthest. If not, only a nearer neighbour can make one.
func (s *stepField) stepAt(i geom.Index, z float32, reach int) (step float32) {
	// Only ground that is nearly too steep all over needs more.
	const mostLooks = 6
	for dy := -reach; dy <= reach; dy++ {
		middle, least := i.Add(geom.Index{Y: dy}), s.least.span(geom.Index{Y: dy}, reach)[reach:]
		for looks := 1; len(least) > 0; looks++ {
			rise := s.groundSpans.around(middle, len(least)-1).from(z)
			if rise <= max(step, least[0]) {
				break
			}
			if rise > least[len(least)-1] {
				step = rise
				break
			}
			if looks >= mostLooks {
				rise = math.Nextafter32(s.limit, math.MaxFloat32)
			}
			nearer, _ := slices.BinarySearch(least, rise)
			least = least[:nearer]
		}
	}
	return step
}

// within returns h_max and n_st of eq. 73 for a disc.
func (s *stepField) within(centre geom.Index, d disc) (highest float64, count int) {
	if s.counts.around(centre, d.radius, d.radius) == 0 {
		return 0, 0
	}
	var steps span
	for row, reach := range d.reach {
		i := centre.Add(geom.Index{Y: row - d.radius})
		if n := s.counts.around(i, reach, 0); n > 0 {
			count, steps = count+n, steps.join(s.stepSpans.around(i, reach))
		}
	}
	return float64(steps.high), count
}

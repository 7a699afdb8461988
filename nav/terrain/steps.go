package terrain

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// stepField holds the paper's temporary step heights: for each cell, the
// greatest difference to a neighbour that is both too high and too steep.
type stepField struct {
	ground *window[float32]
	reach  int // see footprint.stepReach

	heights    window[float32]
	counts     summedAreaTable // of the cells that have a step
	blocks     window[span]    // the ground's height span, in square blocks of side stepReach
	thresholds window[float32] // for each offset to a neighbour, the difference that makes a step
	limit      float32         // the smallest threshold

	groundSpans, stepSpans rowSpans
}

// prepare readies the field for queries on some ground.
func (s *stepField) prepare(ground *window[float32], f footprint, cfg Config) {
	s.ground, s.reach, s.limit = ground, f.stepReach, float32(cfg.Body.Limits.Step)
	s.thresholds.reset(geom.BoxAt(geom.Index{}).Grow(s.reach), 0)
	for offset := range s.thresholds.box.Cells() {
		run := cfg.Cell * math.Hypot(float64(offset.X), float64(offset.Y))
		*s.thresholds.at(offset) = max(s.limit, float32(run*math.Tan(cfg.Body.Limits.Slope)))
	}
	s.groundSpans.reset(ground, s.reach)
	s.computeBlockSpans(ground, s.reach)
}

// find computes the step heights over a box. The ground must extend stepReach cells beyond the box.
func (s *stepField) find(ground *window[float32], box geom.Box, f footprint, cfg Config) {
	s.prepare(ground, f, cfg)
	s.heights.reset(box, 0)
	s.counts.reset(box.Grow(1), 0)
	s.stepSpans.reset(&s.heights, f.fit.radius)
	for i := range box.Cells() {
		step := s.at(i, span.from)
		*s.heights.at(i) = step
		s.counts.mark(i, step > 0)
	}
}

// difference measures from a height to some others: upwards, downwards or either way.
type difference func(others span, z float32) float32

// at returns a cell's step height, or 0.
func (s *stepField) at(i geom.Index, measure difference) float32 {
	// Most ground has no step nearby, which the block's span shows cheaply.
	if z := *s.ground.at(i); !isNaN(z) && measure(*s.blocks.at(blockOf(s.ground, i, s.reach)), z) > s.limit {
		return s.search(i, z, measure)
	}
	return 0
}

func blockOf(ground *window[float32], i geom.Index, side int) geom.Index {
	return geom.Index{X: (i.X - ground.box.Min.X) / side, Y: (i.Y - ground.box.Min.Y) / side}
}

// computeBlockSpans gives each block the span of the heights in it and in its eight neighbours.
func (s *stepField) computeBlockSpans(ground *window[float32], side int) {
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

// search returns a cell's step height, by range queries on each row instead of a visit to every neighbour. The
// greatest difference in a stretch is a step if it exceeds the threshold at the stretch's ends, where the
// threshold is highest. Otherwise only a nearer neighbour can make a step, so the stretch is narrowed.
func (s *stepField) search(i geom.Index, z float32, measure difference) (step float32) {
	// Only ground that is close to the slope limit everywhere needs more look-ups.
	const maxLookups = 6
	reach := s.reach
	for dy := -reach; dy <= reach; dy++ {
		middle, least := i.Add(geom.Index{Y: dy}), s.thresholds.span(geom.Index{Y: dy}, reach)[reach:]
		for lookups := 1; len(least) > 0; lookups++ {
			rise := measure(s.groundSpans.around(middle, len(least)-1), z)
			if rise <= max(step, least[0]) {
				break
			}
			if rise > least[len(least)-1] {
				step = rise
				break
			}
			if lookups >= maxLookups {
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
	for row, reach := range d.halfWidths {
		i := centre.Add(geom.Index{Y: row - d.radius})
		if n := s.counts.around(i, reach, 0); n > 0 {
			count, steps = count+n, steps.join(s.stepSpans.around(i, reach))
		}
	}
	return float64(steps.high), count
}

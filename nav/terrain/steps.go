package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// stepField holds the paper's temporary step heights: for each cell, the
// greatest difference to a neighbour that is both too high and too steep.
type stepField struct {
	heights window[float32]
	counts  tally        // of the cells that have one
	blocks  window[span] // of the ground, in squares as wide as the reach
	least   []float32    // for each neighbour, the difference that makes a step
}

// find fills the field over a box. The ground must extend reach cells beyond it.
func (s *stepField) find(ground *window[float32], box geom.Box, reach int, cfg Config) {
	s.least = s.least[:0]
	for offset := range geom.BoxAt(geom.Index{}).Grow(reach).Cells() {
		run := cfg.Cell * math.Hypot(float64(offset.X), float64(offset.Y))
		s.least = append(s.least, float32(max(cfg.Body.Limits.Step, run*math.Tan(cfg.Body.Limits.Slope))))
	}
	s.heights.reset(box, 0)
	s.counts.reset(box.Grow(1), 0)
	s.survey(ground, reach)
	for i := range box.Cells() {
		// Most ground has no step anywhere near, and that is soon known.
		z, near, step := *ground.at(i), s.blocks.at(blockOf(ground, i, reach)), float32(0)
		if limit := float32(cfg.Body.Limits.Step); near.high-z > limit || z-near.low > limit {
			step = s.stepAt(ground, i, reach)
		}
		*s.heights.at(i) = step
		s.counts.mark(i, step > 0)
	}
}

// span is the least and the greatest of some heights.
type span struct{ low, high float32 }

// take passes over NaN.
func (s *span) take(low, high float32) {
	if low < s.low {
		s.low = low
	}
	if high > s.high {
		s.high = high
	}
}

func blockOf(ground *window[float32], i geom.Index, side int) geom.Index {
	return geom.Index{X: (i.X - ground.box.Min.X) / side, Y: (i.Y - ground.box.Min.Y) / side}
}

// survey gives each block the span of its own heights and its eight neighbours'.
func (s *stepField) survey(ground *window[float32], side int) {
	all, empty := geom.BoxAt(geom.Index{}).Union(geom.BoxAt(blockOf(ground, ground.box.Max, side))), span{math.MaxFloat32, -math.MaxFloat32}
	s.blocks.reset(all.Grow(1), empty)
	for block := range all.Cells() {
		corner, own := ground.box.Min.Add(geom.Index{X: block.X * side, Y: block.Y * side}), empty
		for i := range (geom.Box{Min: corner, Max: corner.Add(geom.Index{X: side, Y: side})}).Intersect(ground.box).Cells() {
			own.take(*ground.at(i), *ground.at(i))
		}
		for near := range geom.BoxAt(block).Grow(1).Cells() {
			s.blocks.at(near).take(own.low, own.high)
		}
	}
}

func (s *stepField) stepAt(ground *window[float32], i geom.Index, reach int) float32 {
	centre := *ground.at(i)
	var steps span
	least := s.least
	for dy := -reach; dy <= reach; dy++ {
		row := ground.span(i.Add(geom.Index{Y: dy}), reach)
		for n, z := range row {
			// An unknown neighbour is NaN, and fails the comparison.
			if rise := z - centre; rise*rise > least[n]*least[n] {
				steps.take(rise, rise)
			}
		}
		least = least[len(row):]
	}
	return max(steps.high, -steps.low)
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
			count += n
			for _, step := range s.heights.span(i, reach) {
				steps.take(0, step)
			}
		}
	}
	return float64(steps.high), count
}

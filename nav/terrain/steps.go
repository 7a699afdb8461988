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
	counts  window[int32] // of the steps so far along each row
	least   []float32     // for each neighbour, the difference that makes a step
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
	for i := range box.Cells() {
		count := *s.counts.at(i.Add(geom.Index{X: -1}))
		if step := s.stepAt(ground, i, reach); step > 0 {
			*s.heights.at(i) = step
			count++
		}
		*s.counts.at(i) = count
	}
}

func (s *stepField) stepAt(ground *window[float32], i geom.Index, reach int) (step float32) {
	centre := *ground.at(i)
	if isNaN(centre) {
		return 0
	}
	least := s.least
	for dy := -reach; dy <= reach; dy++ {
		row := ground.span(i.Add(geom.Index{Y: dy}), reach)
		for n, z := range row {
			// An unknown neighbour is NaN, and fails the comparison.
			if rise := z - centre; rise*rise > least[n]*least[n] {
				step = max(step, rise, -rise)
			}
		}
		least = least[len(row):]
	}
	return step
}

// within returns h_max and n_st of eq. 73 for a disc.
func (s *stepField) within(centre geom.Index, d disc) (highest float64, count int) {
	for row, reach := range d.reach {
		i := centre.Add(geom.Index{Y: row - d.radius})
		counts := s.counts.span(i, reach+1)
		if n := int(counts[len(counts)-2] - counts[0]); n > 0 {
			count += n
			highest = max(highest, float64(slices.Max(s.heights.span(i, reach))))
		}
	}
	return highest, count
}

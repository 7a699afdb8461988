package stairs

import (
	"math"
	"slices"
)

// ratio is the camera's place between the walls (section III-B). It is kept as
// dL / (dL + dR), which orders as dL / dR does and has no pole at a wall.
type ratio struct {
	frames [5][]float64 // by each whole edge of the last pictures
}

func (r *ratio) add(edges []edge) {
	copy(r.frames[:], r.frames[1:])
	r.frames[len(r.frames)-1] = nil
	if countSteps(edges) >= 2 { // one edge alone may be anything on the landing
		r.frames[len(r.frames)-1] = shares(edges)
	}
}

// share returns the median, or NaN if the edges are too few or disagree. Ends
// fade in the dark, so then it takes more of them, and believes them less.
func (r *ratio) share(dark bool) float64 {
	const widestSpread = 0.2
	fewest, trust := 5, 1.0
	if dark {
		fewest, trust = 10, 0.8
	}
	all := slices.Concat(r.frames[:]...)
	if len(all) < fewest || quantile(all, 0.75)-quantile(all, 0.25) > widestSpread {
		return math.NaN()
	}
	return 0.5 + trust*(median(all)-0.5)
}

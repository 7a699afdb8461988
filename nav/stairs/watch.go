package stairs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// watch follows the edges from picture to picture, to tell whether the robot
// gets anywhere, and whether the flight has run out or has only been lost.
type watch struct {
	seen  sensor.Time // when an edge last was
	steps float64     // how many were in view up to then, smoothed
	last  []edge
	sunk  float64 // how far the nearest edges have moved down in all

	// These are as of the last progress.
	moved              sensor.Time
	sunkThen, pitchWas float64
}

func (w *watch) add(t sensor.Time, edges []edge) {
	const memory = 0.3 // seconds
	if len(edges) == 0 {
		return
	}
	w.steps += (float64(countSteps(edges)) - w.steps) * min(0.5, t.Sub(w.seen).Seconds()/memory)
	if drop := sinking(w.last, edges); !math.IsNaN(drop) {
		w.sunk += drop
	}
	w.seen, w.last = t, edges
}

// sinking returns how far the lowest edges have dropped between two pictures, or
// NaN. Spinning tracks and a shaking body do not move them.
func sinking(before, after []edge) float64 {
	const followed, reach = 3, 4 * geom.Degree
	var drops []float64
	for _, e := range after[:min(len(after), followed)] {
		nearest := reach
		for _, old := range before {
			if drop := old.elevation - e.elevation; old.Rising == e.Rising && math.Abs(drop) < math.Abs(nearest) {
				nearest = drop
			}
		}
		if nearest != reach {
			drops = append(drops, nearest)
		}
	}
	return median(drops)
}

// ranOut reports whether the last edges seen were the flight's last few.
func (w *watch) ranOut() bool { return w.steps < 3.5 }

// progress notes and reports whether the robot has got anywhere since it last did.
func (w *watch) progress(t sensor.Time, pitch float64) bool {
	moved := math.Abs(w.sunk-w.sunkThen) > 2.5*geom.Degree || math.Abs(pitch-w.pitchWas) > 6*geom.Degree
	if moved {
		w.moved, w.sunkThen, w.pitchWas = t, w.sunk, pitch
	}
	return moved
}

package walker

import "github.com/cairn-nav/cairn/nav/geom"

// StartAt moves a walker that has not yet taken a step. The ground there must be level, and as high as at the origin.
func (w *Walker) StartAt(at geom.Vec2, heading float64) {
	w.at, w.heading = at, heading
	w.planeFit = w.outline.FitPlane(w.surface, at, w.heading)
}

package vo

import (
	"iter"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// maxStrain is the change of perspective past which a patch is not looked for.
const maxStrain = 0.5

// follow looks for an anchor's patches where a guess at the motion puts them
// in the new picture. It also returns how many should be in view.
func (o *Odometer) follow(anchor *frame, nowFromThen geom.Pose, d *camera.Disparity) (matches []match, sought int) {
	matches = make([]match, 0, len(anchor.features))
	for f, w := range o.inView(anchor, newTransfer(o.cam, nowFromThen)) {
		sought++
		seen, ok := f.patch.find(o.left, w, o.cfg.MinCorrelation)
		if !ok {
			continue
		}
		m := match{f.spot, spot{u: seen.at.X, v: seen.at.Y}, noise{then: f.variance, now: math.Inf(1), pixel: seen.covariance}}
		if disparity := d.At(int(seen.at.X+0.5), int(seen.at.Y+0.5)); disparity >= 0 {
			// Whatever made the earlier disparity doubtful is still there.
			m.now.disparity, m.noise.now = float64(disparity), denseSigma*denseSigma+f.variance
		}
		matches = append(matches, m)
	}
	return matches, sought
}

// inView yields the anchor's features that should be recognisable from a new
// place, and how each would appear.
func (o *Odometer) inView(anchor *frame, t *transfer) iter.Seq2[*feature, warp] {
	return func(yield func(*feature, warp) bool) {
		for i := range anchor.features {
			f := &anchor.features[i]
			if w := t.warp(f); w.fits(o.left) && w.strain() < maxStrain && !yield(f, w) {
				return
			}
		}
	}
}

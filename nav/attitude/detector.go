package attitude

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The figures of section 3.1.
const (
	window         = 30 // samples in the running mean
	toManoeuvre    = 5  // transients in a row
	toRest         = 30 // quiet samples in a row
	leastThreshold = 0.5 * geom.Degree
	mostThreshold  = 3 * geom.Degree
)

// detector tells rest from manoeuvre, with hysteresis.
type detector struct {
	recent  [window]geom.Vec3
	count   int
	noise   float64 // the least scatter of a window, which is the gyro's own
	resting bool
	against int // samples in a row that tell against the mode
}

// threshold is the paper's, but wider for a gyro whose noise alone would pass that.
func (d *detector) threshold() float64 { return min(max(leastThreshold, 3*d.noise), mostThreshold) }

// add reports whether a sample is one to learn from: quiet, and taken at rest.
// A steady turn keeps to its running mean too, so the mean must also be what the
// drift could be, which is known to within a deviation.
func (d *detector) add(gyro, drift geom.Vec3, deviation float64, disturbed bool) bool {
	mean, scatter := d.statistics()
	d.recent[d.count%window] = gyro
	if d.count++; d.count <= window {
		d.noise = math.Inf(1)
		return false
	}
	d.noise = min(d.noise, scatter)
	transient := disturbed || gyro.Sub(mean).Norm() > d.threshold() || mean.Sub(drift).Norm() > d.threshold()/2+3*deviation
	if d.against++; transient != d.resting {
		d.against = 0
	}
	if d.resting && d.against == toManoeuvre || !d.resting && d.against == toRest {
		d.resting, d.against = !d.resting, 0
	}
	return d.resting && !transient
}

func (d *detector) statistics() (mean geom.Vec3, scatter float64) {
	var squares float64
	for _, rate := range d.recent {
		mean, squares = mean.Add(rate.Scale(1.0/window)), squares+rate.Dot(rate)/window
	}
	return mean, math.Sqrt(max(0, squares-mean.Dot(mean)))
}

package legs

import (
	"cmp"
	"math"
)

const (
	// steepness is the slope of the logistic curve of contact, for each share of load.
	steepness = 3
	// landing is the seconds for which a foot bounces and skids after it has struck.
	landing = 0.04
	// settling is when its print is taken.
	settling = 0.07
)

// trotter may have two feet on the ground, or none.
type trotter struct {
	heaviest float64 // of the recent loads
}

// tread weighs each foot by the probability that it is in firm contact (Pronto,
// eq. 26 and 30). The weight starts from nothing at even odds, and grows as the
// foot lands, so that no near thing decides a whole stride.
func (t *trotter) tread(o *Odometer, dt float64) {
	o.stride.Even = o.cfg.Even * o.length
	// On four feet, each bears half of what it does in a trot.
	t.heaviest = follow(t.heaviest, 1, dt)
	for i := range o.feet {
		t.heaviest = max(t.heaviest, o.feet[i].load)
	}
	for i := range o.feet {
		f := &o.feet[i]
		threshold := cmp.Or(f.stated, firm) * min(t.heaviest/2, 1)
		probability := 1 / (1 + math.Exp(-steepness*(f.load-threshold)))
		f.touch(probability > 0.5)
		before := f.trust
		f.trust = min(max(2*probability-1, 0), before+dt/landing)
		o.stride.Holds[i].Weight = min(before, f.trust)
		o.stride.Landed[i] = f.planted && f.down < settling && f.down+dt >= settling
	}
	motion, _ := o.match()
	o.stride.Turn = motion.R
}

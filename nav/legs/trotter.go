package legs

import "math"

const (
	// steepness is the slope of the logistic curve of contact, for each share of load.
	steepness = 3
	// landing is the seconds for which a foot bounces and skids after it has struck.
	landing = 0.015
	// settling is when its print is taken.
	settling = 0.07
)

// trotter may have two feet on the ground, or none.
type trotter struct{}

// tread weighs each foot by the probability that it is in firm contact (Pronto,
// eq. 26 and 30).
func (trotter) tread(o *Odometer, dt float64) {
	o.stride.Even = o.cfg.Even * o.length
	// On four feet, each bears half of what it does in a trot.
	threshold := firm
	if o.stride.Still || !o.stepped {
		threshold /= 2
	}
	for i := range o.feet {
		f := &o.feet[i]
		if f.touch(f.load > threshold); f.planted && f.down >= landing {
			o.stride.Holds[i].Weight = 1 / (1 + math.Exp(-steepness*(min(f.load, f.loadThen)-threshold)))
			o.stride.Landed[i] = f.down < settling && f.down+dt >= settling
		}
	}
	motion, _ := o.match()
	o.stride.Turn = motion.R
}

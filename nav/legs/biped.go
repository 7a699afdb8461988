package legs

const (
	// The loads at which a sole strikes and lifts off. Standing, each bears 1.
	soleStrike, soleLift = 0.5, 0.25
	// takeover is by how much the other foot must bear more, to become the primary.
	takeover = 0.3
	// For unsettled seconds after a strike or a lift-off, the speed is off by
	// jolt leg lengths a second more.
	unsettled, jolt = 0.08, 0.1
	// sole is the reach of a flat foot, in leg lengths, over which it resists turning.
	sole = 0.1
)

// biped trusts one flat foot at a time (Pronto, section 4.2.1).
type biped struct {
	primary int
	settled float64 // seconds since a foot last struck or lifted off
}

func (b *biped) tread(o *Odometer, dt float64) {
	b.settled += dt
	for i := range o.feet {
		f := &o.feet[i]
		before := f.contact
		if f.trigger(soleStrike, soleLift); f.contact != before {
			b.settled = 0
		}
	}
	f, other := &o.feet[b.primary], &o.feet[1-b.primary]
	if other.planted && (!f.planted || other.load > f.load+takeover) {
		b.primary, f = 1-b.primary, other
	}
	if f.planted {
		o.stride.Holds[b.primary].Weight = 1
		o.stride.Turn = f.then.R.Mul(f.now.R.Inverse())
	}
	if b.settled < unsettled {
		o.stride.Noise = jolt * o.length
	}
}

package vo

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// frame is what is kept of one stereo pair.
type frame struct {
	time     sensor.Time
	features []feature

	// Frames that are linked by motions form a chain, named by its first stamp.
	chain           sensor.Time
	chainFromCamera geom.Pose
	// drift is the variance that has built up along the chain to this frame.
	drift float64
	// offer is the drift that the newest frame would have, measured from this one.
	offer float64
}

// useless is the offer of an anchor that the newest frame cannot be measured from.
const useless = math.MaxFloat64

// rank returns the anchors that the new frame could be measured from, by the
// drift that each would leave it with. For a camera at rest the same one always
// wins, so it does not drift; a slow one makes few long steps, not many short.
func (o *Odometer) rank(chain sensor.Time, nowFromChain geom.Pose) []*frame {
	var ranked []*frame
	for _, anchor := range o.anchors {
		anchor.offer = useless
		if anchor.chain != chain {
			continue
		}
		if variance, ok := o.forecast(anchor, nowFromChain.Mul(anchor.chainFromCamera)); ok {
			anchor.offer = anchor.drift + variance
			ranked = append(ranked, anchor)
		}
	}
	slices.SortStableFunc(ranked, byOffer)
	return ranked
}

func byOffer(a, b *frame) int { return cmp.Compare(a.offer, b.offer) }

// forecast tells how uncertain a motion from an anchor would be, without the
// cost of aligning its patches. The one number for all six freedoms is the
// variance in the place of a point at a typical distance.
func (o *Odometer) forecast(anchor *frame, nowFromThen geom.Pose) (variance float64, ok bool) {
	// A patch aligns worse as its perspective changes. Both are in pixels.
	const unstrained, perStrain = 0.1, 0.5
	var n normal
	var r residual
	t := newTransfer(o.cam, nowFromThen)
	for f, w := range o.inView(anchor, t) {
		blur := perStrain * w.strain()
		pixel := unstrained*unstrained + blur*blur
		if t.reproject(&match{then: f.spot, noise: noise{f.variance, math.Inf(1), sym2{xx: pixel, yy: pixel}}}, 0, &r) {
			r.marginalise()
			n.add(&r, 1)
		}
	}
	c, ok := n.covariance()
	if !ok || n.terms < o.cfg.MinMatches {
		return 0, false
	}
	lever := o.typicalDistance()
	for i := range 3 {
		variance += c.At(i, i) + lever*lever*c.At(3+i, 3+i)
	}
	return variance, true
}

// typicalDistance is about the range that a camera's baseline was chosen for.
func (o *Odometer) typicalDistance() float64 { return 20 * o.cam.Baseline }

// keep makes the new frame an anchor, in place of the one that served it worst.
func (o *Odometer) keep(now *frame) {
	o.spare = nil
	if len(o.anchors) == o.cfg.Anchors {
		worst := slices.MaxFunc(o.anchors, byOffer)
		o.anchors = slices.DeleteFunc(o.anchors, func(f *frame) bool { return f == worst })
		o.spare = worst.features
	}
	o.anchors = append(o.anchors, now)
}

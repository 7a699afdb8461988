package legs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// recall is the way, in leg lengths, over which the ground's grip is judged.
	recall = 10
	// together is how far feet slide as one, against how far each strays from the rest.
	together = 0.8
	// leastSlip is what no ground does better than.
	leastSlip = 0.002
)

// grip learns how much the ground lets feet slide. Their sliding together cannot
// be felt, but where they slide against each other they do that too, by about as much.
type grip struct {
	// Over the recent stances: how far the feet have strayed, and over what way.
	strayed, way float64
}

// newGrip starts as if one short stance had shown the given share.
func newGrip(share float64) grip {
	const way = 0.2
	return grip{share / together * way, way}
}

// slip returns the standard deviation of the share of the way by which feet slide.
func (g *grip) slip() float64 { return max(together*g.strayed/g.way, leastSlip) }

// stance sums up how a foot has strayed from the others since it came down.
type stance struct {
	strayed geom.Vec2
	way     float64 // in leg lengths
}

// feelGrip follows each holding foot over a stride in which the body has travelled
// so far, and learns from those that have let go.
func (o *Odometer) feelGrip(travel float64) {
	centre, holding := o.stride.Centre(), 0.0
	for i := range o.feet {
		holding += math.Ceil(o.stride.Holds[i].Weight)
	}
	mean := centre.Step(o.stride.Turn)
	for i := range o.feet {
		f, h := &o.feet[i], o.stride.Holds[i]
		if h.Weight > 0 && holding > 1 {
			trust := math.Sqrt(h.Weight * (centre.Weight - h.Weight) / (holding - 1))
			// The match has used up three of the feet's freedoms along the ground.
			off := h.Step(o.stride.Turn).Sub(mean).XY().Scale(math.Sqrt(holding / (2*holding - 3)))
			f.stance = stance{f.stance.strayed.Add(off.Scale(trust / o.length)), f.stance.way + trust*travel/o.length}
		} else if way := f.stance.way; !f.contact && way > 0 {
			keep := math.Exp(-way / recall / float64(len(o.feet)/2))
			o.grip, f.stance = grip{keep*o.grip.strayed + f.stance.strayed.Norm(), keep*o.grip.way + way}, stance{}
		}
	}
}

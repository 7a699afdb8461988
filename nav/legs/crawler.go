package legs

import "math"

// gait is a set of parameters, as in section 4.3.
type gait struct {
	// A foot holds once its load passes strike, which leaves out the stretch
	// reflex and the settling that follows, and until it falls to lift.
	strike, lift float64
	tiltDoubt    float64
}

// The speeds at which feet may disagree, in leg lengths a second: before one is
// dropped, and before the whole stride is.
const slipping, scrambling = 0.04, 0.5

// crawler keeps three feet or more on the ground.
type crawler struct {
	raised float64 // the share of the feet that are in the air at once, lately
}

// gait is told from the feet, since a recording holds no commands.
func (c *crawler) gait() gait {
	const tripod = 0.42 // between a third and a half
	if c.raised > tripod {
		return gait{strike: 0.7, lift: 0.5, tiltDoubt: 1.5}
	}
	return gait{strike: 0.45, lift: 0.3, tiltDoubt: 1}
}

func (c *crawler) tread(o *Odometer, dt float64) {
	g, holding, raised := c.gait(), 0, 0.0
	for i := range o.feet {
		f := &o.feet[i]
		if f.trigger(g.strike, g.lift); f.planted {
			o.stride.Holds[i].Weight = 1
			holding++
		} else if !f.contact {
			raised += 1 / float64(len(o.feet))
		}
	}
	if raised > 0 {
		c.raised = follow(c.raised, raised, dt)
	}
	motion, miss := o.match()
	for ; holding > 3 && miss > slipping*o.length*dt; holding-- {
		o.stride.Holds[o.mostStrained()].Weight = 0
		motion, miss = o.match()
	}
	o.stride.Turn = motion.R
	for i := 0; i < len(o.feet) && miss > scrambling*o.length*dt; i++ {
		o.stride.Holds[i].Weight = 0
	}
}

// mostStrained returns the holding foot whose distances to the others have changed most.
func (o *Odometer) mostStrained() (worst int) {
	most := -1.0
	for i, a := range o.stride.Holds {
		var strain float64
		for _, b := range o.stride.Holds {
			strain += b.Weight * math.Abs(a.Now.Sub(b.Now).Norm()-a.Then.Sub(b.Then).Norm())
		}
		if a.Weight > 0 && strain > most {
			worst, most = i, strain
		}
	}
	return worst
}

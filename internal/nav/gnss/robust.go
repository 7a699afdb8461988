package gnss

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// A reflected signal moves the fixes by metres for seconds, and the receiver does not own up to it. Each of those
// fixes agrees with the one before, so a gate alone would give way as the filter's uncertainty grew. Instead, a fix
// that fails the gate starts a rival filter, which believes it. Later fixes go to whichever filter explains them
// better. The rival ends when the fixes return, and takes over if they do not.

const (
	gate = 16 // a true fix exceeds this NIS once in 3,000 times
	// A rival takes over after it has held for rivalSeconds and over rivalMetres, since a reflection changes as the
	// robot moves. A robot that stands still may have been carried, so rivalPatience is enough by itself.
	rivalSeconds, rivalMetres, rivalPatience = 12.0, 3.0, 60.0
	// These are the negative log probabilities of a jump, and of each further fix that stays with it.
	jumpCost, stayCost = 14, 1
)

// verdict is what became of an epoch's fix.
type verdict uint8

const (
	unfixed   verdict = iota
	used              // the filter took it
	jumped            // the rival took it
	shifted           // the rival took it, and took over
	restarted         // as shifted, but the filter was too young to have been right
)

// robustFilter is a filter with its rival. The zero value begins at the first fix.
type robustFilter struct {
	filter
	begun   bool
	support float64 // the seconds of fixes that the filter has taken

	rival rival
	cost  float64 // the negative log likelihood of the fixes so far
}

type rival struct {
	filter
	epochs          int // since it began, which is zero if there is none
	jump            geom.Vec2
	seconds, metres float64 // over which it has taken fixes
}

// run takes several epochs, and returns their cost.
func (r *robustFilter) run(epochs []epoch, m *model) float64 {
	r.cost = 0
	for i := range epochs {
		r.step(&epochs[i], m)
	}
	return r.cost
}

func (r *robustFilter) step(e *epoch, m *model) verdict {
	if !r.begun && !e.fixed {
		return unfixed
	}
	n := m.noiseOf(e)
	if r.begun {
		r.predict(e, m, n)
	} else {
		r.filter, r.begun = newFilter(e.fix, m), true
	}
	if r.rival.epochs > 0 {
		r.rival.epochs++
		r.rival.predict(e, m, n)
	}
	if !e.fixed {
		return unfixed
	}
	return r.judge(e, n)
}

// judge gives a fix to the filter, to its rival, or to a new rival.
func (r *robustFilter) judge(e *epoch, n noise) verdict {
	axes := r.measure(e, n)
	own := r.surprise(&axes)
	if v := &r.rival; v.epochs > 0 {
		rivalAxes := v.measure(e, n)
		if s := v.surprise(&rivalAxes); s.nis <= gate && (own.nis > gate || s.cost()+stayCost < own.cost()) {
			r.cost += s.cost() + stayCost
			v.take(&rivalAxes)
			v.seconds, v.metres = v.seconds+e.seconds, v.metres+e.move.Norm()
			return r.contest()
		}
	}
	if own.nis <= gate {
		r.cost, r.support, r.rival.epochs = r.cost+own.cost(), r.support+e.seconds, 0
		r.take(&axes)
		return used
	}
	// The cost grows slowly with the jump, which leads the fit out of a model that is far too tight.
	r.cost += own.spread + jumpCost + 2*math.Log(own.nis/gate)
	r.rival = rival{filter: r.filter, epochs: 1, jump: own.offset}
	r.rival.release(own.offset, n)
	r.rival.take(&axes)
	return jumped
}

// contest lets the rival take over if it has earned that.
func (r *robustFilter) contest() verdict {
	v, outcome := &r.rival, shifted
	switch {
	case r.support < rivalSeconds && v.seconds > r.support:
		outcome = restarted
	case v.seconds < rivalPatience && (v.seconds < rivalSeconds || v.metres < rivalMetres):
		return jumped
	}
	r.filter, r.support, v.epochs = v.filter, v.seconds, 0
	return outcome
}

// release makes room for a jump. One that the receiver's own error could explain, as when it changes satellites, is
// put down to that. A larger one may be the odometry's, which may have lost its heading too.
func (f *filter) release(jump geom.Vec2, n noise) {
	f.renewError(2)
	if size := jump.Norm(); size > 4*n.wander.XY().Norm() {
		for axis := range 3 {
			f.p[east+axis][east+axis] += size * size
		}
		f.p[heading][heading] += square(5 * geom.Degree)
	}
}

// take updates the filter by a fix, and returns the innovation of each axis that it has.
func (f *filter) take(axes *[3]measurement) (taken [3]innovation) {
	for i := range axes {
		if !math.IsNaN(axes[i].value) {
			taken[i] = f.update(&axes[i])
		}
	}
	return taken
}

// settled reports whether the fixes have agreed for longer than most jumps last.
func (r *robustFilter) settled() bool { return r.support >= rivalSeconds/2 && r.rival.epochs == 0 }

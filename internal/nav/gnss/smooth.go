package gnss

import (
	"cmp"
	"slices"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Track places a whole run on the Earth, each moment by the fixes both before and after it.
type Track struct {
	// Oriented is false if the robot never moved far enough to show its heading, which is then arbitrary.
	Oriented bool
	// Fixes counts those that were new, and Jumped those of them that were left out.
	Fixes, Jumped int
	// Stated and Deviation are the median horizontal standard deviation of the fixes on each axis: as the receiver
	// states it, which is zero if it does not, and as the track bears it out.
	Stated, Deviation float64

	enu    geodesy.Frame
	epochs []epoch
	states []vector
}

// Smooth returns the track of all the observations, or nil if none had a fix. It needs Config.KeepAll.
func (t *Tracker) Smooth() *Track {
	const sweeps, mostFitted, iterations = 6, 10_000, 3
	first := slices.IndexFunc(t.all, func(e epoch) bool { return e.fixed })
	if first < 0 {
		return nil
	}
	fixed := t.all[first:]
	m := fit(robustFilter{}, fixed[:min(len(fixed), mostFitted)], t.model, t.prior, sweeps)
	track := &Track{enu: t.chain.enu, epochs: slices.Clip(t.all)}
	decisions := decide(t.all, &m)
	var last filter
	for range iterations { // the motion before the first fixes is linearised about the heading that a pass begins with
		track.states, last = smooth(t.all, decisions, &m, first)
		m.heading = track.states[0][heading]
	}
	track.Oriented = t.solution.Oriented || t.chain.orients(&last)
	track.limitSlew()
	track.count(decisions, &m)
	return track
}

// At returns the anchor of the world frame as it lay at a time.
func (t *Track) At(time sensor.Time) geodesy.Anchor {
	next, _ := slices.BinarySearchFunc(t.epochs, time, func(e epoch, time sensor.Time) int { return cmp.Compare(e.time, time) })
	i, j := max(next-1, 0), min(next, len(t.epochs)-1)
	before, after := &t.epochs[i], &t.epochs[j]
	var share float64
	if after.time > before.time {
		share = float64(time-before.time) / float64(after.time-before.time)
	}
	// The antenna's place is interpolated, and not the world's origin, which may be far away.
	var x vector
	x.addScaled(1-share, &t.states[i])
	x.addScaled(share, &t.states[j])
	return t.enu.Anchor(enuFromWorld(&x, &epoch{antenna: before.antenna.Scale(1 - share).Add(after.antenna.Scale(share))}))
}

// decision is what the smoother does with an epoch's fix.
type decision struct {
	take bool
	jump geom.Vec2 // that the filter must first make room for, if any
}

// decide runs the robust filter, and revises its verdicts with hindsight.
func decide(epochs []epoch, m *model) []decision {
	decisions := make([]decision, len(epochs))
	var f robustFilter
	young := 0 // where the filter that now leads began
	for k := range epochs {
		began := k - f.rival.epochs
		switch v := f.step(&epochs[k], m); v {
		case used:
			decisions[k].take = true
		case shifted, restarted:
			for i := began; i <= k; i++ {
				decisions[i].take = epochs[i].fixed
			}
			if v == shifted {
				decisions[began].jump = f.rival.jump
			} else {
				for i := young; i < began; i++ {
					decisions[i].take = false
				}
				decisions[began].jump, decisions[young].jump = decisions[young].jump, geom.Vec2{}
			}
			young = began
		}
	}
	return decisions
}

// smooth returns the state at each epoch, given all the fixes that are taken, and the filter at the end. The
// epochs before first have no fix.
func smooth(epochs []epoch, decisions []decision, m *model, first int) ([]vector, filter) {
	type record struct {
		transition  transition
		predicted   filter
		axes        [3]measurement
		innovations [3]innovation
	}
	records := make([]record, len(epochs))
	f := newFilter(epochs[first].fix, m)
	for k := range epochs {
		e, r := &epochs[k], &records[k]
		n := m.noiseOf(e)
		if k > 0 {
			r.transition = f.predict(e, m, n)
		}
		if jump := decisions[k].jump; jump != (geom.Vec2{}) {
			f.release(jump, n)
		}
		if r.predicted = f; decisions[k].take {
			r.axes = f.measure(e, n)
			r.innovations = f.take(&r.axes)
		}
	}

	states := make([]vector, len(epochs))
	var adjoint vector
	for k, r := range slices.Backward(records) {
		for axis, in := range slices.Backward(r.innovations[:]) {
			if in.variance > 0 {
				adjoint.addScaled((in.residual-in.covariance.dot(&adjoint))/in.variance, &r.axes[axis].h)
			}
		}
		states[k] = r.predicted.p.apply(&adjoint)
		states[k].addScaled(1, &r.predicted.x)
		for _, op := range slices.Backward(r.transition[:]) {
			adjoint[op.from] += op.by * adjoint[op.to]
		}
	}
	return states, f
}

// limitSlew spreads each jump that was believed over the seconds before it, so that the track has no step that
// the odometry does not show.
func (t *Track) limitSlew() {
	const perSecond, perMetre = 0.2, 0.2
	for k := len(t.epochs) - 1; k > 0; k-- {
		e, after, before := &t.epochs[k], &t.states[k], &t.states[k-1]
		move := turned(e.move.XY(), before[heading]).Scale(1 + before[scale])
		step := geom.Vec3{X: after[east] - before[east] - move.X, Y: after[north] - before[north] - move.Y, Z: after[up] - before[up] - e.move.Z}
		if allowed := perSecond*e.seconds + perMetre*e.move.Norm(); step.Norm() > allowed && !e.unmeasured {
			excess := step.Scale(1 - allowed/step.Norm())
			before[east], before[north], before[up] = before[east]+excess.X, before[north]+excess.Y, before[up]+excess.Z
		}
	}
}

func (t *Track) count(decisions []decision, m *model) {
	var stated, found []float64
	for k := range t.epochs {
		e := &t.epochs[k]
		if !e.fixed {
			continue
		}
		if t.Fixes++; !decisions[k].take {
			t.Jumped++
		}
		if found = append(found, m.noiseOf(e).wander.X); e.stated {
			stated = append(stated, e.deviation.X)
		}
	}
	t.Stated, t.Deviation = median(stated), median(found)
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

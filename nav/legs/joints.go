package legs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// joints gathers the legs' joints by name, from however many messages carry them.
type joints struct {
	byName map[string]*joint
	all    []*joint
	ofLeg  [][]*joint // legs may share a joint, such as one in the spine
	stale  int        // how many have not been heard since the last full set
}

type joint struct {
	position, effort float64 // the effort is NaN when it is not reported
	fresh            bool
	zero, tared      float64 // what the effort reads beyond the truth, and over how many seconds that is known
}

// tare learns the zero of the effort from what it reads too much.
func (j *joint) tare(excess, dt float64) {
	const longest, doubt = 10, 0.1 // seconds: that it remembers, and that a zero of 0 counts for
	if !math.IsNaN(excess) {
		j.tared = min(j.tared+dt, longest)
		j.zero += (excess - j.zero) * dt / (j.tared + doubt)
	}
}

func newJoints(legs *body.Legs) joints {
	j := joints{byName: map[string]*joint{}, ofLeg: make([][]*joint, len(legs.Each))}
	for i, leg := range legs.Each {
		for _, each := range leg.Joints {
			if j.byName[each.Name] == nil {
				j.byName[each.Name] = &joint{}
				j.all = append(j.all, j.byName[each.Name])
			}
			j.ofLeg[i] = append(j.ofLeg[i], j.byName[each.Name])
		}
	}
	j.stale = len(j.all)
	return j
}

// read takes a message, and reports whether it completes a set.
func (j *joints) read(r sensor.Joints) bool {
	const absurd = 1e6
	for i, name := range r.Names[:min(len(r.Names), len(r.Position))] {
		each := j.byName[name]
		if each == nil || !(math.Abs(r.Position[i]) < absurd) {
			continue
		}
		if !each.fresh {
			j.stale--
		}
		each.position, each.effort, each.fresh = r.Position[i], math.NaN(), true
		if i < len(r.Effort) && math.Abs(r.Effort[i]) < absurd {
			each.effort = r.Effort[i]
		}
	}
	if j.stale > 0 {
		return false
	}
	for _, each := range j.all {
		each.fresh = false
	}
	j.stale = len(j.all)
	return true
}

// haveEfforts is false for a driver that fills them with zeros, too.
func (j *joints) haveEfforts() bool {
	var sum float64
	for _, each := range j.all {
		sum += math.Abs(each.effort)
	}
	return sum > 0
}

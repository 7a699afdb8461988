package legs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// weighing is the seconds over which the feet together bear the robot's weight.
	weighing = 2
	// clearance is the height, in leg lengths, at which a foot is surely in the air.
	clearance = 0.02
)

// follow is a first-order lag, run for some of its time constants.
func follow(x, target, timeConstants float64) float64 {
	return target + (x-target)*math.Exp(-max(timeConstants, 0))
}

// scales learn what one share of the weight reads as.
type scales struct{ share, seconds float64 }

func (s *scales) learn(mean, dt float64) float64 {
	s.seconds = min(s.seconds+dt, weighing)
	s.share += (mean - s.share) * min(dt/s.seconds, 1)
	return s.share
}

// weigh gives each foot its load, by the best means that the robot has now. It
// returns the ground's whole push, which is zero without efforts.
func (o *Odometer) weigh(t sensor.Time, dt float64) (push geom.Vec3) {
	gauged, haveEfforts := true, o.joints.haveEfforts()
	var pressed float64
	for i := range o.feet {
		f := &o.feet[i]
		force, ok := f.gauge.at(t)
		if ok {
			f.gauge.tare(force, f.contact, dt)
		}
		f.load, f.stated, gauged = max(force-o.air(f), 0), 0, gauged && ok
		pressed += f.load
		if haveEfforts {
			push = push.Add(f.force)
		}
	}
	n := float64(len(o.feet))
	switch {
	case gauged:
		o.byGauges(o.gauges.learn(pressed/n, dt))
	case haveEfforts && o.efforts.learn(push.Dot(o.up)/n, dt) > 0:
		for i := range o.feet {
			o.feet[i].load = max(o.feet[i].force.Dot(o.up), 0) / o.efforts.share
		}
	default:
		o.byHeights()
	}
	return push
}

// air returns a foot's reading when it bears nothing. Until a foot has been
// lifted that is unknown, and all are taken to bear weight.
func (o *Odometer) air(f *foot) float64 {
	if !o.stepped {
		return 0
	}
	if stated := o.legs.ContactForce; stated > 0 && f.gauge.air >= stated {
		return stated / 2 // this one has yet to be lifted
	}
	return f.gauge.air
}

func (o *Odometer) byGauges(share float64) {
	for i := 0; i < len(o.feet) && share > 0; i++ {
		f := &o.feet[i]
		if f.load /= share; o.legs.ContactForce > 0 && o.stepped {
			f.stated = (o.legs.ContactForce - o.air(f)) / share
		}
	}
}

// byHeights serves a robot that feels no force at all: on even ground, the
// lowest feet bear it.
func (o *Odometer) byHeights() {
	lowest, up := math.Inf(1), o.groundNormal()
	for i := range o.feet {
		lowest = min(lowest, o.feet[i].now.T.Dot(up))
	}
	for i := range o.feet {
		o.feet[i].load = 2 * max(1-(o.feet[i].now.T.Dot(up)-lowest)/(clearance*o.length), 0)
	}
}

// groundNormal returns the way in which the ground faces. A biped's soles lie flat
// on it, and any other robot is taken to hold its body along it.
func (o *Odometer) groundNormal() geom.Vec3 {
	if b, ok := o.style.(*biped); ok {
		f := &o.feet[b.primary]
		return f.now.R.Apply(f.normal)
	}
	return geom.Vec3{Z: 1}
}

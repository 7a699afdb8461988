package legs

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// staleForce is the age at which a foot's sensor is taken to have failed.
	staleForce = 200 * time.Millisecond
	// A sensor's reading in the air is its lowest. These are the seconds in which
	// that follows a lower reading, and a higher one.
	falling, rising = 0.02, 30
	// weighing is the seconds over which the feet together bear the robot's weight.
	weighing = 2
	// clearance is the height, in leg lengths, at which a foot is surely in the air.
	clearance = 0.02
)

// gauge is one foot's force sensor, in whatever units it has.
type gauge struct {
	recent [32]sample // a ring, so that joints may come later than forces
	count  int
	air    float64
}

type sample struct {
	time  sensor.Time
	force float64
}

// Press takes a reading of a foot's sensor.
func (o *Odometer) Press(r sensor.FootForce) {
	force := r.Force.Norm() // its axes may point any way
	if r.Foot < 0 || r.Foot >= len(o.feet) || !(force < math.Inf(1)) {
		return
	}
	g := &o.feet[r.Foot].gauge
	if g.count == 0 {
		g.air = force
	} else if dt := r.Time.Sub(g.recent[(g.count-1)%len(g.recent)].time).Seconds(); force < g.air {
		g.air = follow(g.air, force, dt/falling)
	} else {
		g.air = follow(g.air, force, dt/rising)
	}
	g.recent[g.count%len(g.recent)] = sample{r.Time, force}
	g.count++
}

// at returns the last reading before a time. One with the same stamp is passed
// over, since it may or may not have come yet.
func (g *gauge) at(t sensor.Time) (force float64, ok bool) {
	var s sample
	for back := 1; back <= min(g.count, len(g.recent)); back++ {
		if s = g.recent[(g.count-back)%len(g.recent)]; s.time < t {
			break
		}
	}
	return s.force, g.count > 0 && t.Sub(s.time).Abs() <= staleForce
}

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
		f.load, gauged = max(force-o.air(f), 0), gauged && ok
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
	if stated := o.legs.ContactForce; stated > 0 {
		return min(f.gauge.air, 0.75*stated)
	}
	return f.gauge.air
}

func (o *Odometer) byGauges(share float64) {
	for i := range o.feet {
		f, unit := &o.feet[i], share
		if stated := o.legs.ContactForce; stated > 0 && o.stepped {
			unit = (stated - o.air(f)) / firm
		}
		if unit > 0 {
			f.load /= unit
		}
	}
}

// byHeights serves a robot that feels no force at all: on even ground, the
// lowest feet bear it.
func (o *Odometer) byHeights() {
	lowest := math.Inf(1)
	for i := range o.feet {
		lowest = min(lowest, o.feet[i].now.T.Z)
	}
	for i := range o.feet {
		o.feet[i].load = 2 * max(1-(o.feet[i].now.T.Z-lowest)/(clearance*o.length), 0)
	}
}

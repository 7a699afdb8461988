package legs

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// staleForce is the age at which a foot's sensor is taken to have failed.
	staleForce = 200 * time.Millisecond
	// ringing is the time over which its readings are averaged, since a foot that strikes rings.
	ringing = 20 * time.Millisecond
	// A sensor's reading in the air is its lowest. These are the seconds in which
	// that follows a lower reading, and a higher one of a foot that is not in contact.
	falling, rising = 0.02, 30
)

// gauge is one foot's force sensor, in whatever units it has.
type gauge struct {
	recent [128]sample // a ring, so that joints may come later than forces
	count  int
	air    float64
	tared  bool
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
	g.recent[g.count%len(g.recent)] = sample{r.Time, force}
	g.count++
}

// at returns the mean force just before a time. Each reading lasts until the
// next, so the mean does not leap when a stamp is a little earlier or later.
func (g *gauge) at(t sensor.Time) (force float64, ok bool) {
	from, until := t.Add(-ringing), t
	var s sample
	for back := 1; back <= min(g.count, len(g.recent)) && until > from; back++ {
		if s = g.recent[(g.count-back)%len(g.recent)]; s.time < until {
			force += s.force * float64(until-max(s.time, from))
			until = max(s.time, from)
		}
	}
	force += s.force * float64(until-from) // the oldest stands in for what has left the ring
	return force / float64(ringing), g.count > 0 && t.Sub(s.time).Abs() <= staleForce
}

// tare learns what the sensor reads when its foot bears nothing.
func (g *gauge) tare(force float64, contact bool, dt float64) {
	switch {
	case !g.tared:
		g.air, g.tared = force, true
	case force < g.air:
		g.air = follow(g.air, force, dt/falling)
	case !contact:
		g.air = follow(g.air, force, dt/rising)
	}
}

package safety

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	driftSlot = 250 * time.Millisecond
	// secondSlots make a second. The window is three: the last second is
	// compared with the one that ended two seconds before it did.
	secondSlots = int(time.Second / driftSlot)
	// scaleDoubt is the share of a distance by which odometry may be off in a
	// way that adds up, as from a wrong wheel size.
	scaleDoubt = 0.05
)

// drift measures how fast the position's uncertainty grows. That rises between
// corrections and falls at each, so it compares the least values of two spans.
type drift struct {
	slots  [3 * secondSlots]doubt // the least of each, oldest first
	filled int
	opened sensor.Time // when the last slot was
	gained float64
}

// doubt is how unsure the pose is at one place, in standard deviations.
type doubt struct {
	at                geom.Vec2
	position, heading float64
}

func (d *drift) watch(c Conditions) {
	now := doubt{
		at:       c.WorldFromBody.T.XY(),
		position: math.Sqrt(max(0, c.Covariance[0][0]+c.Covariance[1][1])),
		heading:  math.Sqrt(max(0, c.Covariance[5][5])),
	}
	last := &d.slots[len(d.slots)-1]
	if d.filled == 0 || c.Time.Sub(d.opened).Abs() >= driftSlot {
		copy(d.slots[:], d.slots[1:])
		*last, d.opened, d.filled = now, c.Time, min(d.filled+1, len(d.slots))
	} else if !(now.position >= last.position) {
		*last = now
	}
	if d.filled < len(d.slots) {
		return
	}
	before, after := least(d.slots[:secondSlots]), least(d.slots[2*secondSlots:])
	// An old error of heading or scale adds to the deviation with each metre,
	// and is no news. New errors are independent, and add to the variance.
	expected := before.position + (before.heading+scaleDoubt)*after.at.Sub(before.at).Norm()
	d.gained = math.Sqrt(max(0, after.position*after.position-expected*expected))
}

func least(doubts []doubt) doubt {
	best := doubts[0]
	for _, d := range doubts {
		if !(d.position >= best.position) {
			best = d
		}
	}
	return best
}

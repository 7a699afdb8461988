package capture

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// offset tells how far another clock is ahead of this computer's, from the times
// that messages bear and those at which they arrive. Delays only ever add, so the
// promptest message is nearest the truth. It is forgotten after a spell or two, as
// clocks drift; but spells pass only while messages come, and so outlast an outage.
type offset struct {
	known     bool
	promptest [2]time.Duration // of this spell, and of the last
	spell     time.Duration
	latest    time.Duration
}

// observe takes a message's time on the other clock, and its arrival on this one.
func (o *offset) observe(theirs, ours time.Duration) {
	const spell, longestPause = 3 * time.Second, 200 * time.Millisecond
	lead := theirs - ours
	o.spell += min(ours-o.latest, longestPause)
	switch {
	case !o.known:
		o.spell, o.promptest = 0, [2]time.Duration{lead, lead}
	case o.spell > spell:
		o.spell, o.promptest = 0, [2]time.Duration{lead, o.promptest[0]}
	default:
		o.promptest[0] = max(o.promptest[0], lead)
	}
	o.known, o.latest = true, ours
}

func (o *offset) lead() time.Duration { return max(o.promptest[0], o.promptest[1]) }

// robotClock puts this computer's moments on the clock of a base's readings.
// Without any, it starts at the wall's time, and never jumps.
type robotClock struct {
	origin  time.Time
	prompt  bool // the base has a sensor that reports at once, unlike a LIDAR
	sighted bool // it has one that does not
	offset  offset
	last    sensor.Time
}

func newRobotClock(base sensor.Suite, now time.Time) *robotClock {
	return &robotClock{origin: now, prompt: base.IMU != nil || base.FeelsMotion(), sighted: base.Ranges()}
}

// own returns a moment on this computer's clock.
func (c *robotClock) own(t time.Time) time.Duration {
	return time.Duration(c.origin.UnixNano()) + t.Sub(c.origin)
}

func (c *robotClock) hear(r sensor.Reading, arrived time.Time) {
	if _, loose := r.(sensor.Battery); !loose {
		c.offset.observe(time.Duration(r.Stamp()), c.own(arrived))
	}
}

// stamp fails until the base has been heard, and for a moment that would not come
// after the last.
func (c *robotClock) stamp(t time.Time) (sensor.Time, bool) {
	const slowestSight = time.Second
	if !c.offset.known && (c.prompt || c.sighted) {
		return 0, false
	}
	lead := c.offset.lead()
	if !c.prompt && lead < 0 && lead > -slowestSight {
		lead = 0 // more likely the time that a sweep takes than another clock
	}
	stamp := sensor.Time(c.own(t) + lead)
	if stamp <= c.last {
		return 0, false
	}
	c.last = stamp
	return stamp, true
}

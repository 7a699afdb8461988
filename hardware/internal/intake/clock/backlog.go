package clock

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// mostAge is how far a link may fall behind before what it brings is stale.
	mostAge = 500 * time.Millisecond
	// A simulator makes up a little time after a pause. Only a queue makes up more.
	mostMadeUp = 350 * time.Millisecond
	// calm is how long stamps must keep their pace to show that no queue is draining.
	calm = 150 * time.Millisecond
)

// backlog keeps stale messages from a live link out.
//
// After a silence, the first message is equally late whether the link stalled or
// a simulator paused. The next ones tell: a queue drains faster than time passes.
// So they are held until the stamps have either raced or kept their pace.
type backlog[M any] struct {
	// realTime is set when the robot's clock is in step with the receiver's. Such
	// a clock never pauses, so any lateness is a backlog, however slowly it grew.
	realTime       bool
	known          bool
	lead, lastLead time.Duration // of the stamps over their arrival: the best, and the latest

	late         bool
	before       mark // the newest message from before the silence
	madeUp, peak time.Duration
	calm         time.Duration
	held         []Timed[M]
}

// seed starts from what was heard before the timeline began, or a stall in its first
// moments would be taken for the link's usual delay.
func (b *backlog[M]) seed(lead time.Duration, realTime bool) {
	b.realTime, b.known, b.lead, b.lastLead = realTime, true, lead, lead
}

func (b *backlog[M]) reset() {
	b.release(nil, 1<<63-1)
	b.known, b.late = false, false
}

// screen appends the messages that are fresh to out. The present has not yet
// observed m.
func (b *backlog[M]) screen(out []Timed[M], m Timed[M], at sensor.Time, p *present) []Timed[M] {
	now := mark{max(m.Time, p.newest.t), at}
	oldest := now.t.Add(-time.Duration(float64(mostLag) * p.fastest()))
	b.held = append(b.held, m)
	switch {
	case b.realTime:
		if b.realAge(now) > mostAge {
			oldest = now.t + 1
		}
		return b.release(out, oldest)
	case !b.known:
		b.known = true
		return b.release(out, oldest)
	case !b.late && age(p.newest, now, p) <= mostAge:
		return b.release(out, oldest)
	case !b.late:
		b.late, b.before = true, p.newest
		b.madeUp, b.peak, b.calm = 0, 0, 0
		return out
	}
	if m.Time > p.newest.t {
		b.watch(p.newest, now, p.fastest())
	}
	switch {
	case age(b.before, now, p) <= mostAge:
		b.late = false
		return b.release(out, max(oldest, b.before.carried(at, p.pace).Add(-time.Duration(float64(mostAge)*p.fastest()))))
	case b.calm >= calm:
		b.late = false
		return b.release(out, oldest)
	case b.madeUp > mostMadeUp && b.calm == 0, len(b.held) == mostHeld:
		return b.release(out, now.t+1)
	}
	return out
}

// age returns how much later than the first message the second is. It is in the
// receiver's seconds, or in the robot's when those are the longer.
func age(first, second mark, p *present) time.Duration {
	return time.Duration(float64(first.carried(second.at, p.pace).Sub(second.t)) / p.fastest())
}

func (b *backlog[M]) realAge(now mark) time.Duration {
	const forget = time.Microsecond // a message: enough to follow the drift of a crystal
	lead := now.t.Sub(now.at)
	if !b.known {
		b.known, b.lead, b.lastLead = true, lead, lead
	}
	b.lead, b.lastLead = max(b.lead-forget, min(lead, b.lastLead)), lead
	return b.lead - lead
}

// watch measures how much time the stamps make up from one message to the next.
func (b *backlog[M]) watch(from, to mark, pace float64) {
	const jitter = 20 * time.Millisecond
	waited := to.at.Sub(from.at)
	b.madeUp = max(0, b.madeUp+time.Duration(float64(to.t.Sub(from.t))/pace)-waited)
	switch {
	case b.madeUp > b.peak+jitter:
		b.peak, b.calm = b.madeUp, 0
	case waited > mostAge && to.t.Sub(from.t) < waited/2:
		b.peak, b.calm = b.madeUp, 0 // another silence, which shows nothing
	default:
		b.calm += min(waited, calm/3)
	}
}

// release appends the held messages to out, but drops those from before oldest.
func (b *backlog[M]) release(out []Timed[M], oldest sensor.Time) []Timed[M] {
	for _, m := range b.held {
		if m.Time < oldest {
			m.stream.Stale.Add(m.stream.Heard)
		} else {
			out = append(out, m)
		}
	}
	clear(b.held)
	b.held = b.held[:0]
	return out
}

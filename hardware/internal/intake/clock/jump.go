package clock

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// leastJump is just under the 128 ms from which ntpd steps a clock.
	leastJump = 100 * time.Millisecond
	// A break in the stamps is a jump once so many messages, over so long, have
	// carried on from it. Until then they may be strays.
	witnesses = 3
	hearing   = 100 * time.Millisecond
	mostHeld  = 4096
)

// suspect is a message whose stamp has yet to be believed.
type suspect[M any] struct {
	stamp, at sensor.Time
	expected  sensor.Time // the time that its arrival suggests
	message   M
}

// follow accepts a message on its topic's clock or on another known one, or else
// holds it in doubt.
func (tl *Timeline[M]) follow(s *Stream, m suspect[M]) {
	if len(tl.clocks) == 0 {
		tl.clocks = []*robotClock{{}}
		tl.present.seed(m.stamp, m.at, 1)
		s.clock, m.expected = tl.clocks[0], m.stamp
	}
	if c := tl.clockFor(s, m); c != nil {
		tl.dismiss(s)
		s.change(c, m.at)
		tl.accept(s, m)
		return
	}
	if held := tl.doubts[s]; len(held) > 0 {
		last := held[len(held)-1]
		if m.stamp == last.stamp && !s.source.Parts { // which is of no use, whatever becomes of the first
			s.Disordered.Add(s.Heard)
			return
		}
		if step := m.stamp.Sub(last.stamp); step < 0 && !s.source.Parts || step.Abs() > m.at.Sub(last.at)+time.Second {
			tl.dismiss(s)
		}
	}
	held := append(tl.doubts[s], m)
	tl.doubts[s] = held
	switch {
	case len(held) >= witnesses && m.stamp > held[0].stamp && m.at.Sub(held[0].at) >= hearing:
		tl.bridge(s)
	case len(held) == mostHeld:
		tl.dismiss(s)
	}
}

// clockFor returns the clock that explains a stamp, or nil if none does.
func (tl *Timeline[M]) clockFor(s *Stream, m suspect[M]) *robotClock {
	miss := func(c *robotClock) time.Duration { return m.stamp.Add(c.shift).Sub(m.expected) }
	best := s.clock
	if best != nil && tl.breaks(s, m) {
		best = nil
	}
	broken := best == nil
	for _, c := range tl.clocks {
		fits := miss(c).Abs() < 2*leastJump+s.Period/2
		if s.Count == 0 {
			fits = tl.sameClock(miss(c))
		}
		// A slow topic can step over a short jump, and a run of strays can be
		// taken for one. Neither looks like a break.
		fresh := c.bridged && c.since.Sub(s.lastAt) > -mostLag
		lately := c == s.former && m.at.Sub(s.changedAt) < 5*time.Second &&
			m.stamp.Add(s.clock.shift).Sub(s.Last) > s.Period+leastJump/2
		if fits && (broken || fresh && c != s.former || lately) && (best == nil || miss(c).Abs() < miss(best).Abs()) {
			best = c
		}
	}
	return best
}

// breaks reports whether a stamp cannot be true on its topic's present clock.
func (tl *Timeline[M]) breaks(s *Stream, m suspect[M]) bool {
	t := m.stamp.Add(s.clock.shift)
	early := t.Sub(tl.present.latestPossible(m.at)) > inStep
	if s.Count == 0 {
		return early || tl.Jumps.Count > 0 && !tl.sameClock(t.Sub(m.expected))
	}
	// Measured from the stamp before the last, since that one may be the stray.
	return t.Sub(s.prior) < -leastJump || early && t.Sub(s.Last) > leastJump+s.Period
}

// bridge starts a clock on which a topic's doubted messages carry on from its
// earlier ones, and lets every topic that made the same jump follow.
func (tl *Timeline[M]) bridge(s *Stream) {
	first := tl.doubts[s][0]
	t := first.expected
	if s.Count > 0 && s.Period > 0 {
		t = s.Last.Add(max(t.Sub(s.Last).Round(s.Period), s.Period))
	}
	shift := t.Sub(first.stamp)
	c := &robotClock{foreign: true}
	if s.Count == 0 {
		s.Offset, s.Corrected = -shift, true
	} else {
		var before robotClock
		if s.clock != nil {
			before = *s.clock
		}
		c = &robotClock{foreign: before.foreign, bridged: true, since: first.at}
		tl.Jump = before.shift - shift
		tl.Jumps.Add(s.Heard)
	}
	c = tl.clockNear(shift, c)
	for _, other := range tl.streams {
		if held := tl.doubts[other]; other == s || len(held) > 0 && tl.clockFor(other, held[0]) == c {
			delete(tl.doubts, other)
			other.change(c, first.at)
			for _, m := range held {
				tl.accept(other, m)
			}
		}
	}
}

// dismiss drops the messages that a topic has in doubt.
func (tl *Timeline[M]) dismiss(s *Stream) {
	for range tl.doubts[s] {
		s.Disordered.Add(s.Heard)
	}
	delete(tl.doubts, s)
}

func (s *Stream) change(c *robotClock, at sensor.Time) {
	if c != s.clock {
		s.clock, s.former, s.changedAt = c, s.clock, at
	}
}

// Package clock puts the stamps of a robot's topics on one continuous timeline.
//
// Stamps are trusted, and pass unchanged, for as long as they can be true. The
// time at which each message was received only serves to tell a jump from a gap,
// one clock from another, and a stalled link from a paused simulator.
package clock

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Timed is a message with its time on the timeline.
type Timed[M any] struct {
	Time    sensor.Time
	Message M
	stream  *Stream
}

// Tally counts one kind of event.
type Tally struct {
	Count int
	Last  sensor.Time // when the latest was received
}

// Add counts an event.
func (t *Tally) Add(received sensor.Time) { t.Count, t.Last = t.Count+1, received }

// Timeline orders and screens messages, whose content it never looks at.
type Timeline[M any] struct {
	Jumps Tally
	Jump  time.Duration // the latest, forward if positive

	live    bool
	streams []*Stream
	doubts  map[*Stream][]suspect[M]
	clocks  []*robotClock
	arrival arrival
	present present
	backlog backlog[M]
	out     []Timed[M]
}

// New starts a timeline for topics that have been listened to for a while, and
// returns a stream for each. They come in order of trust: where their clocks
// differ and none agrees with the receiver's, that of the first is kept. Only
// on a live timeline can a message be stale.
func New[M any](live bool, sources []*Source) (*Timeline[M], []*Stream) {
	tl := &Timeline[M]{live: live, doubts: map[*Stream][]suspect[M]{}}
	for _, source := range sources {
		tl.streams = append(tl.streams, &Stream{source: *source, Period: source.period()})
	}
	tl.align()
	return tl, tl.streams
}

// Admit takes one message, and returns those that are now fit for use: mostly
// just that one. The result is valid until the next call.
func (tl *Timeline[M]) Admit(s *Stream, stamp, received sensor.Time, m M) []Timed[M] {
	clear(tl.out)
	tl.out = tl.out[:0]
	at := tl.arrival.steady(received, tl.live)
	s.Heard = received
	if tl.unstamped(s, stamp, at) {
		s.Unstamped.Add(received)
		if t, ok := tl.byArrival(s, at); ok && s.advance(t, at) {
			tl.pass(s, t, at, m)
		}
	} else {
		tl.follow(s, suspect[M]{stamp: stamp, at: at, expected: tl.present.project(at).Add(-s.lag), message: m})
	}
	for _, timed := range tl.out {
		timed.stream.Passed = received
	}
	return tl.out
}

// Near returns a time for a message whose exact moment does not matter, and
// whose stamp must not disturb the others.
func (tl *Timeline[M]) Near(stamp, received sensor.Time) sensor.Time {
	now := tl.present.project(tl.arrival.steady(received, tl.live))
	if stamp != 0 && (len(tl.clocks) == 0 || stamp.Sub(now).Abs() < time.Second) {
		return stamp
	}
	return now
}

// Pace returns how many seconds pass on the robot in one of the receiver's.
func (tl *Timeline[M]) Pace() float64 { return tl.present.pace }

// Reconnected tells a live timeline that its link is new, and so has no backlog.
func (tl *Timeline[M]) Reconnected() {
	tl.backlog.reset()
}

// accept passes on a message whose stamp is believed.
func (tl *Timeline[M]) accept(s *Stream, m suspect[M]) {
	t := m.stamp.Add(s.clock.shift)
	if !s.advance(t, m.at) {
		return
	}
	s.lag += (min(max(tl.present.project(m.at).Sub(t), 0), mostLag) - s.lag) / 8
	s.lead, s.stamped = t.Sub(m.at), true
	tl.present.discipline(s.clock, t, m.at)
	tl.pass(s, t, m.at, m.message)
	tl.present.observe(t, m.at)
}

func (tl *Timeline[M]) pass(s *Stream, t, at sensor.Time, m M) {
	timed := Timed[M]{Time: t, Message: m, stream: s}
	if tl.live && (tl.present.started || tl.backlog.realTime) {
		tl.out = tl.backlog.screen(tl.out, timed, at, &tl.present)
	} else {
		tl.out = append(tl.out, timed)
	}
}

// unstamped reports whether a stamp says nothing. Zero is a true stamp only at
// the very start of a simulator's clock.
func (tl *Timeline[M]) unstamped(s *Stream, stamp, at sensor.Time) bool {
	if stamp != 0 {
		return s.source.frozen() && stamp == s.source.samples[0].stamp
	}
	startsAtZero := s.Count == 0 && s.clock != nil && s.clock.shift == 0 &&
		tl.present.project(at) < sensor.Time(100*time.Millisecond)
	return !startsAtZero
}

// byArrival dates a message by when it came, on the clock that the others use.
func (tl *Timeline[M]) byArrival(s *Stream, at sensor.Time) (sensor.Time, bool) {
	now := tl.present.project(at)
	switch {
	case s.stamped && at.Sub(s.lastAt) < time.Second && s.Unstamped.Count < s.Count/2:
		return at.Add(s.lead), true
	case now.Sub(at).Abs() < inStep:
		return at, true
	}
	return now, now > 0
}

package clock

import (
	"time"

	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// robotClock is one of the robot's clocks, between two of its jumps. Topics
// that share one keep their exact timing against each other.
type robotClock struct {
	shift   time.Duration // added to its stamps
	foreign bool          // it is not the clock that the timeline started on
	bridged bool          // it began with a jump
	since   sensor.Time   // when that was
	tunedAt sensor.Time
}

// align finds the clock of every topic that was heard beside the reference.
func (tl *Timeline[M]) align() {
	tl.present.pace = 1
	reference := tl.reference()
	if reference == nil {
		return
	}
	lead, at := reference.source.lead(tl.live)
	home := &robotClock{}
	if reference.source.Counter {
		home.shift = -lead
	}
	reference.clock, tl.clocks = home, []*robotClock{home}
	lead += home.shift
	pace, realTime := reference.source.pace()
	if realTime = realTime && tl.live && lead.Abs() < inStep; realTime {
		pace = 1
	}
	tl.present.seed(at.Add(lead), at, pace)
	tl.backlog.seed(lead, realTime)
	for _, s := range tl.streams {
		if s == reference || !s.source.usable() {
			continue
		}
		offset, ok := s.source.aheadOf(&reference.source)
		if !ok {
			continue
		}
		s.Offset = offset - home.shift
		if s.clock = home; s.source.Counter || home.shift != 0 || !tl.sameClock(s.Offset) {
			s.clock, s.Corrected = tl.clockNear(-s.Offset, &robotClock{foreign: true}), true
		}
	}
}

// reference returns the topic whose clock becomes the timeline.
func (tl *Timeline[M]) reference() *Stream {
	var best *Stream
	bestRank := 0
	for _, s := range tl.streams {
		if !s.source.usable() {
			continue
		}
		rank := 2
		if lead, _ := s.source.lead(tl.live); s.source.Counter {
			rank = 1
		} else if lead.Abs() < inStep {
			rank = 3
		}
		if rank > bestRank {
			best, bestRank = s, rank
		}
	}
	return best
}

// sameClock reports whether stamps that are so far ahead of the timeline are to
// be taken at their word. On a live link, some seconds behind may just as well be
// a slow pipeline, and correcting that would pass old data off as new.
func (tl *Timeline[M]) sameClock(ahead time.Duration) bool {
	if tl.live {
		return ahead < inStep && ahead > -10*time.Second
	}
	return ahead < inStep && ahead > -mostLag
}

// clockNear returns the known clock that has about the given shift. If there is
// none, it gives that shift to the spare one.
func (tl *Timeline[M]) clockNear(shift time.Duration, spare *robotClock) *robotClock {
	const mostClocks, alike = 16, 250 * time.Millisecond
	for _, c := range tl.clocks {
		if c.foreign && !spare.bridged && (c.shift-shift).Abs() < alike {
			return c
		}
	}
	spare.shift = shift
	tl.clocks = series.Push(tl.clocks, spare, mostClocks)
	return spare
}

// discipline keeps a foreign clock from drifting away. It nudges the clock
// towards the timeline a little faster than two crystals can part.
func (p *present) discipline(c *robotClock, t, at sensor.Time) {
	const slew = 5000 // one part in so many
	if !c.foreign {
		p.homeLead, p.homeAt = t.Sub(at), at
		return
	}
	nudge := min(max(at.Sub(c.tunedAt), 0), time.Second) / slew
	if c.tunedAt = at; at.Sub(p.homeAt).Abs() < time.Second {
		c.shift -= min(max(t.Sub(at)-p.homeLead, -nudge), nudge)
	}
}

package clock

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Stream is one topic's place on a timeline, and the record of its faults.
type Stream struct {
	Count       int         // of the messages that were in order
	First, Last sensor.Time // their span on the timeline
	Heard       sensor.Time // when the latest message was received
	Passed      sensor.Time // when the latest that was fit for use was
	Period      time.Duration

	Gaps       Tally
	LongestGap time.Duration
	Disordered Tally // stamps that repeated, ran backwards, or were wild
	Stale      Tally
	Unstamped  Tally

	// Offset is how far its clock was found to be ahead of the timeline, and
	// Corrected tells whether that was too far to leave.
	Offset    time.Duration
	Corrected bool

	source        Source
	clock, former *robotClock // clock is nil until it is known
	changedAt     sensor.Time // when former was left
	prior         sensor.Time // the time before Last
	lastAt        sensor.Time
	stamped       bool
	lead          time.Duration // of its latest stamp over its arrival
	lag           time.Duration // how far it usually is behind the newest topic
}

// advance records a message, unless it is out of order.
func (s *Stream) advance(t, at sensor.Time) bool {
	step := t.Sub(s.Last)
	switch {
	case s.Count == 0:
		s.First, s.Last = t, t
	case step <= 0 && s.source.Parts && step > -leastJump:
		return true
	case step <= 0:
		s.Disordered.Add(s.Heard)
		return false
	case s.Period == 0:
		s.Period = step
	default:
		if step > max(3*s.Period+s.Period/2, 100*time.Millisecond) {
			s.Gaps.Add(s.Heard)
			s.LongestGap = max(s.LongestGap, step)
		}
		s.Period += (min(step, 3*s.Period) - s.Period) / 16
	}
	s.Count++
	s.prior, s.Last, s.lastAt = s.Last, t, at
	return true
}

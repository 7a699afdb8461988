package clock

import (
	"cmp"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	mostSamples   = 64
	sampleSpacing = 50 * time.Millisecond
	// inStep is how closely a clock follows the receiver's if it is the same one.
	inStep = 500 * time.Millisecond
	// mostLag is the longest that a sensor may take to publish.
	mostLag = time.Second
)

// Source is what has been heard of one topic before the timeline starts.
type Source struct {
	// Parts is set when several messages may describe one moment.
	Parts bool
	// Counter is set when the stamps count from the moment of switching on.
	Counter bool

	heard   int
	first   sample
	latest  sample
	samples []sample
	steps   []time.Duration
}

type sample struct{ stamp, received sensor.Time }

func (s sample) lead() time.Duration { return s.stamp.Sub(s.received) }

// Hear notes one message. A live timeline carries on from the latest ones,
// and a recording starts again from its first.
func (s *Source) Hear(stamp, received sensor.Time, live bool) {
	now := sample{stamp, received}
	if s.heard++; s.heard == 1 {
		s.first = now
	} else if step := stamp.Sub(s.latest.stamp); step > 0 && len(s.steps) < mostSamples {
		s.steps = append(s.steps, step)
	}
	s.latest = now
	n := len(s.samples)
	if stamp == 0 || n == mostSamples && !live {
		return
	}
	if n > 0 && max(stamp.Sub(s.samples[n-1].stamp).Abs(), received.Sub(s.samples[n-1].received)) < sampleSpacing {
		return
	}
	s.samples = series.Push(s.samples, now, mostSamples)
}

// Heard reports whether any message has come.
func (s *Source) Heard() bool { return s.heard > 0 }

// Known reports whether enough have come to judge the topic's clock.
func (s *Source) Known() bool {
	return s.heard >= 3 && (s.latest.received.Sub(s.first.received) >= time.Second || len(s.samples) == mostSamples)
}

// frozen reports whether every message has had the same stamp.
func (s *Source) frozen() bool { return len(s.samples) >= 3 && len(s.steps) == 0 }

func (s *Source) usable() bool { return len(s.samples) > 0 && !s.frozen() }

func (s *Source) period() time.Duration { return series.Median(s.steps) }

// lead returns how far the stamps are ahead of the receiver's clock, at the end
// of the samples from which the timeline starts.
func (s *Source) lead(live bool) (lead time.Duration, at sensor.Time) {
	const few = 5
	samples := s.samples[:min(few, len(s.samples))]
	if live {
		samples = s.samples[max(0, len(s.samples)-few):]
	}
	middle := slices.SortedFunc(slices.Values(samples), func(a, b sample) int { return cmp.Compare(a.lead(), b.lead()) })[len(samples)/2]
	return middle.lead(), middle.received
}

// pace returns the speed of the stamps against the receiver's clock, and whether
// they may be keeping time with it. One second of uneven arrivals can put the speed
// far out, so a clock is slow or fast only if every stride says so. A counter gets no
// such benefit, since nothing else tells a robot's from a simulator's.
func (s *Source) pace() (usual float64, realTime bool) {
	const stride = 4 // evens out the jitter of single arrivals
	const tolerance = 0.05
	var paces []float64
	for i := stride; i < len(s.samples); i++ {
		a, b := s.samples[i-stride], s.samples[i]
		if b.received > a.received && b.stamp > a.stamp {
			paces = append(paces, float64(b.stamp-a.stamp)/float64(b.received-a.received))
		}
	}
	usual = cmp.Or(series.Median(paces), 1)
	if s.Counter || len(paces) == 0 {
		paces = []float64{usual}
	}
	return usual, slices.Min(paces) < 1+tolerance && slices.Max(paces) > 1-tolerance
}

// aheadOf compares the stamps of messages that were received together, which
// holds whatever the speed of the robot's clock.
func (s *Source) aheadOf(other *Source) (time.Duration, bool) {
	var offsets []time.Duration
	for _, own := range s.samples {
		i, _ := slices.BinarySearchFunc(other.samples, own.received, func(s sample, t sensor.Time) int { return cmp.Compare(s.received, t) })
		if i > 0 && i < len(other.samples) {
			offsets = append(offsets, own.lead()-other.samples[i].lead())
		}
	}
	return series.Median(offsets), len(offsets) > 0
}

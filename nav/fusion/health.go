package fusion

import (
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Health is how a source stands with the filter.
type Health string

// The states of health.
const (
	Sound   Health = "ok"
	Doubted Health = "doubted" // it disagrees with the rest, and counts for less
	Lost    Health = "lost"    // it is heard, but cannot tell the motion
	Silent  Health = "silent"
)

const (
	// unmeasured is the misfit of a report that has no motion.
	unmeasured = -1
	// A source is doubted while over this share of its last second was beyond the gate.
	doubtShare = 0.25
	// longestLapse is how long a source may say nothing of use and stay sound.
	longestLapse = 700 * time.Millisecond
)

// record is how one source has lately fared.
type record struct {
	source          sensor.Source
	heard, measured sensor.Time
	refused         float64 // the recent share of time beyond the gate
}

func (s *state) recordOf(source sensor.Source) int {
	return slices.IndexFunc(s.records, func(r record) bool { return r.source == source })
}

func (s *state) judge(source sensor.Source, misfit float64) {
	i := s.recordOf(source)
	if i < 0 {
		i, s.records = len(s.records), append(s.records, record{source: source, heard: s.time, measured: s.time})
	}
	r := &s.records[i]
	keep := math.Exp(-s.time.Sub(r.heard).Seconds())
	r.heard, r.refused = s.time, keep*r.refused
	if misfit != unmeasured {
		r.measured = s.time
	}
	if misfit > 1 {
		r.refused += 1 - keep
	}
}

// Health tells how a source stands at the newest stamp. The zero source is the IMU.
func (f *Filter) Health(source sensor.Source) Health {
	s := &f.history.head
	i := s.recordOf(source)
	switch {
	case source == "" && s.imu.bridges(s.time):
		return Sound
	case i < 0 || s.time.Sub(s.records[i].heard) > 2*longestLapse:
		return Silent
	case s.records[i].heard.Sub(s.records[i].measured) > longestLapse:
		return Lost
	case s.records[i].refused > doubtShare:
		return Doubted
	}
	return Sound
}

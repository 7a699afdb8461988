package intake

import (
	"time"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	spellLength = 200 * time.Millisecond
	mostSpells  = 300
)

// history is the last minute of an IMU or of odometry, as means over short spells.
type history []spell

type spell struct {
	index int64 // counts spells since the epoch of the receiver's clock
	count float64
	turn  geom.Vec3
	force geom.Vec3 // of an IMU
	norm  float64   // of each force, which no turning averages away
	speed float64   // of odometry
}

// at returns the spell of a moment, and the weight of one more sample in its means.
func (h *history) at(t sensor.Time) (*spell, float64) {
	index := int64(t) / int64(spellLength)
	if n := len(*h); n == 0 || (*h)[n-1].index != index {
		*h = series.Push(*h, spell{index: index}, mostSpells)
	}
	s := &(*h)[len(*h)-1]
	s.count++
	return s, 1 / s.count
}

func toward(from, to geom.Vec3, share float64) geom.Vec3 { return from.Add(to.Sub(from).Scale(share)) }

func (h *history) felt(t sensor.Time, turn, force geom.Vec3) {
	s, share := h.at(t)
	s.turn, s.force = toward(s.turn, turn, share), toward(s.force, force, share)
	s.norm += (force.Norm() - s.norm) * share
}

func (h *history) drove(t sensor.Time, twist rosmsg.Twist) {
	s, share := h.at(t)
	s.turn = toward(s.turn, twist.Angular, share)
	s.speed += (twist.Linear.X - s.speed) * share
}

// lately returns the last two seconds.
func (h history) lately() history { return h[max(0, len(h)-int(2*time.Second/spellLength)):] }

// force returns the mean specific force.
func (h history) force() (mean geom.Vec3) {
	for i, s := range h {
		mean = toward(mean, s.force, 1/float64(i+1))
	}
	return mean
}

// gravity returns the usual strength of the force, and whether it keeps a
// direction as gravity does, and as shaking does not.
func (h history) gravity() (strength float64, steady bool) {
	var norms, means []float64
	for _, s := range h {
		norms, means = append(norms, s.norm), append(means, s.force.Norm())
	}
	strength = series.Median(means)
	return strength, strength > 0.8*series.Median(norms) && h.force().Norm() > 0.5*strength
}

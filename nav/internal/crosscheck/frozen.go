package crosscheck

import (
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// activity is how far a track says that the robot has gone and turned in an interval.
type activity struct {
	travel, turn float64
	known        bool
	// partial says that the scene has left some direction unmeasured, as a plain wall does. The travel is then 0.
	partial bool
}

// activity returns a track's motion over an interval. An IMU's bias is unknown, so its turn is the larger of
// the change in its rate and the turn beyond what any bias explains.
func (k *track) activity(from, to sensor.Time) (a activity) {
	const maxBias = 0.12 // rad/s
	to = min(to, k.newest.time.Add(-k.timeOffset-samplePeriod))
	middle := from.Add(to.Sub(from) / 2)
	first, began := k.step(from, middle)
	second, ended := k.step(middle, to)
	if !began || !ended || to <= from {
		return a
	}
	a.known, a.turn = true, first.rotation.Angle()+second.rotation.Angle()
	if k.Kind == IMU {
		a.turn = max(a.turn-maxBias*to.Sub(from).Seconds(), first.rotation.Inverse().Mul(second.rotation).Angle())
	} else if a.partial = first.partial || second.partial; !a.partial {
		a.travel = first.travel.Norm() + second.travel.Norm()
	}
	return a
}

// Moved reports whether any sensor but the named one has measured a motion in an
// interval. known is false if none has measured that time at all.
func (m *Monitor) Moved(except string, from, to sensor.Time) (moved, known bool) {
	const travel, turn = 0.01, 0.5 * geom.Degree
	from = max(from, to.Add(-2*time.Second))
	for _, k := range m.tracks {
		if _, faulty := m.findings[k]; k.Name != except && !faulty {
			a := k.activity(from, to)
			moved, known = moved || a.travel > travel || a.turn > turn, known || a.known
		}
	}
	return moved, known
}

// findFrozen seeks a sensor that shows no motion while the others do.
func (m *Monitor) findFrozen(now sensor.Time) {
	const (
		window, latency          = 1500 * time.Millisecond, 300 * time.Millisecond
		stillTravel, stillTurn   = 0.005, 0.2 * geom.Degree
		movingTravel, movingTurn = 0.1, 4 * geom.Degree
	)
	from, to := now.Add(-window-latency), now.Add(-latency)
	activities := make([]activity, len(m.tracks))
	for i, k := range m.tracks {
		activities[i] = k.activity(from, to)
	}
	for i, k := range m.tracks {
		own := activities[i]
		still := own.known && own.travel < stillTravel && own.turn < stillTurn
		if k.Kind == IMU {
			still = own.known && k.changed < from
		}
		// Wheels and legs can slip in place, so each has only half a vote against another sensor.
		var votes float64
		for j, other := range m.tracks {
			_, faulty := m.findings[other]
			moving := activities[j].turn > movingTurn+own.turn || activities[j].travel > movingTravel && k.Kind != IMU && !own.partial
			if j != i && !faulty && moving {
				if votes++; other.onGround() {
					votes -= 0.5
				}
			}
		}
		switch {
		case still && votes >= 1:
			m.findings[k] = Finding{Sensor: k.Sensor, Fault: Frozen, Turn: geom.NoRotation(), Scale: 1, Confirmed: now}
		case own.known && !still && m.findings[k].Fault == Frozen:
			delete(m.findings, k)
			k.cleared = now
		}
	}
}

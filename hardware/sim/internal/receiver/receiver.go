// Package receiver simulates a GNSS receiver with the faults of real ones: an error that wanders, a precise solution
// that comes and goes, jumps beside walls that it does not own up to, outages, and reports that arrive late.
package receiver

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	rtk, plain, cheap = "rtk", "plain", "cheap"
	latency           = 80 * time.Millisecond
)

// Kinds lists the receivers. The cheap one is a plain one that reports once a second, states no covariance,
// smooths its fixes, and stamps them when they arrive.
func Kinds() []string { return []string{rtk, plain, cheap} }

// solution is one way of solving for the position.
type solution struct {
	status sensor.FixStatus
	// The error is the sum of a slow and a fast Gauss-Markov process. Each has a deviation on a horizontal axis, in
	// metres, and a correlation time, in seconds.
	slow, slowTime, fast, fastTime float64
	stated                         float64 // the deviation, which is on the hopeful side
}

var (
	fixedSolution = solution{sensor.GBASFix, 0.012, 40, 0.01, 0.5, 0.012}
	floatSolution = solution{sensor.GBASFix, 0.35, 30, 0.05, 2, 0.25}
	plainSolution = solution{sensor.PlainFix, 1.4, 150, 0.4, 8, 1.2}
)

// Unit is one receiver.
type Unit struct {
	Antenna geom.Vec3 // on the body

	kind    string
	earth   geodesy.Frame
	heights geom.Raster
	draws   random.Stream

	solution   solution
	slow, fast geom.Vec3 // in deviations
	jump       geom.Vec3
	smoothed   geom.Vec3
	// These are when the next report is taken, and when the solution, the jump and the outage next change.
	next, regrade, jumpEnds, outageBegins, outageEnds sensor.Time

	pending *sensor.Fix
	arrival sensor.Time
}

// New returns a receiver for a robot on some heights, whose frame an anchor places. It fails for an unknown kind.
func New(kind string, antenna geom.Vec3, earth geodesy.Anchor, heights geom.Raster, draws random.Stream) (*Unit, bool) {
	if kind != rtk && kind != plain && kind != cheap {
		return nil, false
	}
	return &Unit{
		Antenna: antenna, kind: kind, earth: earth.Frame(), heights: heights, draws: draws,
		solution: plainSolution, slow: draws.Normal3(1), fast: draws.Normal3(1),
	}, true
}

// Step returns the report that has arrived by now, if any. The pose is in the frame of the heights.
func (u *Unit) Step(now sensor.Time, pose geom.Pose, hidden bool) (arrived []sensor.Reading) {
	if u.pending != nil && now >= u.arrival {
		arrived, u.pending = []sensor.Reading{*u.pending}, nil
	}
	if now >= u.next {
		u.pending, u.arrival = new(u.report(now, pose.Apply(u.Antenna), hidden)), now.Add(latency)
		if u.next = now.Add(u.period()); u.kind == cheap {
			u.pending.Time, u.pending.Variance = u.arrival, geom.Vec3{}
		}
	}
	return arrived
}

func (u *Unit) period() time.Duration {
	if u.kind == cheap {
		return time.Second
	}
	return 200 * time.Millisecond
}

func (u *Unit) after(now sensor.Time, least, most float64) sensor.Time {
	return now.Add(time.Duration(u.draws.Between(least, most) * float64(time.Second)))
}

func (u *Unit) report(now sensor.Time, antenna geom.Vec3, hidden bool) sensor.Fix {
	if now >= u.outageEnds {
		u.outageBegins = u.after(now, 60, 180)
		u.outageEnds = u.after(u.outageBegins, 3, 15)
	}
	miss := u.wander(now).Add(u.multipath(now, antenna))
	if u.kind == cheap {
		if u.smoothed == (geom.Vec3{}) {
			u.smoothed = miss
		}
		u.smoothed = u.smoothed.Add(miss.Sub(u.smoothed).Scale(0.6))
		miss = u.smoothed
	}
	if hidden || now >= u.outageBegins {
		return sensor.Fix{Time: now}
	}
	at, variance := u.earth.Position(antenna.Add(miss)), u.solution.stated*u.solution.stated
	return sensor.Fix{Time: now, Status: u.solution.status, Lat: at.Lat, Lon: at.Lon, Alt: at.Alt, Variance: geom.Vec3{X: variance, Y: variance, Z: 4 * variance}}
}

// wander advances the receiver's error, and returns it. Heights are twice as bad.
func (u *Unit) wander(now sensor.Time) geom.Vec3 {
	if u.kind == rtk && now >= u.regrade {
		if u.slow = u.draws.Normal3(1); u.solution == fixedSolution {
			u.solution, u.regrade = floatSolution, u.after(now, 4, 20)
		} else {
			u.solution, u.regrade = fixedSolution, u.after(now, 25, 70)
		}
	}
	advance := func(v *geom.Vec3, deviation, seconds float64) geom.Vec3 {
		kept := math.Exp(-u.period().Seconds() / seconds)
		*v = v.Scale(kept).Add(u.draws.Normal3(math.Sqrt(1 - kept*kept)))
		return v.Scale(deviation)
	}
	s := u.solution
	miss := advance(&u.slow, s.slow, s.slowTime).Add(advance(&u.fast, s.fast, s.fastTime))
	miss.Z *= 2
	return miss
}

// multipath returns the jump that a reflected signal causes. One begins about every ten seconds beside something
// that is taller than the antenna, and about every two minutes elsewhere.
func (u *Unit) multipath(now sensor.Time, antenna geom.Vec3) geom.Vec3 {
	if now < u.jumpEnds {
		return u.jump
	}
	every := 120.0
	if u.besideWall(antenna) {
		every = 10
	}
	if u.jump = (geom.Vec3{}); u.draws.Float64() < u.period().Seconds()/every {
		across := geom.Heading(u.draws.Angle()).Scale(u.draws.Between(1.5, 8))
		u.jump, u.jumpEnds = geom.Vec3{X: across.X, Y: across.Y, Z: u.draws.Between(-4, 4)}, u.after(now, 1, 7)
	}
	return u.jump
}

func (u *Unit) besideWall(antenna geom.Vec3) bool {
	const directions, reach = 12, 3
	for i := range directions * reach {
		at := antenna.XY().Add(geom.Heading(2 * math.Pi * float64(i) / directions).Scale(float64(1 + i/directions)))
		if float64(u.heights.At(u.heights.IndexOf(at))) > antenna.Z {
			return true
		}
	}
	return false
}

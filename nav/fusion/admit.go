package fusion

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// No working sensor reports more than these.
	maxRate     = 100  // rad/s
	maxForce    = 2000 // m/s²
	maxDistance = 1e4  // m, in one motion

	// leastDeviation is added to every motion's, in metres and radians, so
	// that a source which claims to be exact cannot make the covariance singular.
	leastDeviation = 1e-5

	// clockJump is how far a source's stamps must run back, or the IMU's leap
	// ahead, to be a jump of the clock or a corrupt stamp.
	clockJump = time.Second
)

// plausible is false for a sample that is not finite, too.
func plausible(r sensor.IMU) bool { return r.Gyro.Norm() <= maxRate && r.Accel.Norm() <= maxForce }

// own returns the filter's own copy of a report. It leaves out a motion that is
// unusable, and the report then still lays down an anchor.
func (h *history) own(r sensor.Odometry) *sensor.Odometry {
	own := take(&h.reports)
	*own = sensor.Odometry{Source: r.Source, Time: r.Time, Anchors: append(own.Anchors[:0], r.Anchors...)}
	if r.Motion != nil {
		motion := take(&h.motions)
		if *motion = *r.Motion; vet(motion, r.Time) {
			own.Motion = motion
		}
	}
	return own
}

// vet tidies a motion that ends at t, and reports whether it is usable.
func vet(m *sensor.Motion, t sensor.Time) bool {
	if m.Since >= t || !rigid(m.ThenFromNow) {
		return false
	}
	m.ThenFromNow.R = m.ThenFromNow.R.Unit()
	for i := range m.Covariance {
		m.Covariance[i][i] += leastDeviation * leastDeviation
		if sum := floats.Sum(m.Covariance[i][:]); math.IsNaN(sum) || math.IsInf(sum, 0) {
			return false
		}
	}
	_, ok := m.Covariance.Cholesky()
	return ok
}

func rigid(p geom.Pose) bool {
	length := math.Hypot(p.R.W, geom.Vec3{X: p.R.X, Y: p.R.Y, Z: p.R.Z}.Norm())
	return math.Abs(length-1) < 1e-3 && p.T.Norm() <= maxDistance
}

// verdict is what a stamp means for its reading.
type verdict int

const (
	inOrder verdict = iota
	outOfOrder
	clockWentBack
)

// stamps tells stragglers and corrupt stamps from jumps of the clock. A stamp
// that is far off is believed only when the very next reading bears it out.
type stamps struct {
	latest   []anchor // of each source; the IMU's has no name
	newest   sensor.Time
	stray    sensor.Time
	straying bool
}

// judge rules on a source's next stamp, which may lead all others by up to reach.
func (c *stamps) judge(source sensor.Source, t sensor.Time, reach time.Duration) verdict {
	i := slices.IndexFunc(c.latest, func(a anchor) bool { return a.source == source })
	ahead := len(c.latest) > 0 && t > c.newest.Add(reach)
	behind := i >= 0 && t < c.latest[i].time.Add(-clockJump)
	borneOut := c.straying && c.stray < t && t <= c.stray.Add(reach)
	c.stray, c.straying = t, (ahead || behind) && !borneOut

	switch {
	case c.straying:
		return outOfOrder
	case behind:
		c.latest, c.newest = append(c.latest[:0], anchor{source, t}), t
		return clockWentBack
	case i >= 0 && t <= c.latest[i].time:
		return outOfOrder
	case i >= 0:
		c.latest[i].time = t
	case len(c.latest) == 0:
		c.newest = t
		fallthrough
	default:
		c.latest = append(c.latest, anchor{source, t})
	}
	c.newest = max(c.newest, t)
	return inOrder
}

package lidar

import (
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Odometer turns a LIDAR's sweeps into motion. It is for one goroutine at a time.
type Odometer struct {
	cfg           Config
	bodyFromLidar geom.Pose

	reference *reference // nil before the first reading
	// mayMiss is whether the reference is worth keeping through a refusal.
	mayMiss bool

	// As of the latest sweep:
	time           sensor.Time
	anchorFromBody geom.Pose
	pending        []geom.Vec3 // the reading so far, in the body's frame

	// As of the latest reading:
	read           sensor.Time
	anchorFromRead geom.Pose
	pace           pace
}

// Sweep is a scan as if it had been taken all at one moment.
type Sweep struct {
	Time   sensor.Time
	Points []geom.Vec3 // in the LIDAR's frame
}

// NewOdometer returns an odometer for a LIDAR at a place on the body.
func NewOdometer(bodyFromLidar geom.Pose, cfg Config) (*Odometer, error) {
	return &Odometer{cfg: cfg, bodyFromLidar: bodyFromLidar}, cfg.validate()
}

// Track de-skews a scan. It also returns a report, unless the reading that the
// scan is part of is still too sparse.
func (o *Odometer) Track(scan sensor.Scan, guide Guide) (Sweep, *sensor.Odometry) {
	const longestGap, clockWentBack, retries = 5 * time.Second, -time.Second, 2
	moments := knots(scan)
	t := moments[len(moments)/2]
	if gap := t.Sub(o.time); o.reference == nil || gap > longestGap || gap < clockWentBack {
		*o = Odometer{cfg: o.cfg, bodyFromLidar: o.bodyFromLidar, time: t, anchorFromBody: geom.Identity()}
	}
	next := o.advance(scan, moments, guide, o.pace)
	switch {
	case o.reference != nil && t <= o.time:
		return next.sweep, nil
	case o.reference != nil && len(next.points) < o.cfg.LeastVoxels && t.Sub(o.read) < o.cfg.LongestReading:
		o.time, o.anchorFromBody, o.pending = t, next.anchorFromBody, next.points
		return next.sweep, nil
	}
	o.place(&next)
	// A sudden turn bends a sweep that only the old pace has straightened. Even a
	// poor fit then tells a better pace.
	for n := 0; n < retries && next.found.Misfit > strained && o.unguided(guide, t); n++ {
		again := o.advance(scan, moments, guide, o.paceTo(next.found.TargetFromSource, t))
		if o.place(&again); !(again.found.Misfit < next.found.Misfit) {
			break
		}
		next = again
	}
	return next.sweep, o.measure(&next)
}

// unguided reports whether the guide has had no word since the latest sweep.
func (o *Odometer) unguided(guide Guide, t sensor.Time) bool {
	_, at, known := guide(t)
	return !known || at <= o.time
}

// paceTo is the pace from the latest reading to a pose.
func (o *Odometer) paceTo(anchorFromBody geom.Pose, t sensor.Time) pace {
	return paceOf(o.anchorFromRead.Inverse().Mul(anchorFromBody), t.Sub(o.read))
}

// measure reports on a reading that has been placed, and keeps the reference up to date.
func (o *Odometer) measure(r *reading) *sensor.Odometry {
	o.time, o.anchorFromBody = r.sweep.Time, r.anchorFromBody
	report := &sensor.Odometry{Source: sensor.Scanned, Time: o.time}
	accepted := o.reference != nil && r.found.Refusal == ""
	switch {
	case accepted:
		report.Motion = motionOf(r.found, o.reference.anchor)
		o.anchorFromBody, o.pace = r.found.TargetFromSource, o.paceTo(r.found.TargetFromSource, o.time)
		if o.reference.admit(o.time, r.surface, r.found) {
			o.anchorFromBody = geom.Identity()
		}
	case !o.mayMiss:
		o.reference, o.anchorFromBody, o.pace = newReference(o.time, r.surface), geom.Identity(), pace{}
	}
	o.mayMiss, report.Anchors = accepted, []sensor.Time{o.reference.anchor}
	o.pending, o.read, o.anchorFromRead = nil, o.time, o.anchorFromBody
	return report
}

// motionOf adds the errors that no number of points averages out: those of the
// de-skewing, and of the LIDAR's own calibration.
func motionOf(found Registration, since sensor.Time) *sensor.Motion {
	const shift, turn = 0.003, 0.03 * geom.Degree
	m := &sensor.Motion{Since: since, ThenFromNow: found.TargetFromSource, Covariance: found.Covariance}
	m.Weak, m.Partial = !found.firm, found.Free > 0
	for i := range 3 {
		m.Covariance[i][i] += shift * shift
		m.Covariance[3+i][3+i] += turn * turn
	}
	return m
}

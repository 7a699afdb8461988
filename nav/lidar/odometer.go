package lidar

import (
	"slices"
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
	const longestGap, clockWentBack = 5 * time.Second, -time.Second
	moments := knots(scan)
	t := moments[len(moments)/2]
	if gap := t.Sub(o.time); o.reference == nil || gap > longestGap || gap < clockWentBack {
		*o = Odometer{cfg: o.cfg, bodyFromLidar: o.bodyFromLidar, time: t, anchorFromBody: geom.Identity()}
	}
	path := o.pace.path(guide, append(moments, o.time))
	path, before := path[:len(moments)], path[len(moments)]
	sweep := Sweep{t, deskew(scan, moments, path, o.bodyFromLidar)}
	if o.reference != nil && t <= o.time {
		return sweep, nil
	}

	moved := before.Inverse().Mul(path[len(path)/2])
	o.time, o.anchorFromBody = t, o.anchorFromBody.Mul(moved)
	o.pending = thin(appendMoved(o.surroundings(sweep.Points), o.pending, moved.Inverse()), o.cfg.Voxel)
	if o.reference != nil && len(o.pending) < o.cfg.LeastVoxels && t.Sub(o.read) < o.cfg.LongestReading {
		return sweep, nil
	}
	report := o.measure(newSurface(o.pending, o.bodyFromLidar, &o.cfg))
	o.pending, o.read, o.anchorFromRead = nil, t, o.anchorFromBody
	return sweep, report
}

// surroundings returns the points that are of use, in the body's frame.
func (o *Odometer) surroundings(points []geom.Vec3) []geom.Vec3 {
	return slices.DeleteFunc(appendMoved(nil, points, o.bodyFromLidar), func(p geom.Vec3) bool {
		return !(p.Dot(p) <= square(o.cfg.Range)) || square(p.X)+square(p.Y) <= square(o.cfg.BodyRadius+o.cfg.Voxel)
	})
}

// measure registers a reading, and keeps the reference up to date.
func (o *Odometer) measure(reading *surface) *sensor.Odometry {
	report := &sensor.Odometry{Source: sensor.Scanned, Time: o.time}
	found, accepted := o.place(reading)
	switch {
	case accepted:
		report.Motion = motionOf(found, o.reference.anchor)
		o.anchorFromBody = found.TargetFromSource
		o.pace = paceOf(o.anchorFromRead.Inverse().Mul(o.anchorFromBody), o.time.Sub(o.read))
		if o.reference.admit(o.time, reading, found) {
			o.anchorFromBody = geom.Identity()
		}
	case !o.mayMiss:
		o.reference, o.anchorFromBody, o.pace = newReference(o.time, reading), geom.Identity(), pace{}
	}
	o.mayMiss, report.Anchors = accepted, []sensor.Time{o.reference.anchor}
	return report
}

// place tries the widest search only if the guess is in doubt, since from a good
// guess it may follow something that moves.
func (o *Odometer) place(reading *surface) (found Registration, accepted bool) {
	if o.reference == nil {
		return found, false
	}
	if found = register(reading, o.reference.surface, o.anchorFromBody, stages[1:]); found.Refusal != "" || found.Free > 0 && !o.mayMiss {
		found = register(reading, o.reference.surface, o.anchorFromBody, stages)
	}
	return found, found.Refusal == ""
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

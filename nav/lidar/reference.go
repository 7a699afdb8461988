package lidar

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// mostViews is how many readings are accumulated into a reference.
	mostViews = 8
	// strained is the misfit from which a reading is near to being refused.
	strained = 0.7
)

// reference is the cloud that readings are registered to (section 4.5.1). It is
// in the body's frame at its anchor.
type reference struct {
	*surface
	anchor sensor.Time
	made   int    // of how many views
	views  []view // the latest readings that were taken some way apart
}

// view is a reading that has been placed.
type view struct {
	points         []geom.Vec3
	anchorFromBody geom.Pose
}

func newReference(t sensor.Time, reading *surface) *reference {
	return &reference{surface: reading, anchor: t, made: 1, views: []view{{reading.points, geom.Identity()}}}
}

// admit takes in a reading that has been accepted, and reports whether that has
// renewed the reference, with the reading as its anchor.
func (r *reference) admit(t sensor.Time, reading *surface, found Registration) (renewed bool) {
	const apart, turned = 0.25, 10 * geom.Degree
	pose := found.TargetFromSource
	moved := r.views[len(r.views)-1].anchorFromBody.Inverse().Mul(pose)
	// Behind a door the fields of view still overlap, and only the misfit shows the change.
	due := pose.T.Norm() >= r.cfg.Travel || found.Overlap < r.cfg.LeastOverlap || found.Misfit > strained
	if due || moved.T.Norm() >= apart*r.cfg.Travel || moved.R.Angle() >= turned {
		r.views = append(slices.Delete(r.views, 0, max(0, len(r.views)+1-mostViews)), view{reading.points, pose})
	}
	if !due && len(r.views) < 2*r.made {
		return false
	}
	var points []geom.Vec3
	for i := range r.views {
		v := &r.views[i]
		v.anchorFromBody = pose.Inverse().Mul(v.anchorFromBody)
		points = appendMoved(points, v.points, v.anchorFromBody)
	}
	r.surface, r.anchor, r.made = newSurface(points, r.eye, r.cfg), t, len(r.views)
	return true
}

func appendMoved(to, points []geom.Vec3, pose geom.Pose) []geom.Vec3 {
	rotation := pose.R.Matrix()
	to = slices.Grow(to, len(points))
	for _, p := range points {
		to = append(to, rotation.Apply(p).Add(pose.T))
	}
	return to
}

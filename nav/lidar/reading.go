package lidar

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// reading is the sweeps since the last report, as one cloud.
type reading struct {
	sweep          Sweep // the latest
	anchorFromBody geom.Pose
	points         []geom.Vec3 // in the body's frame

	// Once it has been placed:
	surface *surface
	found   Registration
}

// advance returns the reading that a scan makes, if the body has gone at some pace.
func (o *Odometer) advance(scan sensor.Scan, moments []sensor.Time, guide Guide, p pace) reading {
	t := moments[len(moments)/2]
	path := p.path(guide, append(moments, o.time))
	path, before := path[:len(moments)], path[len(moments)]
	sweep, moved := Sweep{t, deskew(scan, moments, path, o.bodyFromLidar)}, before.Inverse().Mul(path[len(path)/2])
	return reading{
		sweep: sweep, anchorFromBody: o.anchorFromBody.Mul(moved),
		points: thin(appendMoved(o.surroundings(sweep.Points), o.pending, moved.Inverse()), o.cfg.Voxel),
	}
}

// surroundings returns the points that are of use, in the body's frame.
func (o *Odometer) surroundings(points []geom.Vec3) []geom.Vec3 {
	return slices.DeleteFunc(appendMoved(nil, points, o.bodyFromLidar), func(p geom.Vec3) bool {
		return !(p.Dot(p) <= square(o.cfg.Range)) || square(p.X)+square(p.Y) <= square(o.cfg.BodyRadius+o.cfg.Voxel)
	})
}

// place registers a reading. It tries the widest search only if the guess is in
// doubt, since from a good guess it may follow something that moves.
func (o *Odometer) place(r *reading) {
	if r.surface = newSurface(r.points, o.bodyFromLidar, &o.cfg); o.reference == nil {
		return
	}
	r.found = register(r.surface, o.reference.surface, r.anchorFromBody, stages[1:])
	if r.found.Refusal != "" || r.found.Free > 0 && !o.mayMiss {
		r.found = register(r.surface, o.reference.surface, r.anchorFromBody, stages)
	}
}

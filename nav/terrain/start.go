package terrain

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// startPatch is the ground around the start that the camera is too close to
// see. It is taken to continue the nearest ground that the camera does see.
type startPatch struct {
	centre geom.Vec2
	radius float64
	ground plane
}

// assumeStart lays the start patch, if the frame allows one. After a Restart it always does, since the robot is
// known to stand on the ground and may be facing a wall or a pit.
func (m *Mapper) assumeStart(d *draft, v *sensorPose, r rangeFrame) {
	patch, ok := findStartPatch(v, d.lattice, &m.samples)
	switch {
	case m.previous != nil && (!ok || patch.radius > m.keptRadius()):
		under := plane{centre: above(v.base.XY(), v.base.Z-m.previousBaseHeight), gradient: v.up.XY().Scale(-1 / v.up.Z)}
		patch = &startPatch{centre: v.base.XY(), radius: m.blindRadius, ground: under}
	case ok:
		patch.tiltThrough(v.base.Z-m.previousBaseHeight, m.cfg.Body.Limits)
	default:
		return
	}
	// Relative to the patch's height, the nearest visible surface may lie in a drop. The rim of that drop could
	// be anywhere between the surface and the robot.
	standing := *v
	standing.baseHeight = v.base.Z - patch.ground.heightAt(patch.centre)
	m.measure(&standing, r)
	nearDrop := false
	for i := range patch.box(d.lattice).Intersect(m.drops.box).Cells() {
		nearDrop = nearDrop || m.showsDrop(i) && d.lattice.Centre(i).Sub(patch.centre).Norm() <= patch.radius
	}
	if nearDrop && m.previous == nil {
		return
	}
	previous := m.previous
	m.started, m.patch, m.baseHeight, m.previous = true, patch, standing.baseHeight, nil
	m.blindRadius = cmp.Or(m.blindRadius, patch.radius)
	m.editAndReassess(d, patch.box(d.lattice).Grow(int(2*m.cfg.radius())), func(i geom.Index) bool {
		b := m.estimates.find(i)
		if b.isDrop() {
			return true // a drop kept through a Restart may not have been inflated yet
		}
		height, ok := patch.covers(v, r, d.lattice.Centre(i))
		doubtful := previous != nil && !previous.At(i).Seen() && (nearDrop || b.isSuspect())
		if !ok || doubtful || d.At(i).Seen() {
			return false
		}
		cell := d.edit(i)
		cell.Height, cell.Assumed = float32(height), true
		return true
	})
}

func (m *Mapper) forgetStart(d *draft) {
	m.editAndReassess(d, m.patch.box(d.lattice), func(i geom.Index) bool {
		if !d.At(i).Assumed {
			return false
		}
		d.edit(i).forgetHeight()
		return true
	})
	m.patch = nil
}

// findStartPatch fails unless the nearest ground in view could be what the
// robot stands on: smooth, not too steep, and not at the foot of a drop.
func findStartPatch(v *sensorPose, l geom.Lattice, seen *window[sample]) (*startPatch, bool) {
	b, centre := v.cfg.Body, v.base.XY()
	var points []geom.Vec3
	nearest := math.Inf(1)
	for i := range seen.box.Cells() {
		if z := seen.at(i).height; !isNaN(z) && !besideFace(seen, i, b.Limits.Step) {
			points = append(points, above(l.Centre(i), float64(z)))
			nearest = min(nearest, l.Centre(i).Sub(centre).Norm())
		}
	}
	radius := max(nearest, b.Diameter/2) + b.Diameter/4
	points = slices.DeleteFunc(points, func(p geom.Vec3) bool { return p.XY().Sub(centre).Norm() > radius+b.Diameter/4 })
	ground, count, ok := fitBeneath(points, b.Limits.Step)
	sensorHeight := v.origin.Z - ground.heightAt(v.origin.XY())
	ok = ok && count*square(l.Cell) >= square(b.Diameter/4) &&
		ground.residual <= b.Limits.Roughness &&
		math.Atan(ground.gradient.Norm()) <= b.Limits.Slope &&
		sensorHeight > 0 && sensorHeight <= b.Height+b.Limits.Step
	return &startPatch{centre: centre, radius: radius, ground: ground}, ok
}

// besideFace reports whether a sample may lie on a tall face. In a corridor, the walls are nearer than any ground in view.
func besideFace(seen *window[sample], i geom.Index, step float64) bool {
	for near := range geom.BoxAt(i).Grow(2).Intersect(seen.box).Cells() {
		if s := seen.at(near); float64(s.height-s.underside) > 2*step {
			return true
		}
	}
	return false
}

// fitBeneath fits a plane to the ground among points, and leaves out what
// stands on it, since a robot may start beside an obstacle.
func fitBeneath(points []geom.Vec3, step float64) (ground plane, count float64, ok bool) {
	const rounds = 3
	if len(points) == 0 {
		return ground, 0, false
	}
	slices.SortFunc(points, func(a, b geom.Vec3) int { return cmp.Compare(a.Z, b.Z) })
	ground.centre = points[len(points)/3]
	var m moments
	for range rounds {
		m = moments{}
		for _, p := range points {
			if p.Z <= ground.heightAt(p.XY())+step {
				m.add(p)
			}
		}
		if ground, ok = m.fit(); !ok {
			break
		}
	}
	return ground, m.n, ok
}

// tiltThrough tilts the patch to pass through a known height at its centre. At the foot of a ramp, the patch
// would otherwise dip under the level ground behind the robot, and leave a step when that ground is seen. A
// height that is NaN or far off is ignored.
func (p *startPatch) tiltThrough(height float64, limits body.Limits) {
	residual, back := height-p.ground.heightAt(p.centre), p.centre.Sub(p.ground.centre.XY())
	gradient := p.ground.gradient.Add(back.Scale(residual / back.Dot(back)))
	if math.Abs(residual) <= limits.Step && math.Atan(gradient.Norm()) <= limits.Slope {
		p.ground.gradient = gradient
	}
}

func (p *startPatch) box(l geom.Lattice) geom.Box {
	return geom.BoxAt(l.IndexOf(p.centre)).Grow(int(math.Ceil(p.radius / l.Cell)))
}

// covers returns the height assumed at a place. Ground that should be in view is never assumed: if the sensor
// does not find it, it may be a hole.
func (p *startPatch) covers(v *sensorPose, r rangeFrame, at geom.Vec2) (height float64, ok bool) {
	height = p.ground.heightAt(at)
	// Testing one step lower allows for the image's border, where matches are scarce.
	hidden := v.onBody(above(at, height)) || !r.inView(above(at, height-v.cfg.Body.Limits.Step))
	return height, hidden && at.Sub(p.centre).Norm() <= p.radius
}

// leftBy reports whether a robot is far enough off to see the whole patch, and
// so has no more need of the assumption.
func (p *startPatch) leftBy(at geom.Vec2) bool { return at.Sub(p.centre).Norm() > 2*p.radius }

package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// startPatch is the ground around the start that the camera is too close to
// see. It is taken to continue the nearest ground that the camera does see.
type startPatch struct {
	centre geom.Vec2
	radius float64
	ground plane
}

// findStartPatch fails unless the nearest ground in view could be what the
// robot stands on: smooth, not too steep, and not at the foot of a drop.
func findStartPatch(s *sight, l geom.Lattice, seen *window[sample]) (*startPatch, bool) {
	b := s.cfg.Body
	centre := s.WorldFromBody.T.XY()
	nearest := math.Inf(1)
	for i := range seen.box.Cells() {
		if !isNaN(seen.at(i).height) {
			nearest = min(nearest, l.Centre(i).Sub(centre).Norm())
		}
	}
	radius := max(nearest, b.Diameter/2) + b.Diameter/4
	var m moments
	for i := range seen.box.Cells() {
		at, z := l.Centre(i), seen.at(i).height
		if !isNaN(z) && at.Sub(centre).Norm() <= radius+b.Diameter/4 {
			m.add(geom.Vec3{X: at.X, Y: at.Y, Z: float64(z)})
		}
	}
	ground, ok := m.fit()
	eyeHeight := s.eye.Z - ground.heightAt(s.eye.XY())
	ok = ok && m.n*square(l.Cell) >= square(b.Diameter/4) &&
		ground.residual <= b.Limits.Roughness &&
		math.Atan(ground.gradient.Norm()) <= b.Limits.Slope &&
		eyeHeight > 0 && eyeHeight <= b.Height+b.Limits.Step
	return &startPatch{centre: centre, radius: radius, ground: ground}, ok
}

func (p *startPatch) box(l geom.Lattice) geom.Box {
	return geom.BoxAt(l.IndexOf(p.centre)).Grow(int(math.Ceil(p.radius / l.Cell)))
}

// covers returns the height assumed at a place. Ground that ought to be in the
// picture is never assumed: if the camera does not find it, it may be a hole.
func (p *startPatch) covers(s *sight, at geom.Vec2) (height float64, ok bool) {
	height = p.ground.heightAt(at)
	// A step lower allows for the picture's rim, where matches are scarce.
	point := geom.Vec3{X: at.X, Y: at.Y, Z: height - s.cfg.Body.Limits.Step}
	_, _, inView := s.clip(s.toCamera(point), s.toCamera(point))
	return height, !inView && at.Sub(p.centre).Norm() <= p.radius
}

// leftBy reports whether a robot is far enough off to see the whole patch, and
// so has no more need of the assumption.
func (p *startPatch) leftBy(at geom.Vec2) bool { return at.Sub(p.centre).Norm() > 2*p.radius }

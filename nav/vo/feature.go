package vo

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// What is known of the errors before any is measured, in pixels.
var (
	cornerSigma = 0.7  // of a corner found twice, to whole pixels
	denseSigma  = 0.4  // of the disparity map
	alignSigma  = 0.03 // of an alignment, however perfect it looks
)

// maxStrain is the change of perspective past which a patch is not looked for.
var maxStrain = 0.5

// feature is a corner, with all that is needed to find it again.
type feature struct {
	spot
	variance   float64   // of the disparity
	slant      geom.Vec2 // the disparity's gradient
	descriptor descriptor
	patch      patch
}

// extract finds a frame's features, and leaves its smoothed picture in o.left.
func (o *Odometer) extract(left, right *image.Gray, d *camera.Disparity) []feature {
	o.left.smooth(left)
	if right != nil {
		o.right.smooth(right)
	}
	harrisResponse(o.harris, o.left)
	corners := spreadCorners(o.harris, d, o.cfg.Features)

	rightFromLeft := newTransfer(o.cam, geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: -o.cam.Baseline}})
	features, n := make([]feature, len(corners)), 0
	for _, corner := range corners {
		f := &features[n]
		if f.fitSurface(d, corner) && f.patch.cut(o.left, corner) &&
			(right == nil || f.sharpen(o.right, rightFromLeft, o.cfg.MinCorrelation)) {
			f.descriptor = describe(o.left, corner)
			n++
		}
	}
	return features[:n]
}

var surfaceRadius = patchRadius + 1
var edge = 1.0

// fitSurface fits a plane to the disparities around a corner. It fails at the
// outline of an object, where a corner is two things at different depths that
// slide past each other.
func (f *feature) fitSurface(d *camera.Disparity, corner image.Point) bool {
	centre := d.At(corner.X, corner.Y)
	var n, x, y, z, xx, xy, yy, xz, yz, zz float64
	for j := -surfaceRadius; j <= surfaceRadius; j++ {
		for i, value := range d.Values[(corner.Y+j)*d.Width+corner.X-surfaceRadius:][:2*surfaceRadius+1] {
			if value >= 0 {
				u, v, w := float64(i-surfaceRadius), float64(j), float64(value-centre)
				n, x, y, z = n+1, x+u, y+v, z+w
				xx, xy, yy, xz, yz, zz = xx+u*u, xy+u*v, yy+v*v, xz+u*w, yz+v*w, zz+w*w
			}
		}
	}
	if side := float64(2*surfaceRadius + 1); n < 0.7*side*side {
		return false
	}
	xx, xy, yy, xz, yz, zz = xx-x*x/n, xy-x*y/n, yy-y*y/n, xz-x*z/n, yz-y*z/n, zz-z*z/n
	f.slant = geom.Vec2{X: yy*xz - xy*yz, Y: xx*yz - xy*xz}.Scale(1 / (xx*yy - xy*xy))
	f.spot = spot{float64(corner.X), float64(corner.Y), float64(centre) + (z-f.slant.X*x-f.slant.Y*y)/n}
	f.variance = denseSigma * denseSigma
	return (zz-f.slant.X*xz-f.slant.Y*yz)/n < edge*edge && f.disparity >= minDisparity
}

// sharpen measures the disparity anew by finding the patch in the right
// picture. A dense matcher favours whole pixels and surfaces that face it, and
// either would bend the scale of every motion.
func (f *feature) sharpen(right *raster, rightFromLeft *transfer, minCorrelation float64) bool {
	const agreement = 1.5 // pixels, with the dense matcher and with the rectification
	seen, ok := f.patch.find(right, rightFromLeft.warp(f), minCorrelation)
	if !ok || math.Hypot(f.u-seen.at.X-f.disparity, f.v-seen.at.Y) > agreement {
		return false
	}
	f.disparity, f.variance = f.u-seen.at.X, seen.covariance.xx+alignSigma*alignSigma
	return f.disparity >= minDisparity
}

// follow looks for an anchor's patches where a guess at the motion puts them
// in the new picture. It also returns how many should be in view.
func (o *Odometer) follow(anchor *frame, nowFromThen geom.Pose, d *camera.Disparity) (matches []match, sought int) {
	for f, w := range o.inView(anchor, newTransfer(o.cam, nowFromThen)) {
		sought++
		seen, ok := f.patch.find(o.left, w, o.cfg.MinCorrelation)
		if !ok {
			continue
		}
		m := match{then: f.spot, now: spot{u: seen.at.X, v: seen.at.Y}}
		m.noise = noise{then: f.variance, pixel: seen.covariance, now: math.Inf(1)}
		m.noise.pixel.xx += alignSigma * alignSigma
		m.noise.pixel.yy += alignSigma * alignSigma
		if disparity := d.At(int(seen.at.X+0.5), int(seen.at.Y+0.5)); disparity >= 0 {
			m.now.disparity, m.noise.now = float64(disparity), nowSigma*nowSigma
		}
		matches = append(matches, m)
	}
	return matches, sought
}

var nowSigma = 0.4

package vo

import (
	"image"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Standard deviations that are known beforehand, in pixels.
const (
	cornerSigma = 0.7  // of a corner that is found twice, to whole pixels
	denseSigma  = 0.4  // of one value in the disparity map
	patchSigma  = 0.2  // of a patch's disparity, typically: the ε of eq. 2
	alignSigma  = 0.03 // of an alignment, however perfect it looks
)

// feature is a corner, with all that is needed to find it again.
type feature struct {
	observation
	variance   float64   // of the disparity
	slant      geom.Vec2 // the disparity's gradient
	descriptor descriptor
	patch      patch
	static     bool // it was an inlier to the scene's motion
	unmoved    bool // the last picture had the same patch in the same place
}

// extract finds a frame's features, and leaves its smoothed picture in o.left.
func (o *Odometer) extract(left, right *image.Gray, d *camera.Disparity) []feature {
	left, right = o.dots.clean(left, right)
	o.left, o.before = o.before, o.left
	o.left.Smooth(left)
	if right != nil {
		o.right.Smooth(right)
	}
	harrisResponse(o.harris, o.left)
	corners := bucketCorners(o.harris, d, &o.mask, o.cfg.Features)

	rightFromLeft := newTransfer(o.cam, geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: -o.cam.Baseline}})
	features, n := slices.Grow(o.spare[:0], len(corners))[:len(corners)], 0
	for _, corner := range corners {
		f := &features[n]
		if f.fitSurface(d, corner) && f.patch.extract(o.left, corner) &&
			(right == nil || f.refineDisparity(o.right, rightFromLeft, o.cfg.MinCorrelation)) {
			f.descriptor, f.static, f.unmoved = describe(o.left, corner), false, f.sameIn(o.before)
			n++
		}
	}
	return features[:n]
}

// fitSurface fits a plane to the disparities around a corner. It fails at a depth discontinuity, where a corner
// is made of two objects that slide past each other.
func (f *feature) fitSurface(d *camera.Disparity, corner image.Point) bool {
	const (
		radius       = patchRadius + 1
		minCount     = 0.7 * (2*radius + 1) * (2*radius + 1)
		maxRoughness = 1.0 // the RMS distance from the plane, in pixels
	)
	centre := d.At(corner.X, corner.Y)
	var n, x, y, z, xx, xy, yy, xz, yz, zz float64
	for j := -radius; j <= radius; j++ {
		for i, value := range d.Values[(corner.Y+j)*d.Width+corner.X-radius:][:2*radius+1] {
			if value >= 0 {
				u, v, w := float64(i-radius), float64(j), float64(value-centre)
				n, x, y, z = n+1, x+u, y+v, z+w
				xx, xy, yy, xz, yz, zz = xx+u*u, xy+u*v, yy+v*v, xz+u*w, yz+v*w, zz+w*w
			}
		}
	}
	if n < minCount {
		return false
	}
	xx, xy, yy, xz, yz, zz = xx-x*x/n, xy-x*y/n, yy-y*y/n, xz-x*z/n, yz-y*z/n, zz-z*z/n
	f.slant = geom.Vec2{X: yy*xz - xy*yz, Y: xx*yz - xy*xz}.Scale(1 / (xx*yy - xy*xy))
	f.observation = observation{float64(corner.X), float64(corner.Y), float64(centre) + (z-f.slant.X*x-f.slant.Y*y)/n}
	f.variance = denseSigma * denseSigma
	return (zz-f.slant.X*xz-f.slant.Y*yz)/n < maxRoughness*maxRoughness && f.disparity >= minDisparity
}

// refineDisparity measures the disparity again by aligning the patch in the right picture. A dense matcher is
// biased towards whole pixels and fronto-parallel surfaces, and either would bias the scale of every motion.
func (f *feature) refineDisparity(right *raster.Raster, rightFromLeft *transfer, minCorrelation float64) bool {
	const agreement = 1.5 // pixels, with the dense matcher and with the rectification
	seen, ok := f.patch.align(right, rightFromLeft.warp(f), minCorrelation)
	if !ok || math.Hypot(f.u-seen.at.X-f.disparity, f.v-seen.at.Y) > agreement {
		return false
	}
	// A vertical disparity shows that the calibration is poor in this part of the picture. The horizontal error
	// cannot be observed. If a camera is rotated, it is larger than the vertical one by about the picture's
	// aspect ratio.
	miscalibration := (f.v - seen.at.Y) * float64(right.Width) / float64(right.Height)
	f.disparity = f.u - seen.at.X
	f.variance = seen.covariance.xx + miscalibration*miscalibration
	return f.disparity >= minDisparity
}

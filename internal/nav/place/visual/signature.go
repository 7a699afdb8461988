// Package visual recognises places by a stereo camera, or by a depth camera with a picture. It needs no
// vocabulary and no trained model.
//
// A camera near the ground sees that ground very differently after half a metre of travel. Ground features are
// therefore found and described in orthophotos of fixed metric scales, after the viewpoint-invariant patches of
// Wu, Clipp, Li, Frahm and Pollefeys (2008). All other features are found in the picture, and oriented by gravity
// (Kurz and Benhimane, 2011). Both kinds are extrema of a difference of Gaussians, with binary descriptors.
//
// Retrieval uses an inverted file with Hamming embedding and a geometric check (Jégou, Douze and Schmid, 2008).
// Verification is RANSAC, guided matching, and a robust fit of the reprojection error in all six
// degrees of freedom.
package visual

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// maxFeatures keeps a stored signature within 30 kB.
	maxFeatures = 860
	// minFeatures is the least with which a match is likely.
	minFeatures = 40
	// minSide and maxSide bound a picture's width and height.
	minSide, maxSide = 48, 1 << 14
)

// View is a rectified picture with its disparity, both of the camera's size.
type View struct {
	Camera    camera.Stereo
	Image     *image.Gray
	Disparity *camera.Disparity
	// BodyFromCamera is the optical frame's mounting. Only the tilt of WorldFromBody is used.
	BodyFromCamera, WorldFromBody geom.Pose
}

// Signature is what is remembered of a view. It never changes once it is made or decoded.
type Signature struct {
	viewpoint
	features []feature // sorted by class
}

// NewSignature finds and describes a view's features. It returns nil if the view is incomplete, or shows too
// little to be recognised. It keeps no reference to the view.
func NewSignature(v View) *Signature {
	s := &Signature{viewpoint: viewpoint{v.Camera, v.BodyFromCamera, v.WorldFromBody.R.Inverse().Apply(geom.Vec3{Z: 1})}}
	if !v.complete() || !s.valid() {
		return nil
	}
	picture, surface := newIntegralImage(v.Image), newSurface(&s.viewpoint, v.Disparity)
	ground, upright := groundCandidates(&s.viewpoint, picture, surface), uprightCandidates(&s.viewpoint, picture, surface)
	// The ground has first call on two thirds, because its features bear a greater change of viewpoint.
	ground = strongest(ground, max(maxFeatures*2/3, maxFeatures-len(upright)))
	for _, c := range append(ground, strongest(upright, maxFeatures-len(ground))...) {
		// Rounding now to the stored precision makes a decoded signature behave exactly like this one.
		f := c.describe()
		s.features = append(s.features, f.record(v.Camera).feature(v.Camera))
	}
	if len(s.features) < minFeatures {
		return nil
	}
	slices.SortStableFunc(s.features, func(a, b feature) int { return cmp.Compare(a.class(), b.class()) })
	return s
}

// Mounting returns the pose of the camera on the body, as the signature has it.
func (s *Signature) Mounting() (bodyFromCamera geom.Pose) { return s.bodyFromCamera }

// Remounted returns the signature with another estimate of its camera's mounting, and shares its features. If a
// camera is fixed to the body, matching two signatures under one estimate cancels most of that estimate's error.
func (s *Signature) Remounted(bodyFromCamera geom.Pose) *Signature {
	return &Signature{viewpoint{s.camera, bodyFromCamera, s.up}, s.features}
}

func (v View) complete() bool {
	w, h, d := v.Camera.Width, v.Camera.Height, v.Disparity
	return v.Image != nil && d != nil && v.Image.Rect.Size() == image.Pt(w, h) && d.Width == w && d.Height == h && len(d.Values) == w*h
}

// viewpoint is a camera, its mounting, and the vertical.
type viewpoint struct {
	camera         camera.Stereo
	bodyFromCamera geom.Pose
	up             geom.Vec3 // in the body frame
}

func (v *viewpoint) valid() bool {
	c, q := v.camera, v.bodyFromCamera.R
	isOne := func(x float64) bool { return math.Abs(x-1) < 1e-3 }
	return min(c.Width, c.Height) >= minSide && max(c.Width, c.Height) <= maxSide &&
		c.Focal > 10 && c.Focal < 1e5 && c.Baseline > 1e-4 && c.Baseline < 100 && math.Hypot(c.Cx, c.Cy) < 2*maxSide &&
		isOne(q.W*q.W+q.X*q.X+q.Y*q.Y+q.Z*q.Z) && v.bodyFromCamera.T.Norm() < 1e3 && isOne(v.up.Norm())
}

// levelFromCamera is the rotation to the level frame, which has its origin at the camera, z up, and the body's
// heading.
func (v *viewpoint) levelFromCamera() geom.Quat { return geom.Level(v.up).Mul(v.bodyFromCamera.R) }

// bodyFromLevel is the pose of the level frame.
func (v *viewpoint) bodyFromLevel() geom.Pose {
	return geom.Pose{R: geom.Level(v.up).Inverse(), T: v.bodyFromCamera.T}
}

// inside reports whether a pixel is in the picture by a margin.
func (v *viewpoint) inside(x, y, margin float64) bool {
	return x >= margin && y >= margin && x <= float64(v.camera.Width-1)-margin && y <= float64(v.camera.Height-1)-margin
}

// finestScale is the size of the finest pixels that are worked with, in pixels of the camera.
// It bounds the work for a large picture.
func (v *viewpoint) finestScale() scale {
	const maxPixels = 125_000
	return scale(max(0, math.Ceil(math.Log2(float64(v.camera.Width*v.camera.Height)/maxPixels))))
}

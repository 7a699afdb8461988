package vo

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// observation is a point's pixel in the left picture, and its disparity.
type observation struct{ u, v, disparity float64 }

func (s observation) point(cam camera.Stereo) geom.Vec3 {
	return cam.Reconstruct(s.u, s.v, s.disparity)
}

// transfer maps observations from one camera pose to another. It works on rays, which are points times
// disparity over baseline (an inverse-depth form). A ray is linear in its observation, and stays finite however
// far the point is.
type transfer struct {
	cam      camera.Stereo
	rotation geom.Mat3
	parallax geom.Vec3 // what one pixel of disparity adds to a ray
}

func newTransfer(cam camera.Stereo, nowFromThen geom.Pose) *transfer {
	return &transfer{cam, nowFromThen.R.Matrix(), nowFromThen.T.Scale(1 / cam.Baseline)}
}

func (t *transfer) ray(s observation) geom.Vec3 {
	return t.rotation.Apply(geom.Vec3{X: s.u - t.cam.Cx, Y: s.v - t.cam.Cy, Z: t.cam.Focal}).Add(t.parallax.Scale(s.disparity))
}

// warp returns the homography of a feature's patch into the new view. The patch is taken to be planar, so that
// its disparity is linear in the picture.
func (t *transfer) warp(f *feature) warp {
	pixel := func(r geom.Vec3) geom.Vec3 {
		return geom.Vec3{X: t.cam.Focal*r.X + t.cam.Cx*r.Z, Y: t.cam.Focal*r.Y + t.cam.Cy*r.Z, Z: r.Z}
	}
	return warp{
		origin: pixel(t.ray(f.observation)),
		across: pixel(t.rotation.Apply(geom.Vec3{X: 1}).Add(t.parallax.Scale(f.slant.X))),
		down:   pixel(t.rotation.Apply(geom.Vec3{Y: 1}).Add(t.parallax.Scale(f.slant.Y))),
	}
}

// warp is a homography from offsets in a patch to pixels of a picture: the
// homogeneous pixel of the centre, and what a step across or down adds to it.
type warp struct{ origin, across, down geom.Vec3 }

func (w warp) moved(offset geom.Vec2) warp {
	w.origin = w.origin.Add(w.across.Scale(offset.X)).Add(w.down.Scale(offset.Y))
	return w
}

func (w warp) centre() geom.Vec2 { return w.origin.XY().Scale(1 / w.origin.Z) }

// fits tells whether the whole patch is in front of the camera and in the picture.
func (w warp) fits(img *raster.Raster) bool {
	for _, corner := range [...]geom.Vec2{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
		at := w.moved(corner.Scale(patchRadius))
		if pixel := at.centre(); !(at.origin.Z > 0) || !img.InBounds(pixel.X, pixel.Y) {
			return false
		}
	}
	return true
}

// axes returns the pixels that a step across and a step down cover at the centre.
func (w warp) axes() (across, down geom.Vec2) {
	c, k := w.centre(), 1/w.origin.Z
	return w.across.XY().Sub(c.Scale(w.across.Z)).Scale(k), w.down.XY().Sub(c.Scale(w.down.Z)).Scale(k)
}

// transformCovariance maps a covariance from the patch's coordinates to the picture's.
func (w warp) transformCovariance(s sym2) sym2 {
	a, b := w.axes()
	u, v := geom.Vec2{X: a.X, Y: b.X}, geom.Vec2{X: a.Y, Y: b.Y}
	return sym2{u.Dot(s.apply(u)), u.Dot(s.apply(v)), v.Dot(s.apply(v))}
}

// distortion is the logarithm of the most that the warp stretches or shrinks the patch in any direction. It is
// NaN for a patch seen from behind.
func (w warp) distortion() float64 {
	a, b := w.axes()
	similar, skewed := geom.Vec2{X: a.X + b.Y, Y: a.Y - b.X}.Norm()/2, geom.Vec2{X: a.X - b.Y, Y: a.Y + b.X}.Norm()/2
	return max(math.Log(similar+skewed), -math.Log(similar-skewed))
}

package vo

import (
	"image"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Some corners are fixed to the camera: a projector's dots, dirt on the lens, the robot's own body. They form a
// perfectly consistent set that implies no motion, so they are masked.

const (
	// unmovedCorrelation is the correlation with the last picture above which a patch has not moved.
	unmovedCorrelation = 0.8
	// minExpectedFlow is the image motion, in pixels, after which no patch of the scene looks unmoved.
	minExpectedFlow = 3
	// maskLife is for how many moving frames a fixed corner is masked. Then it is tried again, in case the lens
	// has been wiped.
	maskLife = 200
)

// mask holds, for each pixel, the count of moving frames until which it is masked.
type mask struct {
	width  int
	until  []int
	frames int
}

func (m *mask) hides(x, y int) bool { return m.until[y*m.width+x] > m.frames }

// hide masks every pixel whose patch would contain the given corner.
func (m *mask) hide(corner image.Point) {
	for y := corner.Y - patchRadius; y <= corner.Y+patchRadius; y++ {
		for x := corner.X - patchRadius; x <= corner.X+patchRadius; x++ {
			m.until[y*m.width+x] = m.frames + maskLife
		}
	}
}

func (f *feature) pixel() image.Point { return image.Pt(int(f.u), int(f.v)) }

// sameIn reports whether a feature's patch is at the same pixels in another picture.
func (f *feature) sameIn(img *raster.Raster) bool {
	gain, energy, _ := f.patch.compare(img, warp{geom.Vec3{X: f.u, Y: f.v, Z: 1}, geom.Vec3{X: 1}, geom.Vec3{Y: 1}})
	return energy > 0 && gain*math.Sqrt(f.patch.energy/energy) > unmovedCorrelation
}

// cameraFixed returns the features that have not moved in the picture, though the motion since the last picture
// should have moved them.
func (o *Odometer) cameraFixed(now *frame, nowFromThen geom.Pose) (fixed []*feature) {
	back := newTransfer(o.cam, nowFromThen.Inverse())
	for i := range now.features {
		f := &now.features[i]
		if f.unmoved && back.warp(f).centre().Sub(geom.Vec2{X: f.u, Y: f.v}).Norm() > minExpectedFlow {
			fixed = append(fixed, f)
		}
	}
	return fixed
}

// motionWithoutFixed returns the motion of the corners that have moved since the last picture. It fails unless
// the unmoved corners are clearly fixed to the robot, since otherwise the robot may be standing while an object
// passes.
func (o *Odometer) motionWithoutFixed(now *frame, pairs []cornerPair) (nowFromThen geom.Pose, ok bool) {
	moved := slices.DeleteFunc(slices.Clone(pairs), func(p cornerPair) bool { return p.now.unmoved })
	if len(pairs)-len(moved) < o.minCorners() {
		return nowFromThen, false
	}
	if nowFromThen, ok = o.rigidMotion(moved); !ok {
		return nowFromThen, false
	}
	support, fixed := o.inliersOf(moved, nowFromThen), o.cameraFixed(now, nowFromThen)
	own := 0
	for _, f := range fixed {
		if o.bodyFromCamera.Apply(f.point(o.cam)).XY().Norm() < o.cfg.BodyRadius || surroundedBy(f, support) {
			own++
		}
	}
	return nowFromThen, len(support) >= o.cfg.MinMatches && own >= o.minCorners() && 2*own > len(fixed)
}

// surroundedBy reports whether a feature has moving corners in all four quadrants. It then cannot be
// background, which does not show through the middle of a passing object.
func surroundedBy(f *feature, moving []cornerPair) bool {
	var quadrants [2][2]bool
	side := func(offset float64) int { return int(math.Copysign(0.5, offset) + 0.5) }
	for _, p := range moving {
		quadrants[side(p.now.u-f.u)][side(p.now.v-f.v)] = true
	}
	return quadrants == [2][2]bool{{true, true}, {true, true}}
}

// maskFixed masks the corners that are fixed to the camera, and removes them from every frame. Their buckets
// then yield other corners.
func (o *Odometer) maskFixed(now *frame, nowFromThen geom.Pose) {
	if nowFromThen.T.Norm()/o.typicalDistance()+nowFromThen.R.Angle() > 1/o.cam.Focal {
		o.mask.frames++
	}
	fixed := o.cameraFixed(now, nowFromThen)
	// A few occur by chance: an edge that slides along itself, or a pattern that repeats.
	if len(fixed) < o.minCorners() {
		return
	}
	for _, f := range fixed {
		o.mask.hide(f.pixel())
	}
	for _, each := range append(slices.Clip(o.keyframes), now) {
		each.features = slices.DeleteFunc(each.features, func(f feature) bool { return o.mask.hides(int(f.u), int(f.v)) })
	}
}

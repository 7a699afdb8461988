package visual

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	groundScales = 6
	// maxFootprint is the greatest length of ground that a camera's pixel may cover, in pixels of an orthophoto.
	maxFootprint = 2.2
	// firstReach is how far the finest orthophoto reaches, in camera heights. One that ended nearer would hardly
	// overlap that of the next keyframe.
	firstReach = 2.5
)

// resolves reports whether the camera sees level ground at a point of the level frame finely enough for an
// orthophoto with a given pixel size.
func (v *viewpoint) resolves(p geom.Vec3, pixel float64) bool {
	return p.Dot(p)*v.finestScale().size() < maxFootprint*pixel*v.camera.Focal*-p.Z
}

// groundCandidates finds blobs in orthophotos of the ground. The scales are absolute, so the same patch of ground
// gives the same blobs from any side.
func groundCandidates(v *viewpoint, picture *integralImage, s *surface) (candidates []candidate) {
	field := newHeightField(v, s)
	if field == nil {
		return nil
	}
	focal := v.camera.Focal / v.finestScale().size()
	first := math.Ceil(2 * math.Log2(firstReach*firstReach*field.cameraHeight/(maxFootprint*focal)))
	if math.Abs(first)+groundScales > maxScale {
		return nil
	}
	for i := range scale(groundScales) {
		o := orthophoto{viewpoint: v, field: field, cameraFromLevel: v.levelFromCamera().Inverse().Matrix(), pixel: (scale(first) + i).size()}
		l := o.render(picture)
		if l == nil {
			continue
		}
		for b := range l.blobs {
			if u, v, disparity, ok := o.locate(b.at, s); ok {
				f := feature{u: float32(u), v: float32(v), disparity: float32(disparity), scale: scale(first) + i, ground: true, bright: b.light}
				candidates = append(candidates, candidate{feature: f, blob: b, layer: l})
			}
		}
	}
	return candidates
}

// orthophoto is the ground as seen from straight above, along the axes of the level frame.
type orthophoto struct {
	*viewpoint
	field           *heightField
	cameraFromLevel geom.Mat3
	pixel           float64   // metres
	origin          geom.Vec2 // of the first pixel
	reach           float64   // from the camera to the furthest ground that is resolved
}

func (o *orthophoto) ground(at geom.Vec2) geom.Vec3 {
	return o.field.lift(o.origin.Add(at.Scale(o.pixel)))
}

// frame fits the orthophoto about the ground that is resolved, and returns its size.
func (o *orthophoto) frame() (width, height int) {
	const margin, maxPixels = blobMargin + 2, 400
	low, high := geom.Vec2{X: math.Inf(1), Y: math.Inf(1)}, geom.Vec2{X: math.Inf(-1), Y: math.Inf(-1)}
	limit := min(groundReach*o.field.cameraHeight, maxPixels*o.pixel)
	for _, p := range o.field.points {
		if distance := p.XY().Norm(); distance < limit && o.resolves(p, o.pixel) {
			low, high = geom.Vec2{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geom.Vec2{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
			o.reach = max(o.reach, distance)
		}
	}
	if low.X > high.X {
		return 0, 0
	}
	o.origin = low.Sub(geom.Vec2{X: margin, Y: margin}.Scale(o.pixel))
	return int((high.X-low.X)/o.pixel) + 2*margin, int((high.Y-low.Y)/o.pixel) + 2*margin
}

// footprint is the box of the picture that a pixel of an orthophoto covers.
type footprint struct{ u, v, width, height float64 }

func (a footprint) toward(b footprint, share float64) footprint {
	return footprint{a.u + share*(b.u-a.u), a.v + share*(b.v-a.v), a.width + share*(b.width-a.width), a.height + share*(b.height-a.height)}
}

// footprint returns a pixel's footprint, and whether any patch can include the pixel.
func (o *orthophoto) footprint(at geom.Vec2) (f footprint, needed bool) {
	const patchRadius = patchSide * patchSpacing / 2
	ground, m, c := o.ground(at), &o.cameraFromLevel, &o.camera
	p := m.Apply(ground)
	depth := max(p.Z, o.pixel)
	a, b, k := p.X/depth, p.Y/depth, c.Focal*o.pixel/depth
	// The box has the second moments, along the picture's axes, of the pixel's projection.
	f = footprint{
		c.Cx + c.Focal*a, c.Cy + c.Focal*b,
		k * geom.Vec2{X: m[0][0] - a*m[2][0], Y: m[0][1] - a*m[2][1]}.Norm(), k * geom.Vec2{X: m[1][0] - b*m[2][0], Y: m[1][1] - b*m[2][1]}.Norm(),
	}
	const beyond = patchRadius - blobMargin // how far a patch can stick out of the picture
	return f, p.Z > o.pixel && ground.XY().Norm() < o.reach+patchRadius*o.pixel &&
		math.Abs(f.u-float64(c.Width)/2) < float64(c.Width)/2+beyond*f.width && math.Abs(f.v-float64(c.Height)/2) < float64(c.Height)/2+beyond*f.height
}

// render returns the orthophoto's layer, or nil if no ground is resolved. To save time, it projects only the
// corners of small tiles, and interpolates between them.
func (o *orthophoto) render(picture *integralImage) *layer {
	const tile = 4
	width, height := o.frame()
	if width == 0 {
		return nil
	}
	columns, rows := (width+tile-1)/tile, (height+tile-1)/tile
	type corner struct {
		footprint
		needed bool
	}
	r, above, below := raster.New(columns*tile, rows*tile), make([]corner, columns+1), make([]corner, columns+1)
	for row := -1; row < rows; row++ {
		above, below = below, above
		for i := range below {
			below[i].footprint, below[i].needed = o.footprint(geom.Vec2{X: float64(i * tile), Y: float64((row + 1) * tile)})
		}
		for i := 0; i < columns && row >= 0; i++ {
			if !above[i].needed && !above[i+1].needed && !below[i].needed && !below[i+1].needed {
				continue
			}
			for y := range tile {
				left, right := above[i].toward(below[i].footprint, float64(y)/tile), above[i+1].toward(below[i+1].footprint, float64(y)/tile)
				out := r.Row(row*tile + y)[i*tile:][:tile]
				for x := range out {
					f := left.toward(right, float64(x)/tile)
					out[x] = picture.mean(newSpan(f.u, f.width, picture.width), newSpan(f.v, f.height, picture.height))
				}
			}
		}
	}
	return newLayer(r)
}

// locate returns where the camera sees a blob. It fails unless the ground about the blob is in view, and is where
// the height field has it.
func (o *orthophoto) locate(at geom.Vec2, s *surface) (u, v, disparity float64, ok bool) {
	centre := o.ground(at)
	if centre.XY().Norm() > o.reach || !o.resolves(centre, o.pixel) {
		return 0, 0, 0, false
	}
	agrees := func(expected, found float64) bool { return math.Abs(expected-found) < 0.6+0.05*expected }
	hidden := 0
	for _, side := range [...]geom.Vec2{{X: blobMargin}, {X: -blobMargin}, {Y: blobMargin}, {Y: -blobMargin}} {
		u, v, expected := o.camera.Project(o.cameraFromLevel.Apply(o.ground(at.Add(side))))
		if expected <= 0 || !o.inside(u, v, 0) {
			return 0, 0, 0, false
		}
		if found := s.disparity.At(int(u+0.5), int(v+0.5)); measured(found) && !agrees(expected, float64(found)) {
			hidden++
		}
	}
	u, v, expected := o.camera.Project(o.cameraFromLevel.Apply(centre))
	if hidden > 1 || !o.inside(u, v, 0) {
		return 0, 0, 0, false
	}
	disparity, ok = s.disparityAt(u, v)
	return u, v, disparity, ok && agrees(expected, disparity)
}

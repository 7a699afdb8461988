package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// A locus runs parallel to a wall or a pole, and so may never cross it. Such
// faces are found the other way round, by dropping the picture's points into cells.

// face sums the points that stand above the ground in one cell. Heights are
// relative to the camera.
type face struct {
	area, z, zz float32
	top         float32
}

// raiseFaces lifts each cell that holds an upright face to that face's top.
func (s *sight) raiseFaces(l geom.Lattice, out *window[sample], faces *window[face]) {
	faces.reset(out.box, face{top: float32(math.Inf(-1))})
	s.gatherFaces(l, out, faces)

	// Stray matches along an object's outline cover less than this.
	step := s.cfg.Body.Limits.Step
	leastArea := float32(l.Cell * step / 2)
	for n, f := range faces.values {
		if f.area < leastArea {
			continue
		}
		// Points spread evenly up a face end √3 standard deviations above their
		// mean, and a stray one barely moves that.
		mean := float64(f.z / f.area)
		spread := math.Sqrt(max(0, float64(f.zz/f.area)-mean*mean))
		if isNaN(out.values[n].height) && spread < step/8 {
			continue // level ground that the locus had reason to refuse
		}
		top := s.eye.Z + min(float64(f.top), mean+math.Sqrt(3)*spread)
		at := l.Centre(out.box.Min.Add(geom.Index{X: n % out.width, Y: n / out.width}))
		out.values[n] = s.sampleAt(geom.Vec3{X: at.X, Y: at.Y, Z: top})
		out.values[n].variance += float32(square(step / 8))
	}
}

func (s *sight) gatherFaces(l geom.Lattice, ground *window[sample], faces *window[face]) {
	const stride = 2 // pixels
	c := s.Camera
	clearance := float32(s.cfg.Body.Limits.Step / 2)
	for y := 0; y < c.Height; y += stride {
		for x := 0; x < c.Width; x += stride {
			disparity := float64(s.Disparity.At(x, y))
			if disparity <= 0 || float64(x) < rimDisparities*disparity {
				continue
			}
			ray := s.worldFromCamera.Apply(c.Reconstruct(float64(x), float64(y), disparity))
			p := s.eye.Add(ray)
			if !s.inRange(p.XY()) || p.Z > s.ceiling(p.XY()) {
				continue
			}
			i := l.IndexOf(p.XY())
			if float32(p.Z) < ground.at(i).height+clearance {
				continue
			}
			f, z := faces.at(i), float32(ray.Z)
			area := float32(square(stride * c.Baseline / disparity))
			f.area += area
			f.z += area * z
			f.zz += area * z * z
			f.top = max(f.top, z)
		}
	}
}

package visual

import (
	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

const uprightScales = 5

// uprightCandidates finds blobs in the picture, on whatever is not level. Gravity orients their patches.
func uprightCandidates(v *viewpoint, picture *integralImage, s *surface) (candidates []candidate) {
	top, bottom := s.uprightRows()
	down := v.bodyFromCamera.R.Inverse().Apply(v.up).Scale(-1)
	for i := range scale(uprightScales) {
		scale := v.finestScale() + i
		pixel := scale.size()
		margin := patchSide * patchSpacing / 2 * pixel
		first, last := max(0, float64(top)-margin), min(float64(picture.height), float64(bottom)+margin)
		width, height := int(float64(picture.width)/pixel), int((last-first)/pixel)
		if top >= bottom || min(width, height) <= 2*blobMargin {
			break
		}
		origin := geom.Vec2{X: (pixel - 1) / 2, Y: first + (pixel-1)/2}
		l := newLayer(picture.resample(origin, pixel, width, height))
		for b := range l.blobs {
			at := origin.Add(b.at.Scale(pixel))
			if s.block(int(at.X)/s.side, int(at.Y)/s.side).level {
				continue
			}
			// This is the direction in which a point would move in the picture if it fell.
			fall := down.XY().Sub(at.Sub(geom.Vec2{X: v.camera.Cx, Y: v.camera.Cy}).Scale(down.Z / v.camera.Focal))
			if disparity, ok := s.disparityAt(at.X, at.Y); ok && fall.Norm() > 0.2 {
				f := feature{u: float32(at.X), v: float32(at.Y), disparity: float32(disparity), scale: scale, bright: b.light}
				candidates = append(candidates, candidate{f, b, l, fall.Scale(1 / fall.Norm())})
			}
		}
	}
	return candidates
}

// uprightRows returns the band of the picture that shows more than a trace of anything but level ground.
func (s *surface) uprightRows() (top, bottom int) {
	top = s.rows * s.side
	for y := range s.rows {
		count := 0
		for x := range s.columns {
			if b := s.block(x, y); b.known && !b.level {
				count++
			}
		}
		if count > s.columns/12 {
			top, bottom = min(top, y*s.side), (y+1)*s.side
		}
	}
	return top, bottom
}

// resample returns a part of the picture with pixels of another size, the first of which is centred at origin.
func (t *integralImage) resample(origin geom.Vec2, pixel float64, width, height int) *raster.Raster {
	r, columns := raster.New(width, height), make([]span, width)
	for x := range columns {
		columns[x] = newSpan(origin.X+float64(x)*pixel, pixel, t.width)
	}
	for y := range height {
		rows, out := newSpan(origin.Y+float64(y)*pixel, pixel, t.height), r.Row(y)
		for x := range out {
			out[x] = t.mean(columns[x], rows)
		}
	}
	return r
}

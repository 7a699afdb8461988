package vo

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/camera"
)

const (
	// margin keeps a corner's descriptor and patch inside the picture.
	margin = 10
	// minDisparity leaves out points that cannot be distinguished from infinity.
	minDisparity = 0.5
	// minResponse is above what a few grey levels of sensor noise give.
	minResponse = 1000
)

// tensor is the structure tensor: sums of products of a picture's gradients.
type tensor struct{ xx, xy, yy float32 }

func (a tensor) add(b tensor) tensor { return tensor{a.xx + b.xx, a.xy + b.xy, a.yy + b.yy} }

// harrisResponse fills response with Harris and Stephens' corner measure,
// over a 3×3 window of an already smooth picture.
func harrisResponse(response, img *raster.Raster) {
	const k = 0.06
	above, here, below := make([]tensor, img.Width), make([]tensor, img.Width), make([]tensor, img.Width)
	for y := 1; y < img.Height-1; y++ {
		above, here, below = here, below, above
		sumAlongRow(below, img, y)
		out := response.Row(y - 1)
		for x := range out {
			s := above[x].add(here[x]).add(below[x])
			trace := s.xx + s.yy
			out[x] = s.xx*s.yy - s.xy*s.xy - k*trace*trace
		}
	}
}

func sumAlongRow(sums []tensor, img *raster.Raster, y int) {
	here := img.Row(y)
	above, below, sums := img.Row(y - 1)[:len(here)], img.Row(y + 1)[:len(here)], sums[:len(here)]
	var before, at tensor
	for x := 1; x < len(here)-1; x++ {
		gx, gy := here[x+1]-here[x-1], below[x]-above[x]
		after := tensor{gx * gx, gx * gy, gy * gy}
		sums[x-1] = before.add(at).add(after)
		before, at = at, after
	}
}

// bucketCorners divides the picture into about count squares, and takes from each its strongest corner that has
// a depth. A passer-by in a patterned coat then gets features only in proportion to the area that the coat
// covers.
func bucketCorners(response *raster.Raster, d *camera.Disparity, fixed *mask, count int) []image.Point {
	inner := image.Rect(margin, margin, response.Width-margin, response.Height-margin)
	side := max(patchRadius, int(math.Round(math.Sqrt(float64(inner.Dx()*inner.Dy())/float64(count)))))
	var corners []image.Point
	for y := inner.Min.Y; y < inner.Max.Y; y += side {
		for x := inner.Min.X; x < inner.Max.X; x += side {
			if corner, ok := strongestCorner(response, d, fixed, image.Rect(x, y, x+side, y+side).Intersect(inner)); ok {
				corners = append(corners, corner)
			}
		}
	}
	return corners
}

func strongestCorner(response *raster.Raster, d *camera.Disparity, fixed *mask, square image.Rectangle) (corner image.Point, ok bool) {
	best := float32(minResponse)
	for y := square.Min.Y; y < square.Max.Y; y++ {
		for i, r := range response.Row(y)[square.Min.X:square.Max.X] {
			if x := square.Min.X + i; r > best && isPeak(response, x, y) && d.At(x, y) >= minDisparity && !fixed.hides(x, y) {
				best, corner, ok = r, image.Pt(x, y), true
			}
		}
	}
	return corner, ok
}

func isPeak(r *raster.Raster, x, y int) bool {
	above, here, below := r.Row(y - 1)[x-1:x+2], r.Row(y)[x-1:x+2], r.Row(y + 1)[x-1:x+2]
	peak := here[1]
	return peak > here[0] && peak >= here[2] && peak > above[1] && peak >= below[1] &&
		peak > above[0] && peak > above[2] && peak >= below[0] && peak >= below[2]
}

package vo

import "image"

// raster is a picture, or a measure of one, top row first.
type raster struct {
	width, height int
	values        []float32
}

func newRaster(width, height int) *raster {
	return &raster{width, height, make([]float32, width*height)}
}

func (r *raster) row(y int) []float32 { return r.values[y*r.width:][:r.width] }

// smooth fills r with a picture, blurred by a 3×3 binomial. Interpolating a
// sharp picture would draw every match towards whole pixels.
func (r *raster) smooth(img *image.Gray) {
	source := func(y int) []uint8 { return img.Pix[min(max(y, 0), r.height-1)*img.Stride:] }
	for y := range r.height {
		out := r.row(y)
		above, here, below := source(y - 1)[:len(out)], source(y)[:len(out)], source(y + 1)[:len(out)]
		column := func(x int) int32 { return int32(above[x]) + 2*int32(here[x]) + int32(below[x]) }
		before, at := column(0), column(0)
		for x := 1; x < len(out); x++ {
			after := column(x)
			out[x-1] = float32(before+2*at+after) * (1.0 / 16)
			before, at = at, after
		}
		out[len(out)-1] = float32(before+3*at) * (1.0 / 16)
	}
}

// holds tells whether a point can be interpolated from pixels that the edge of
// the picture has not affected.
func (r *raster) holds(u, v float64) bool {
	return u >= 1 && v >= 1 && u < float64(r.width-2) && v < float64(r.height-2)
}

// Package raster holds floating-point images, for sub-pixel measurement.
package raster

import "image"

// Raster is a single-channel image, top row first.
type Raster struct {
	Width, Height int
	Values        []float32
}

// New returns a raster of zeros.
func New(width, height int) *Raster {
	return &Raster{width, height, make([]float32, width*height)}
}

// Row returns one row of the values.
func (r *Raster) Row(y int) []float32 { return r.Values[y*r.Width:][:r.Width] }

// Smooth fills r with a picture, blurred by a 3×3 binomial. Interpolating a sharp picture would bias every
// match towards whole pixels.
func (r *Raster) Smooth(img *image.Gray) {
	source := func(y int) []uint8 { return img.Pix[min(max(y, 0), r.Height-1)*img.Stride:] }
	for y := range r.Height {
		out := r.Row(y)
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

// InBounds reports whether a point can be interpolated from pixels that the edge of the picture has not
// affected.
func (r *Raster) InBounds(u, v float64) bool {
	return u >= 1 && v >= 1 && u < float64(r.Width-2) && v < float64(r.Height-2)
}

// At interpolates bilinearly at a point that is InBounds.
func (r *Raster) At(u, v float32) float32 {
	column, row := int(u), int(v)
	near := r.Values[row*r.Width+column:][:r.Width+2]
	right := u - float32(column)
	upper := near[0] + right*(near[1]-near[0])
	lower := near[r.Width] + right*(near[r.Width+1]-near[r.Width])
	return upper + (v-float32(row))*(lower-upper)
}

// Halve fills r with the means of the 2×2 squares of a raster of twice its size.
func (r *Raster) Halve(whole *Raster) {
	for y := range r.Height {
		out, upper, lower := r.Row(y), whole.Row(2*y), whole.Row(2*y+1)
		for x := range out {
			out[x] = (upper[2*x] + upper[2*x+1] + lower[2*x] + lower[2*x+1]) / 4
		}
	}
}

package scan

import "math"

const (
	// The image has pixels 2° square, and reaches 45° above and below the horizon.
	imageRows, imageColumns = 45, 180
	pixelsPerRadian         = imageColumns / (2 * math.Pi)
	// A range is stored in a byte, as this multiple of its square root.
	rangeCode = 28
)

// rangeImage is the free space around a sensor: in each direction, a range that all the beams near it exceeded.
type rangeImage struct {
	sensor point
	ranges [imageRows][imageColumns]uint8 // 0 where nothing is known
}

func newRangeImage(c cloud) *rangeImage {
	image := &rangeImage{sensor: c.sensor}
	var nearest [imageRows][imageColumns]uint8
	for _, p := range c.points {
		if row, column, distance, ok := image.pixel(p); ok {
			nearest[row][column] = nearer(nearest[row][column], uint8(max(1, min(255, rangeCode*sqrt(distance)))))
		}
	}
	var widened [imageRows][imageColumns]uint8
	for row := range nearest {
		for column, own := range nearest[row] {
			left, right := nearest[row][(column+imageColumns-1)%imageColumns], nearest[row][(column+1)%imageColumns]
			widened[row][column] = nearer(own, nearer(left, right))
		}
	}
	// Beams must have passed both above and below a point, or it may be outside the field of view.
	for row := 1; row < imageRows-1; row++ {
		for column, own := range widened[row] {
			if above, below := widened[row+1][column], widened[row-1][column]; own != 0 || above != 0 && below != 0 {
				if above == 0 && row+2 < imageRows {
					above = widened[row+2][column]
				}
				if below == 0 && row >= 2 {
					below = widened[row-2][column]
				}
				if above != 0 && below != 0 {
					image.ranges[row][column] = nearer(own, min(above, below))
				}
			}
		}
	}
	return image
}

// nearer returns the lesser of two coded ranges, of which 0 is none.
func nearer(a, b uint8) uint8 { return min(a-1, b-1) + 1 }

func (r *rangeImage) pixel(p point) (row, column int, distance float32, ok bool) {
	p = p.sub(r.sensor)
	row = floor(bearing(p.z, p.planar())*pixelsPerRadian + imageRows/2.0)
	column = int((bearing(p.y, p.x)+2*math.Pi)*pixelsPerRadian) % imageColumns
	return row, column, p.norm(), row >= 0 && row < imageRows && column >= 0
}

// seesThrough reports whether the beams around p all went beyond it by more than a margin.
func (r *rangeImage) seesThrough(p point, margin float32) bool {
	row, column, distance, ok := r.pixel(p)
	if !ok {
		return false
	}
	root := float32(r.ranges[row][column]) / rangeCode
	return root*root > distance+margin
}

package visual

import "image"

// integralImage is a summed-area table (Crow, 1984). It resamples a picture without aliasing, even where the
// footprint of a sample is much wider than it is tall.
type integralImage struct {
	width, height int       // of the picture
	sums          []float64 // with one more row and column
}

func newIntegralImage(img *image.Gray) *integralImage {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	t := &integralImage{w, h, make([]float64, (w+1)*(h+1))}
	for y := range h {
		above, here, sum := t.sums[y*(w+1)+1:][:w], t.sums[(y+1)*(w+1)+1:][:w], 0
		for x, value := range img.Pix[y*img.Stride:][:w] {
			sum += int(value)
			here[x] = above[x] + float64(sum)
		}
	}
	return t
}

// span is an interval along one axis of the table.
type span struct{ from, to float64 }

// newSpan returns an interval of at least a pixel about a centre, moved inside an axis of a given size.
func newSpan(centre, length float64, size int) span {
	end := float64(size) - 1e-6
	if !(length > 1) {
		length = 1
	} else if length > end {
		length = end
	}
	from := centre + 0.5 - length/2
	if !(from > 0) {
		from = 0
	} else if from > end-length {
		from = end - length
	}
	return span{from, from + length}
}

// mean returns the mean brightness of a box.
func (t *integralImage) mean(x, y span) float32 {
	left, right, top, bottom := int(x.from), int(x.to), int(y.from), int(y.to)
	leftPart, rightPart, stride := x.from-float64(left), x.to-float64(right), t.width+1
	across := func(row int) float64 {
		l, r := (*[2]float64)(t.sums[row*stride+left:]), (*[2]float64)(t.sums[row*stride+right:])
		return r[0] - l[0] + rightPart*(r[1]-r[0]) - leftPart*(l[1]-l[0])
	}
	upper, lower := across(top), across(bottom)
	sum := lower - upper + (y.to-float64(bottom))*(across(bottom+1)-lower) - (y.from-float64(top))*(across(top+1)-upper)
	return float32(sum / ((x.to - x.from) * (y.to - y.from)))
}

package align

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
)

// The search is by whole pixels of pictures of half the size.
const (
	searchRadius = 3
	searchSide   = 2*searchRadius + 1
	searchMargin = searchRadius + 1
)

// corners returns the best corner, by Shi and Tomasi's measure, of each of
// about count squares. A square that shows only noise or one edge gives none.
func corners(img *raster.Raster, count int) (found []image.Point) {
	const minStrength = 150 // in squared grey levels: several times what sensor noise gives
	inner := image.Rect(searchMargin, searchMargin, img.Width-searchMargin, img.Height-searchMargin)
	side := max(searchRadius+1, int(math.Sqrt(float64(inner.Dx()*inner.Dy()/count))))
	for top := inner.Min.Y; top < img.Height-searchMargin; top += side {
		for left := inner.Min.X; left < img.Width-searchMargin; left += side {
			best, corner := float32(minStrength), image.Point{}
			for y := top; y < min(top+side, inner.Max.Y); y += searchRadius {
				for x := left; x < min(left+side, inner.Max.X); x += searchRadius {
					if strength := cornerStrength(img, x, y); strength > best {
						best, corner = strength, image.Pt(x, y)
					}
				}
			}
			if best > minStrength {
				found = append(found, corner)
			}
		}
	}
	return found
}

// cornerStrength is the smaller eigenvalue of the structure tensor.
func cornerStrength(img *raster.Raster, x, y int) float32 {
	const radius = searchRadius - 1
	var xx, xy, yy float32
	for j := y - radius; j <= y+radius; j++ {
		above, here, below := img.Row(j-1), img.Row(j), img.Row(j+1)
		for i := x - radius; i <= x+radius; i++ {
			gx, gy := here[i+1]-here[i-1], below[i]-above[i]
			xx, xy, yy = xx+gx*gx, xy+gx*gy, yy+gy*gy
		}
	}
	return (xx + yy - float32(math.Sqrt(float64((xx-yy)*(xx-yy)+4*xy*xy)))) / 2
}

// search returns the pixel of an area of the right picture that correlates best
// with a corner of the left. It fails unless that pixel is clearly the best.
func search(left, right *raster.Raster, corner image.Point, area image.Rectangle, scores []float32) (image.Point, bool) {
	const minCorrelation, minRatio = 0.7, 1.5 // the ratio test is on 1 − correlation
	area = area.Intersect(image.Rectangle{image.Pt(searchRadius, searchRadius), image.Pt(right.Width-searchRadius, right.Height-searchRadius)})
	template := normalised(left, corner)
	best, at := float32(minCorrelation), image.Point{}
	scores = scores[:0]
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			score := template.correlation(right, x, y)
			if scores = append(scores, score); score > best {
				best, at = score, image.Pt(x, y)
			}
		}
	}
	for i, score := range scores {
		apart := area.Min.Add(image.Pt(i%area.Dx(), i/area.Dx())).Sub(at)
		if 1-score < minRatio*(1.02-best) && apart.X*apart.X+apart.Y*apart.Y > 2 {
			return at, false
		}
	}
	return at, best > minCorrelation
}

// window is a template: a square of a picture with a mean of zero and a norm of one.
type window [searchSide][searchSide]float32

func normalised(img *raster.Raster, centre image.Point) (w window) {
	var sum, squares float64
	for j := range w {
		copy(w[j][:], img.Row(centre.Y - searchRadius + j)[centre.X-searchRadius:])
		for _, value := range w[j] {
			sum, squares = sum+float64(value), squares+float64(value)*float64(value)
		}
	}
	mean := sum / (searchSide * searchSide)
	norm := math.Sqrt(squares - sum*mean)
	for j := range w {
		for i, value := range w[j] {
			w[j][i] = float32((float64(value) - mean) / norm)
		}
	}
	return w
}

// correlation is the zero-mean normalised cross-correlation with the square around a pixel.
func (w *window) correlation(img *raster.Raster, x, y int) float32 {
	var sum, squares, product float32
	centre := img.Values[y*img.Width+x] // keeps the sums small
	for j := range w {
		for i, value := range (*[searchSide]float32)(img.Values[(y-searchRadius+j)*img.Width+x-searchRadius:]) {
			value -= centre
			sum, squares, product = sum+value, squares+value*value, product+value*w[j][i]
		}
	}
	return product / float32(math.Sqrt(float64(1+squares-sum*sum/(searchSide*searchSide))))
}

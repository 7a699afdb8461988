package visual

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

// layer is a picture or an orthophoto at one scale.
type layer struct {
	smooth   *raster.Raster // blurred by one pixel
	response *raster.Raster // the difference of Gaussians
}

// newLayer takes over a raster.
func newLayer(r *raster.Raster) *layer {
	l := &layer{r, raster.New(r.Width, r.Height)}
	scratch := raster.New(r.Width, r.Height)
	blur(r, r, scratch, 1)
	// Taps two pixels apart double the blur for the same work, as in the à trous wavelet transform.
	blur(l.response, r, scratch, 2)
	for i, value := range r.Values {
		l.response.Values[i] = value - l.response.Values[i]
	}
	blur(l.response, l.response, scratch, 1)
	return l
}

// blur applies a 5×5 binomial filter whose taps are a step apart. out may be in.
func blur(out, in, scratch *raster.Raster, step int) {
	filter := func(out, a, b, c, d, e []float32) {
		a, b, c, d, e = a[:len(out)], b[:len(out)], c[:len(out)], d[:len(out)], e[:len(out)]
		for i := range out {
			out[i] = (a[i] + e[i] + 4*(b[i]+d[i]) + 6*c[i]) * (1.0 / 16)
		}
	}
	for y := range in.Height {
		row := func(tap int) []float32 { return in.Row(min(max(y+tap*step, 0), in.Height-1)) }
		filter(scratch.Row(y), row(-2), row(-1), row(0), row(1), row(2))
	}
	for y := range in.Height {
		from, to, edge := scratch.Row(y), out.Row(y), 2*step
		copy(to[:edge], from)
		copy(to[len(to)-edge:], from[len(to)-edge:])
		filter(to[edge:len(to)-edge], from, from[step:], from[2*step:], from[3*step:], from[4*step:])
	}
}

// blob is an extremum of a layer's response.
type blob struct {
	at       geom.Vec2
	strength float64
	light    bool
}

// blobMargin is the least distance from a blob to the edge of its layer. The rest of a patch is extrapolated.
const blobMargin = 7

// blobs yields the extrema, to a fraction of a pixel. The depth gives their scale, so they need not be extrema
// over scale too.
func (l *layer) blobs(yield func(blob) bool) {
	const minResponse = 0.5 // grey levels, which is above what sensor noise leaves after the blur
	r := l.response
	for y := blobMargin; y < r.Height-blobMargin; y++ {
		above, here, below := r.Row(y-1), r.Row(y), r.Row(y+1)
		for x := blobMargin; x < r.Width-blobMargin; x++ {
			c := here[x]
			if (c-here[x-1])*(c-here[x+1]) <= 0 || c*c < minResponse*minResponse {
				continue
			}
			beats := func(other float32) bool { return c*(c-other) > 0 }
			if !(beats(above[x]) && beats(below[x]) && beats(here[x-1]) &&
				beats(above[x-1]) && beats(above[x+1]) && beats(below[x-1]) && beats(below[x+1])) {
				continue
			}
			if b, ok := interpolate(above[x-1:], here[x-1:], below[x-1:]); ok {
				if b.at = b.at.Add(geom.Vec2{X: float64(x), Y: float64(y)}); !yield(b) {
					return
				}
			}
		}
	}
}

// interpolate fits a quadratic to 3×3 responses. It refuses a ridge, along which a blob would slide (Lowe, 2004,
// section 4.1).
func interpolate(above, here, below []float32) (blob, bool) {
	const maxElongation = 8.0 // the ratio of the principal curvatures
	dx, dy := float64(here[2]-here[0])/2, float64(below[1]-above[1])/2
	xx, yy := float64(here[0]+here[2]-2*here[1]), float64(above[1]+below[1]-2*here[1])
	xy := float64(below[2]-below[0]-above[2]+above[0]) / 4
	det := xx*yy - xy*xy
	if (xx+yy)*(xx+yy)*maxElongation >= det*(maxElongation+1)*(maxElongation+1) {
		return blob{}, false
	}
	offset := geom.Vec2{X: xy*dy - yy*dx, Y: xy*dx - xx*dy}.Scale(1 / det)
	return blob{offset, math.Sqrt(det), here[1] > 0}, offset.Norm() < 1
}

// orientation returns the direction from a point to the intensity centroid of the disc about it (Rosin, 1999).
func (l *layer) orientation(at geom.Vec2) float64 {
	const radius = blobMargin - 1
	x0, y0 := int(math.Round(at.X)), int(math.Round(at.Y))
	var moment, centre geom.Vec2
	var mass, total float64
	for y := y0 - radius; y <= y0+radius; y++ {
		for i, value := range l.smooth.Row(y)[x0-radius : x0+radius+1] {
			d := geom.Vec2{X: float64(x0-radius+i) - at.X, Y: float64(y) - at.Y}
			if weight := (radius+0.5)*(radius+0.5) - d.Dot(d); weight > 0 {
				moment, mass = moment.Add(d.Scale(weight*float64(value))), mass+weight*float64(value)
				centre, total = centre.Add(d.Scale(weight)), total+weight
			}
		}
	}
	return moment.Sub(centre.Scale(mass / total)).Angle()
}

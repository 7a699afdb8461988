package vo

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	patchRadius = 4
	patchSide   = 2*patchRadius + 1
	patchArea   = patchSide * patchSide
)

// patch is a template for inverse compositional (Lucas-Kanade) alignment. Its values have a mean of zero, and
// changes of gain and brightness are projected out of its gradients.
type patch struct {
	pixels         [patchSide][patchSide]struct{ value, gx, gy float32 }
	energy         float64 // Σ value²
	inverseHessian sym2    // the inverse of Σ g·gᵀ
}

// sym2 is a symmetric 2×2 matrix.
type sym2 struct{ xx, xy, yy float64 }

func (s sym2) apply(v geom.Vec2) geom.Vec2 {
	return geom.Vec2{X: s.xx*v.X + s.xy*v.Y, Y: s.xy*v.X + s.yy*v.Y}
}

// extract takes the patch around a corner. It fails if the texture does not constrain both directions (the
// aperture problem).
func (p *patch) extract(img *raster.Raster, corner image.Point) bool {
	var v, x, y, vv, vx, vy, xx, xy, yy float32
	centre := img.Row(corner.Y)[corner.X] // keeps the sums small
	for j := range p.pixels {
		row, first := corner.Y-patchRadius+j, corner.X-patchRadius
		above, here, below := img.Row(row - 1)[first:][:patchSide], img.Row(row)[first-1:][:patchSide+2], img.Row(row + 1)[first:][:patchSide]
		for i := range p.pixels[j] {
			value, gx, gy := here[i+1]-centre, (here[i+2]-here[i])/2, (below[i]-above[i])/2
			p.pixels[j][i].value, p.pixels[j][i].gx, p.pixels[j][i].gy = value, gx, gy
			v, x, y = v+value, x+gx, y+gy
			vv, vx, vy = vv+value*value, vx+value*gx, vy+value*gy
		}
	}
	v, x, y = v/patchArea, x/patchArea, y/patchArea
	energy := vv - patchArea*v*v
	alongX, alongY := (vx-patchArea*v*x)/energy, (vy-patchArea*v*y)/energy
	for j := range p.pixels {
		for i := range p.pixels[j] {
			q := &p.pixels[j][i]
			q.value -= v
			q.gx -= x + alongX*q.value
			q.gy -= y + alongY*q.value
			xx, xy, yy = xx+q.gx*q.gx, xy+q.gx*q.gy, yy+q.gy*q.gy
		}
	}
	det := float64(xx)*float64(yy) - float64(xy)*float64(xy)
	p.energy, p.inverseHessian = float64(energy), sym2{float64(yy) / det, -float64(xy) / det, float64(xx) / det}
	return det > 1e-3*float64(xx+yy)*float64(xx+yy)
}

// alignment is the position at which a patch was found, with its covariance.
type alignment struct {
	at         geom.Vec2
	covariance sym2
}

// align moves the patch from where the warp puts it to where it fits best. It fails if that is far off or
// outside the picture, or if the correlation is too low.
func (p *patch) align(img *raster.Raster, w warp, minCorrelation float64) (alignment, bool) {
	const steps, settled, reach = 10, 0.03, 3.0
	var shift geom.Vec2
	for range steps {
		at := w.moved(shift)
		if shift.Norm() > reach || !at.fits(img) {
			break
		}
		gain, energy, gradient := p.compare(img, at)
		if !(gain > 0) {
			break
		}
		step := p.inverseHessian.apply(gradient).Scale(1 / gain)
		shift = shift.Sub(step)
		if step.Norm() < settled {
			// The sum of squared residuals, in the patch's own grey levels.
			residualEnergy := max(0, energy/(gain*gain)-p.energy)
			variance := residualEnergy / independentPixels
			at = w.moved(shift)
			covariance := at.transformCovariance(sym2{variance * p.inverseHessian.xx, variance * p.inverseHessian.xy, variance * p.inverseHessian.yy})
			covariance.xx += alignSigma * alignSigma
			covariance.yy += alignSigma * alignSigma
			return alignment{at.centre(), covariance}, math.Sqrt(p.energy/(p.energy+residualEnergy)) >= minCorrelation
		}
	}
	return alignment{}, false
}

// independentPixels is the effective number of pixels in a patch: smoothing correlates each pixel's noise with
// that of about six others.
const independentPixels = patchArea / 7.0

// compare samples the picture under the warp. It returns the samples' gain
// against the patch, their energy, and their product with the gradients.
func (p *patch) compare(img *raster.Raster, w warp) (gain, energy float64, gradient geom.Vec2) {
	var sum, squares, product, pullX, pullY float32
	dx, dy, dz := float32(w.across.X), float32(w.across.Y), float32(w.across.Z)
	for j := range p.pixels {
		start := w.moved(geom.Vec2{X: -patchRadius, Y: float64(j - patchRadius)}).origin
		x, y, z := float32(start.X), float32(start.Y), float32(start.Z)
		for i := range p.pixels[j] {
			k := 1 / z
			u, v := x*k, y*k
			column, row := int(u), int(v)
			near := img.Values[row*img.Width+column:][:img.Width+2]
			right, down := u-float32(column), v-float32(row)
			upper := near[0] + right*(near[1]-near[0])
			lower := near[len(near)-2] + right*(near[len(near)-1]-near[len(near)-2])
			s := upper + down*(lower-upper) - 128 // keeps the sums small

			q := &p.pixels[j][i]
			sum, squares, product = sum+s, squares+s*s, product+s*q.value
			pullX, pullY = pullX+s*q.gx, pullY+s*q.gy
			x, y, z = x+dx, y+dy, z+dz
		}
	}
	return float64(product) / p.energy, float64(squares) - float64(sum)*float64(sum)/patchArea, geom.Vec2{X: float64(pullX), Y: float64(pullY)}
}

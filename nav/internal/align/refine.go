package align

import (
	"image"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	patchRadius = 5
	patchSide   = 2*patchRadius + 1
	patchArea   = patchSide * patchSide
)

// A patch of the right picture is modelled as a linear combination of these basis images of the left one.
const (
	byColumn = iota
	byRow
	byStretch // a disparity that changes along the row
	byShear   // a disparity that changes from row to row, as the ground's does
	byGain
	byBrightness
	patchTerms
)

// refine finds a pixel of the left picture in the right one, from a guess that
// is within a pixel or so, by Lucas and Kanade's method. It also returns the
// variance of the row.
func refine(left, right *raster.Raster, pixel image.Point, guess geom.Vec2) (at geom.Vec2, variance float64, ok bool) {
	const (
		steps, settled, reach = 12, 0.01, 2.5
		maxSlant              = 0.6 // pixels of disparity for each pixel
		minCorrelation        = 0.9
		independentPixels     = patchArea / 7.0 // smoothing ties each pixel's noise to its neighbours'
	)
	basis := patchBasis(left, pixel)
	var normal mat.SymDense
	var factors mat.Cholesky
	var inverse mat.SymDense
	if normal.SymOuterK(1, basis); !factors.Factorize(&normal) || factors.InverseTo(&inverse) != nil {
		return at, 0, false
	}
	var stretch, shear float64
	var products, coefficients mat.VecDense
	samples := mat.NewVecDense(patchArea, nil)
	at = guess
	for range steps {
		wide := patchRadius * (1 + math.Abs(stretch) + math.Abs(shear))
		if !(at.Sub(guess).Norm() < reach && max(math.Abs(stretch), math.Abs(shear)) < maxSlant) ||
			!right.InBounds(at.X-wide, at.Y-patchRadius) || !right.InBounds(at.X+wide, at.Y+patchRadius) {
			break
		}
		for k := range patchArea {
			i, j := float64(k%patchSide-patchRadius), float64(k/patchSide-patchRadius)
			samples.SetVec(k, float64(right.At(float32(at.X+(1+stretch)*i+shear*j), float32(at.Y+j))))
		}
		products.MulVec(basis, samples)
		coefficients.MulVec(&inverse, &products)
		gain := coefficients.AtVec(byGain)
		if !(gain > 0) {
			break
		}
		step := geom.Vec2{X: coefficients.AtVec(byColumn), Y: coefficients.AtVec(byRow)}.Scale(1 / gain)
		at, stretch, shear = at.Sub(step), stretch-coefficients.AtVec(byStretch)/gain, shear-coefficients.AtVec(byShear)/gain
		if step.Norm() < settled {
			squares, sum := mat.Dot(samples, samples), products.AtVec(byBrightness)
			unexplained := max(0, squares-mat.Dot(&coefficients, &products))
			variance = unexplained / independentPixels / (gain * gain) * inverse.At(byRow, byRow)
			return at, variance, unexplained < (1-minCorrelation*minCorrelation)*(squares-sum*sum/patchArea)
		}
	}
	return at, 0, false
}

// patchBasis has a row for each term, and a column for each pixel.
func patchBasis(img *raster.Raster, centre image.Point) *mat.Dense {
	basis := mat.NewDense(patchTerms, patchArea, nil)
	for k := range patchArea {
		i, j := k%patchSide-patchRadius, k/patchSide-patchRadius
		at := (centre.Y+j)*img.Width + centre.X + i
		gx, gy := float64(img.Values[at+1]-img.Values[at-1])/2, float64(img.Values[at+img.Width]-img.Values[at-img.Width])/2
		for term, value := range [patchTerms]float64{gx, gy, gx * float64(i), gx * float64(j), float64(img.Values[at]), 1} {
			basis.Set(term, k, value)
		}
	}
	return basis
}

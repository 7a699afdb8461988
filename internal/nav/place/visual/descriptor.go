package visual

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

// descriptor is 192 bits that no change of gain or offset alters.
//
// The first 128 are the signs of a patch's discrete cosine transform, from the lowest frequency up. They are
// nearly independent on natural textures, and the first are the steadiest, so they can serve as a visual word
// with no training. The last 64 compare gradient energies, which bear misalignment better.
type descriptor [3]uint64

func (d *descriptor) distance(e *descriptor) int {
	return bits.OnesCount64(d[0]^e[0]) + bits.OnesCount64(d[1]^e[1]) + bits.OnesCount64(d[2]^e[2])
}

const (
	patchSide    = 16  // samples
	patchSpacing = 1.5 // pixels of a layer
	frequencies  = 13  // along each axis
)

type patch [patchSide][patchSide]float32

// describe returns the descriptor of the patch about a point, whose x axis has a given direction.
func describe(r *raster.Raster, at, direction geom.Vec2) (d descriptor) {
	var p patch
	p.sample(r, at, direction)
	d[0], d[1] = p.cosineSigns()
	d[2] = p.energyBits()
	return d
}

func (p *patch) sample(r *raster.Raster, at, direction geom.Vec2) {
	const middle = (patchSide - 1) / 2.0
	dx, dy := float32(direction.X*patchSpacing), float32(direction.Y*patchSpacing)
	right, bottom := float32(r.Width)-1.01, float32(r.Height)-1.01
	clamp := func(x, limit float32) float32 {
		if x < 0 {
			return 0
		} else if x > limit {
			return limit
		}
		return x
	}
	for j := range p {
		across := float32(j) - middle
		x, y := float32(at.X)-middle*dx-across*dy, float32(at.Y)-middle*dy+across*dx
		for i := range p[j] {
			p[j][i] = r.At(clamp(x, right), clamp(y, bottom))
			x, y = x+dx, y+dy
		}
	}
}

// cosines holds the first half of each basis function, under a window that discounts the rim of a patch. The
// second half mirrors the first.
var cosines = func() (c [frequencies][patchSide / 2]float32) {
	for k := range c {
		for i := range c[k] {
			phase := math.Pi * (float64(i) + 0.5) / patchSide
			c[k][i] = float32(math.Cos(float64(k)*phase) * math.Sin(phase))
		}
	}
	return c
}()

// coefficients lists the frequencies whose signs are kept, lowest first.
var coefficients = func() (list [][2]int) {
	for y := range frequencies {
		for x := range frequencies {
			// The blob itself, and the choice of its orientation, decide the signs of the lowest few.
			if x+y > 1 && (x > 2 || y > 2 || x%2+y%2 > 0) {
				list = append(list, [2]int{x, y})
			}
		}
	}
	slices.SortStableFunc(list, func(a, b [2]int) int { return cmp.Compare(a[0]*a[0]+a[1]*a[1], b[0]*b[0]+b[1]*b[1]) })
	return list[:128]
}()

// transform returns the windowed cosine transform of a row, less an offset.
func transform(row *[patchSide]float32, offset float32) (out [frequencies]float32) {
	var folded [2][patchSide / 2]float32
	for i := range patchSide / 2 {
		folded[0][i], folded[1][i] = row[i]+row[patchSide-1-i]-2*offset, row[i]-row[patchSide-1-i]
	}
	for k := range out {
		f, c := &folded[k&1], &cosines[k]
		out[k] = (f[0]*c[0] + f[1]*c[1] + f[2]*c[2] + f[3]*c[3]) + (f[4]*c[4] + f[5]*c[5] + f[6]*c[6] + f[7]*c[7])
	}
	return out
}

func (p *patch) cosineSigns() (low, high uint64) {
	var mean float32
	for j := range p {
		for _, value := range &p[j] {
			mean += value
		}
	}
	mean /= patchSide * patchSide
	var columns [frequencies][patchSide]float32
	for j := range p {
		for k, value := range transform(&p[j], mean) {
			columns[k][j] = value
		}
	}
	var spectrum [frequencies][frequencies]float32
	for k := range columns {
		spectrum[k] = transform(&columns[k], 0)
	}
	var signs [2]uint64
	for i, c := range coefficients {
		signs[i/64] |= negative(spectrum[c[0]][c[1]]) << (i % 64)
	}
	return signs[0], signs[1]
}

// energyBits has four bits for each of 4×4 cells. Two compare the gradient's energy in perpendicular directions,
// and two compare it with that in other cells.
func (p *patch) energyBits() (word uint64) {
	const cells, stride, side = 4, 3, 4
	var energy [cells * cells]struct{ xx, yy, xy float32 }
	for c := range energy {
		e, x0, y0 := &energy[c], 1+c%cells*stride, 1+c/cells*stride
		for y := y0; y < y0+side; y++ {
			for x := x0; x < x0+side; x++ {
				falling, rising := p[y+1][x+1]-p[y][x], p[y][x+1]-p[y+1][x]
				gx, gy := falling+rising, falling-rising
				e.xx, e.yy, e.xy = e.xx+gx*gx, e.yy+gy*gy, e.xy+gx*gy
			}
		}
	}
	for c, e := range energy {
		beside, beneath := energy[c/cells*cells+(c+1)%cells], energy[(c+cells)%len(energy)]
		word = word<<4 | negative(e.xx-e.yy)<<3 | negative(e.xy)<<2 | negative(e.xx-beside.xx)<<1 | negative(e.yy-beneath.yy)
	}
	return word
}

func negative(x float32) uint64 { return uint64(math.Float32bits(x) >> 31) }

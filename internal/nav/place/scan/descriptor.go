package scan

import "math"

const (
	rings, sectors = 20, 40
	// The descriptor keeps this many harmonics of each ring, and the key has the magnitudes of the first few.
	harmonics, keyHarmonics = 10, 4
	// The rings are evenly spaced in log(1 + range/ringScale), so that they suit both a room and a street.
	ringScale = 3
)

// descriptor is a plan of the walls around a viewpoint on a polar grid, as in Scan Context. Each ring is kept as
// a Fourier series, so a turn of the body changes only the phases, and leaves the key as it is.
type descriptor struct {
	re, im [harmonics][rings]float32     // of unit length together
	key    [keyHarmonics * rings]float32 // of unit length
}

// phasors holds the cosine and the sine of each harmonic at each sector. It never changes.
var phasors = func() (table [sectors][harmonics][2]float32) {
	for sector := range table {
		for k := range harmonics {
			sin, cos := math.Sincos(2 * math.Pi * float64(k*sector) / sectors)
			table[sector][k] = [2]float32{float32(cos), float32(sin)}
		}
	}
	return table
}()

// describe returns the descriptor of some walls, from a viewpoint in the level frame.
func describe(walls []surfel, r resolution, viewpoint point) (d descriptor) {
	cells := polarGrid(walls, r, viewpoint)
	for sector := range cells {
		for ring, mass := range cells[sector] {
			if mass > 0 {
				value := sqrt(mass) // so that one large wall does not drown the rest
				for k, phasor := range &phasors[sector] {
					d.re[k][ring] += value * phasor[0]
					d.im[k][ring] += value * phasor[1]
				}
			}
		}
	}
	var squared, keySquared float32
	for k := range harmonics {
		for ring := range rings {
			if k == 0 {
				d.re[k][ring] /= math.Sqrt2 // every other harmonic stands for its conjugate too
			}
			power := d.re[k][ring]*d.re[k][ring] + d.im[k][ring]*d.im[k][ring]
			if squared += power; k < keyHarmonics {
				d.key[k*rings+ring], keySquared = sqrt(power), keySquared+power
			}
		}
	}
	scale := func(values []float32, squaredLength float32) {
		factor := 1 / sqrt(squaredLength)
		for i := range values {
			values[i] *= factor
		}
	}
	scale(d.key[:], keySquared)
	for k := range harmonics {
		scale(d.re[k][:], squared)
		scale(d.im[k][:], squared)
	}
	return d
}

// polarGrid shares each wall among four cells, so that the grid changes smoothly as the viewpoint moves.
func polarGrid(walls []surfel, r resolution, viewpoint point) (cells [sectors][rings]float32) {
	perRing := (rings - 1) / math.Log1p(maxRange/ringScale)
	for i := range walls {
		p, side := walls[i].at.sub(viewpoint), r.at(walls[i].at)
		u := min(float32(perRing*math.Log(1+float64(p.planar())/ringScale)), rings-1.001)
		v := (bearing(p.y, p.x)/(2*math.Pi) + 1) * sectors
		ring, sector := int(u), int(v)
		u, v = u-float32(ring), v-float32(sector)
		// Dividing the area by the range makes a wall weigh the same in a wide cell as in a narrow one.
		weight := side * side / (p.planar() + ringScale)
		for k, share := range [...]float32{1 - v, v} {
			row := &cells[(sector+k)%sectors]
			row[ring] += weight * share * (1 - u)
			row[ring+1] += weight * share * u
		}
	}
	return cells
}

// keySimilarity is a quick estimate of similarity.
func (d *descriptor) keySimilarity(other *descriptor) float32 {
	var s0, s1, s2, s3 float32
	for i, a, b := 0, &d.key, &other.key; i <= len(a)-4; i += 4 {
		s0, s1, s2, s3 = s0+a[i]*b[i], s1+a[i+1]*b[i+1], s2+a[i+2]*b[i+2], s3+a[i+3]*b[i+3]
	}
	return s0 + s1 + s2 + s3
}

// similarity is the cosine between two descriptors, at the turn that makes it greatest.
func (d *descriptor) similarity(other *descriptor) (best float32) {
	var cross [harmonics][2]float32
	for k := range cross {
		var re, im float32
		for ring := range rings {
			re += d.re[k][ring]*other.re[k][ring] + d.im[k][ring]*other.im[k][ring]
			im += d.im[k][ring]*other.re[k][ring] - d.re[k][ring]*other.im[k][ring]
		}
		cross[k] = [2]float32{re, im}
	}
	// A turn and its opposite share their cosines.
	for turn := range sectors/2 + 1 {
		var even, odd float32
		for k, phasor := range &phasors[turn] {
			even, odd = even+cross[k][0]*phasor[0], odd+cross[k][1]*phasor[1]
		}
		best = max(best, even+abs(odd))
	}
	return best
}

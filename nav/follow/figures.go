package follow

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// speck is a piece of surface, seen from above.
type speck struct {
	at   geom.Vec2
	area float64
}

// specks returns what the frame shows between two heights and within reach of a
// place, gathered into squares.
func (f *Frame) specks(around geom.Vec2, reach, low, high float64) []speck {
	const square, wantedPixels = 0.1, 30_000
	c, turn, eye := f.Camera, f.WorldFromCamera.R.Matrix(), f.WorldFromCamera.T
	stride := max(1, int(math.Round(math.Sqrt(float64(c.Width*c.Height)/wantedPixels))))
	lattice, places := geom.Lattice{Cell: square}, map[geom.Index]int{}
	var all []speck
	for y := 0; y < c.Height; y += stride {
		for x := 0; x < c.Width; x += stride {
			d := float64(f.Disparity.At(x, y))
			if d < leastDisparity {
				continue
			}
			p := turn.Apply(c.Reconstruct(float64(x), float64(y), d)).Add(eye)
			if p.Z < low || p.Z > high || p.XY().Sub(around).Norm() > reach {
				continue
			}
			square := lattice.IndexOf(p.XY())
			n, known := places[square]
			if !known {
				n, places[square], all = len(all), len(all), append(all, speck{})
			}
			side := float64(stride) * c.Baseline / d
			all[n] = speck{all[n].at.Add(p.XY().Scale(side * side)), all[n].area + side*side}
		}
	}
	for n, s := range all {
		all[n].at = s.at.Scale(1 / s.area)
	}
	return all
}

// shift returns the middle of the surface that lies within a width to each side
// of a place. With none it returns the place, and no area.
func (f *Frame) shift(specks []speck, at geom.Vec2, width float64) speck {
	b, sum := f.bearing(at), speck{}
	for _, s := range specks {
		if b.holds(s.at) && math.Abs(s.at.Sub(at).Dot(b.right)) <= width {
			sum = speck{sum.at.Add(s.at.Scale(s.area)), sum.area + s.area}
		}
	}
	if sum.area == 0 {
		return speck{at: at}
	}
	return speck{sum.at.Scale(1 / sum.area), sum.area}
}

// settle moves a place to the middle of the figure there, by mean shift.
func (f *Frame) settle(specks []speck, at geom.Vec2) speck {
	mode := speck{at: at}
	for range 5 {
		mode = f.shift(specks, mode.at, halfWidth)
	}
	return mode
}

// figures returns the places at which something of at least an area stands. The
// search starts at a place, so that a crowd does not use up its tries.
func (f *Frame) figures(specks []speck, start geom.Vec2, leastArea float64) (found []geom.Vec2) {
	const mostTries, mostFigures, distinct = 60, 12, 0.35
	promise := func(s speck) float64 { return s.area / (0.5 + s.at.Sub(start).Norm()) }
	slices.SortStableFunc(specks, func(a, b speck) int { return cmp.Compare(promise(b), promise(a)) })
	var tried []bearing
	for _, seed := range specks {
		if len(tried) == mostTries || len(found) == mostFigures {
			break
		}
		if slices.ContainsFunc(tried, func(b bearing) bool { return b.holds(seed.at) }) {
			continue
		}
		mode := f.settle(specks, seed.at)
		b := f.bearing(mode.at)
		tried = append(tried, b)
		if mode.area >= leastArea && !slices.ContainsFunc(found, func(at geom.Vec2) bool { return b.apart(at) < distinct }) {
			found = append(found, mode.at)
		}
	}
	return found
}

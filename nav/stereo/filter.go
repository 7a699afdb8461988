package stereo

import "math"

// A lineFilter fills out, a whole number of vectors, from in[at] on. Each
// value comes from those on a line through it, which lie step apart.
type lineFilter func(out, in []int16, at, step int)

// filter runs a filter along the rows of the disparities, and then down their
// columns.
func (m *Matcher) filter(f lineFilter) {
	pass := func(out, in *plane[int16], step int) {
		for y := range m.height {
			at := in.index(0, y)
			row := out.values[at:][:roundUp(m.width)]
			f(row, in.values, at, step)
			fill(row[m.width:], unmatched)
		}
	}
	pass(&m.halfFiltered, &m.disparity, 1)
	pass(&m.disparity, &m.halfFiltered, m.disparity.stride)
}

// median takes the middle of three, which removes lone outliers and pinholes.
func median(out, in []int16, at, step int) {
	before, here, after := in[at-step:][:len(out)], in[at:][:len(out)], in[at+step:][:len(out)]
	for x := range out {
		a, b := int(before[x]), int(after[x])
		out[x] = int16(max(min(a, b), min(max(a, b), int(here[x]))))
	}
}

const (
	snapRadius = 5
	alike      = 16 // grey levels
)

// snap moves the edges of surfaces on to the edges in the picture. Neighbours
// that look like a pixel vote. If most are on a nearer surface, or most are on
// a farther one or unmatched, the pixel takes the closest of their values.
func snap(out, in []int16, at, step int, pixels []byte) {
	for x := range out {
		here, grey := int(in[at+x]), int(pixels[at+x])
		voters, higher, lower, up, down := 0, 0, 0, math.MaxInt16, math.MinInt16
		for i := at + x - snapRadius*step; i <= at+x+snapRadius*step; i += step {
			if abs(int(pixels[i])-grey) > alike {
				continue
			}
			voters++
			if d := int(in[i]); d > here+sameSurface {
				higher, up = higher+1, min(up, d)
			} else if d < here-sameSurface {
				lower, down = lower+1, max(down, d)
			}
		}
		if 2*higher > voters {
			here = up
		} else if 2*lower > voters {
			here = down
		}
		out[x] = int16(here)
	}
}

const (
	smoothRadius = 3
	sharpestBend = 3 * onePixel / 2
)

// smooth averages each match with its neighbours. They count in opposite
// pairs, and only where the pair is nearly in line with it. So a plane stays
// the same plane however it is slanted or cut off, and edges stay sharp.
func smooth(out, in []int16, at, step int) {
	const share = 1 << 15 / (2*smoothRadius + 1)
	for x := range out {
		here, bends := int(in[at+x]), 0
		for k := step; k <= smoothRadius*step; k += step {
			a, b := int(in[at+x-k]), int(in[at+x+k])
			if bend := a + b - 2*here; a|b|here >= 0 && abs(bend) <= sharpestBend {
				bends += bend
			}
		}
		out[x] = int16(here + (bends*share+1<<14)>>15)
	}
}

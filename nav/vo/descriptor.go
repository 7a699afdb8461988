package vo

import (
	"image"
	"math"
	"math/bits"

	"github.com/cairn-nav/cairn/internal/nav/raster"
)

// descriptor is the Rank transform at 8×8 points around a corner, a row to a word. A rank of n is held as a
// byte with n ones, which turns the sum of absolute differences into a Hamming distance.
type descriptor [8]uint64

// describe samples every second pixel, and ranks each among its eight neighbours
// on that same lattice.
func describe(img *raster.Raster, corner image.Point) descriptor {
	const side = len(descriptor{}) + 2
	var lattice [side][side]int32
	for j := range lattice {
		row := img.Row(corner.Y - (side - 1) + 2*j)[corner.X-(side-1):]
		for i := range lattice[j] {
			// Floats that are not negative sort as their bits do.
			lattice[j][i] = int32(math.Float32bits(row[2*i]))
		}
	}
	var d descriptor
	for j := range d {
		above, here, below := &lattice[j], &lattice[j+1], &lattice[j+2]
		for i := range side - 2 {
			darker := func(v int32) uint32 { return uint32(v-here[i+1]) >> 31 }
			rank := darker(above[i]) + darker(above[i+1]) + darker(above[i+2]) + darker(here[i]) +
				darker(here[i+2]) + darker(below[i]) + darker(below[i+1]) + darker(below[i+2])
			d[j] = d[j]<<8 | (1<<rank - 1)
		}
	}
	return d
}

func (a *descriptor) distance(b *descriptor) int {
	return bits.OnesCount64(a[0]^b[0]) + bits.OnesCount64(a[1]^b[1]) + bits.OnesCount64(a[2]^b[2]) + bits.OnesCount64(a[3]^b[3]) +
		bits.OnesCount64(a[4]^b[4]) + bits.OnesCount64(a[5]^b[5]) + bits.OnesCount64(a[6]^b[6]) + bits.OnesCount64(a[7]^b[7])
}

// cornerPair is two features whose descriptors match.
type cornerPair struct{ then, now *feature }

func (p cornerPair) match() match {
	const disparity, pixel = patchSigma * patchSigma, cornerSigma * cornerSigma
	return match{p.then.observation, p.now.observation, noise{then: disparity, now: disparity, pixel: sym2{xx: pixel, yy: pixel}}}
}

func matchesOf(pairs []cornerPair) []match {
	matches := make([]match, len(pairs))
	for i, pair := range pairs {
		matches[i] = pair.match()
	}
	return matches
}

// matchCorners pairs the features whose descriptors are mutual nearest neighbours, wherever they are in the
// picture.
func matchCorners(then, now []feature) []cornerPair {
	type choice struct{ index, distance int }
	descriptors, backward := make([]descriptor, len(now)), make([]choice, len(now))
	for j := range now {
		descriptors[j], backward[j].distance = now[j].descriptor, math.MaxInt
	}
	forward := make([]int, len(then))
	for i := range then {
		least := math.MaxInt
		for j := range descriptors {
			distance := then[i].descriptor.distance(&descriptors[j])
			if distance < least {
				least, forward[i] = distance, j
			}
			if distance < backward[j].distance {
				backward[j] = choice{i, distance}
			}
		}
	}
	var pairs []cornerPair
	for i, j := range forward {
		if backward[j].index == i {
			pairs = append(pairs, cornerPair{&then[i], &now[j]})
		}
	}
	return pairs
}

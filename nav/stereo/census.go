package stereo

import "math/bits"

// A pixel's Census signature tells which of 32 neighbours are darker than it.
// A row's signatures are stored as eight strips of four bits a byte, because
// one byte shuffle can then compare a nibble with 32 others.
const (
	censusBits = 32
	nibbles    = censusBits / 4
)

// outside fills the right picture's strips beyond its edge.
const outside = 0x80

// outsideCost is the cost of a match that would lie beyond the right picture.
// It is no worse than chance, so that a path can keep its disparity there and
// is not forced on to a false match.
const outsideCost = 2 * nibbles

var Pattern = func(dx, dy int) bool { return max(dx, -dx) <= 3 && max(dy, -dy) <= 2 && (dy != 0 || max(dx, -dx) != 2) }

// neighbours returns the places of the Census window's pixels relative to its
// centre, in a plane in which x grows by right and y by down.
func neighbours(right, down int) (offsets [censusBits]int) {
	n := 0
	for dy := -5; dy <= 5; dy++ {
		for dx := -5; dx <= 5; dx++ {
			if (dx != 0 || dy != 0) && Pattern(dx, dy) {
				offsets[n] = dx*right + dy*down
				n++
			}
		}
	}
	return offsets
}

// census writes the signatures of n pixels from pixels[at] on. n is a whole
// number of vectors.
func census(strips, pixels []byte, at, n int, offsets *[censusBits]int) {
	centres := pixels[at:][:n]
	for k := range nibbles {
		strip := strips[k*len(strips)/nibbles:][:n]
		clear(strip)
		for _, offset := range offsets[4*k:][:4] {
			for x, other := range pixels[at+offset:][:n] {
				darker := (uint(other) - uint(centres[x])) >> (bits.UintSize - 1)
				strip[x] = strip[x]<<1 | byte(darker)
			}
		}
	}
}

// hamming writes the cost of each disparity of each pixel of a row. The right
// strips are mirrored, so that disparity grows with the address. Each pixel
// has len(unused) costs, and those that unused marks with 255 come out as 255.
func hamming(costs, left, right, unused []byte, width int) {
	lanes, strip := len(unused), len(left)/nibbles
	signature := func(strips []byte, x int) (s uint32) {
		for k := range nibbles {
			s = s<<4 | uint32(strips[k*strip+x])
		}
		return s
	}
	// The right signatures that a pixel can match, twice over, so that they lie
	// in order wherever the ring starts.
	var ring [2 * MaxDisparities]uint32
	for x := range width {
		mirrored := width - 1 - x
		start := mirrored % lanes
		ring[start] = signature(right, mirrored)
		ring[start+lanes] = ring[start]
		own, cost := signature(left, x), costs[x*lanes:][:lanes]
		for d, other := range ring[start:][:lanes] {
			cost[d] = byte(bits.OnesCount32(own^other)) | unused[d]
		}
		for d := x + 1; d < lanes; d++ {
			cost[d] = outsideCost | unused[d]
		}
	}
}

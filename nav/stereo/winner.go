package stereo

import "slices"

// What rank finds for each pixel, a byte each.
const (
	winnerAt    = iota // the cheapest disparity, the lowest of equals
	bestAt             // its cost
	rivalAt            // the least cost more than one disparity away from it
	rightBestAt        // the least cost of any match of this pixel of the right picture
	rankSize
)

// rank fills ranks from a row's summed costs. diagonal is a slot to work in.
func rank(ranks, sums, diagonal []byte, lanes int) {
	diagonal = diagonal[vector:][:lanes+1]
	fill(diagonal, worst)
	for x := len(ranks)/rankSize - 1; x >= 0; x-- {
		sum := sums[x*lanes:][:lanes]
		best := slices.Min(sum)
		winner, rival := slices.Index(sum, best), worst
		for d, cost := range sum {
			if d < winner-1 || d > winner+1 {
				rival = min(rival, int(cost))
			}
			// Disparity d here and d+1 one pixel on are the same right pixel.
			diagonal[d] = byte(min(int(diagonal[d+1]), int(cost)))
		}
		r := ranks[x*rankSize:][:rankSize]
		r[winnerAt], r[bestAt], r[rivalAt], r[rightBestAt] = byte(winner), best, byte(rival), diagonal[0]
	}
}

// Disparities are fixed-point numbers until they leave the package.
const (
	fractionBits = 6
	onePixel     = 1 << fractionBits
	unmatched    = -1 << 14 // so far from any match that no filter joins the two
)

var Slack, SubP1 = 0, 0

// choose writes a row's disparities, leaving out those that are ambiguous or
// fail the left-right check.
func (m *Matcher) choose(row []int16, ranks, sums []byte) {
	lanes, last := m.lanes, m.cfg.Disparities-1
	for x := range row {
		r := ranks[x*rankSize:][:rankSize]
		d, best := int(r[winnerAt]), int(r[bestAt])
		row[x] = unmatched
		if d > x || 100*int(r[rivalAt]) <= (100+m.cfg.Uniqueness)*best {
			continue
		}
		// The right pixel must choose this pixel too, or one beside it.
		at, rightBest := x*lanes+d, int(ranks[(x-d)*rankSize+rightBestAt])
		if best > rightBest+Slack &&
			(d == 0 || int(sums[at-lanes-1]) != rightBest) &&
			(d == last || x == len(row)-1 || int(sums[at+lanes+1]) != rightBest) {
			continue
		}
		value := d << fractionBits
		if d > 0 && d < last {
			// The tip of a V through three costs. The lowest of equals won, so below > 0.
			below, above := int32(sums[at-1])-int32(best), int32(sums[at+1])-int32(best)
			value += int((below - above) * (onePixel / 2) / max(below, above))
		}
		row[x] = int16(value)
	}
}

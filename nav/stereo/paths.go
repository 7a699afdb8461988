package stereo

// Path costs are bytes. Each is at most a Census cost plus a jump, and sums
// saturate: a disparity that costs 255 could not have won with any credit.
const (
	worst       = 255
	maxJumpCost = worst - censusBits - 1
)

// A slot holds one path's costs at one pixel, after a vector of padding. The
// padding is worst, so the first and last disparities have two neighbours like
// the rest. A record is the slots of the three paths that come from the row
// before, and the middle of its first padding holds their least costs.
const (
	rowPaths = 3
	leastAt  = vector / 2
)

func slotSize(lanes int) int   { return vector + lanes }
func recordSize(lanes int) int { return rowPaths * slotSize(lanes) }

// restart makes slots those of paths that have yet to enter the picture.
func restart(slots []byte, lanes int) {
	for ; len(slots) >= slotSize(lanes); slots = slots[slotSize(lanes):] {
		clear(slots[leastAt:][:rowPaths])
		clear(slots[vector:][:lanes])
	}
}

// aggregate extends four paths by one row (Hirschmüller's eq. 13), and sets
// sums to addends plus their costs. It visits the pixels from the last to the
// first if backward is set.
//
// The i-th pixel that it visits continues the paths in records i+1, i+2 and
// i+3, one from each, and leaves them in record i, which is no longer needed.
// So the row slides through memory, and stays in the cache. The fourth path
// runs along the row, in the slot along.
func aggregate(sums, addends, costs, jumps, records, along []byte, lanes int, step byte, backward bool) {
	slot, record := slotSize(lanes), recordSize(lanes)
	var leastAlong byte
	for i := range jumps {
		x := i
		if backward {
			x = len(jumps) - 1 - i
		}
		sum, cost := sums[x*lanes:][:lanes], costs[x*lanes:][:lanes]
		copy(sum, addends[x*lanes:])
		leastAlong = extendPath(along, along, sum, cost, leastAlong, step, jumps[x])
		to := records[i*record:]
		for p := range rowPaths {
			from := to[(p+1)*record:]
			to[leastAt+p] = extendPath(to[p*slot:], from[p*slot:], sum, cost, from[leastAt+p], step, jumps[x])
		}
	}
}

// extendPath carries a path from one slot to another, which may be the same,
// adds its costs to sum, and returns the least of them.
func extendPath(to, from, sum, cost []byte, least, step, jump byte) byte {
	to, sum = to[vector:][:len(cost)], sum[:len(cost)]
	below, here, newLeast := worst, int(from[vector]), worst
	for d, next := range from[vector+1:][:len(cost)] {
		above := int(next)
		penalty := min(min(here, min(below, above)+int(step))-int(least), int(jump))
		total := min(int(cost[d])+penalty, worst)
		to[d], sum[d] = byte(total), byte(min(int(sum[d])+total, worst))
		below, here, newLeast = here, above, min(newLeast, total)
	}
	return byte(newLeast)
}

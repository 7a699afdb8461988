package visual

import (
	"cmp"
	"slices"
)

// pair is a putative correspondence.
type pair struct {
	query, reference *landmark
	distance         int // between their descriptors
}

// correspond returns the mutual nearest neighbours among the pairs that are within a Hamming distance and are
// admitted, nearest first.
func correspond(query, reference *scene, maxDistance int, admit func(q, r int) bool) (pairs []pair) {
	type neighbour struct{ index, distance int }
	forward, backward := make([]neighbour, len(query.features)), make([]neighbour, len(reference.features))
	for i := range backward {
		backward[i] = neighbour{-1, maxDistance + 1}
	}
	from, to := 0, 0 // the reference's features of the present class
	for i := range query.features {
		q, best := &query.features[i], neighbour{-1, maxDistance + 1}
		for from < len(reference.features) && reference.features[from].class() < q.class() {
			from++
		}
		for to < len(reference.features) && reference.features[to].class() <= q.class() {
			to++
		}
		for j := from; j < to; j++ {
			d := q.descriptor.distance(&reference.features[j].descriptor)
			if d >= max(best.distance, backward[j].distance) || !query.landmarks[i].sameSize(&reference.landmarks[j]) || !admit(i, j) {
				continue
			}
			if d < best.distance {
				best = neighbour{j, d}
			}
			if d < backward[j].distance {
				backward[j] = neighbour{i, d}
			}
		}
		forward[i] = best
	}
	for i, n := range forward {
		if n.index >= 0 && backward[n.index].index == i {
			pairs = append(pairs, pair{&query.landmarks[i], &reference.landmarks[n.index], n.distance})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.distance, b.distance) })
	return pairs
}

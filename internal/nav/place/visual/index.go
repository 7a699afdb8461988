package visual

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	// wordBits is how many of a descriptor's first bits make its visual word.
	wordBits = 11
	// A feature is looked at in full only if its first 64 bits are within embeddingDistance of the query's, and
	// is a hit if all its bits are within hitDistance.
	embeddingDistance, hitDistance = 16, 56
	// A feature that resembles very many says little of the place, so only its nearest few count.
	maxNeighbours = 8
)

// Index retrieves the signatures that resemble a query. The zero value is empty. Any number of goroutines may call
// Similar at once, but not while Add or Remove runs.
type Index struct {
	entries  []entry
	slots    map[int]int32 // by id
	free     []int32
	postings map[int]*invertedFile // by class
}

type entry struct {
	id        int
	signature *Signature // nil in a free slot
}

type invertedFile [1 << wordBits][]posting

type posting struct {
	embedding     uint64
	slot, feature int32
}

func (f *feature) word() uint64 { return f.descriptor[0] & (1<<wordBits - 1) }

// Add files a signature under an id, in place of any that the id had. A nil signature only removes that one.
func (x *Index) Add(id int, s *Signature) {
	if x.Remove(id); s == nil {
		return
	}
	if x.slots == nil {
		x.slots, x.postings = map[int]int32{}, map[int]*invertedFile{}
	}
	slot := int32(len(x.entries))
	if n := len(x.free); n > 0 {
		slot, x.free = x.free[n-1], x.free[:n-1]
	} else {
		x.entries = append(x.entries, entry{})
	}
	x.slots[id], x.entries[slot] = slot, entry{id, s}
	for i := range s.features {
		f := &s.features[i]
		file := x.postings[f.class()]
		if file == nil {
			file = new(invertedFile)
			x.postings[f.class()] = file
		}
		file[f.word()] = append(file[f.word()], posting{f.descriptor[0], slot, int32(i)})
	}
}

// Remove forgets an id, if the index has it.
func (x *Index) Remove(id int) {
	slot, ok := x.slots[id]
	if !ok {
		return
	}
	for _, f := range x.entries[slot].signature.features {
		list := &x.postings[f.class()][f.word()]
		*list = slices.DeleteFunc(*list, func(p posting) bool { return p.slot == slot })
	}
	delete(x.slots, id)
	x.entries[slot], x.free = entry{}, append(x.free, slot)
}

// hit is a feature of the query that resembles one of an entry.
type hit struct{ query, feature, distance int32 }

// Similar returns the ids of up to k signatures that resemble a query, best first. It considers only the ids
// that are allowed, or all if allowed is nil. The results are candidates, for Match to verify.
func (x *Index) Similar(query *Signature, k int, allowed func(id int) bool) []int {
	const minShortlist = 60
	if query == nil || k <= 0 {
		return nil
	}
	type ranked struct {
		entry
		hits           []hit
		votes, support int
	}
	var list []ranked
	for slot, hits := range x.lookUp(query, allowed) {
		if len(hits) > 0 {
			r := ranked{entry: x.entries[slot], hits: hits}
			for _, h := range hits {
				r.votes += int((hitDistance + 1 - h.distance) * (hitDistance + 1 - h.distance))
			}
			list = append(list, r)
		}
	}
	order := func(a, b ranked) int { return cmp.Or(b.support-a.support, b.votes-a.votes, cmp.Compare(a.id, b.id)) }
	slices.SortFunc(list, order)
	list = list[:min(len(list), max(k, minShortlist))]
	q := newScene(query)
	for i, r := range list {
		list[i].support = support(q, r.signature, r.hits)
	}
	slices.SortFunc(list, order)
	var ids []int
	for _, r := range list[:min(k, len(list))] {
		ids = append(ids, r.id)
	}
	return ids
}

// lookUp returns the hits in each slot.
func (x *Index) lookUp(query *Signature, allowed func(id int) bool) [][]hit {
	open := make([]*Signature, len(x.entries))
	for slot, e := range x.entries {
		if e.signature != nil && (allowed == nil || allowed(e.id)) {
			open[slot] = e.signature
		}
	}
	hits := make([][]hit, len(x.entries))
	for i := range query.features {
		f := &query.features[i]
		for _, n := range x.postings[f.class()].nearest(f, open) {
			if n.distance > embeddingDistance {
				break
			}
			if d := f.descriptor.distance(&open[n.slot].features[n.feature].descriptor); d <= hitDistance {
				hits[n.slot] = append(hits[n.slot], hit{int32(i), n.feature, int32(d)})
			}
		}
	}
	return hits
}

type neighbour struct {
	slot, feature int32
	distance      int
}

// nearest returns the postings of open slots whose embeddings are nearest to a feature's, in order. It probes the
// feature's own word, and those that differ from it by a bit. Unfilled places have too great a distance.
func (file *invertedFile) nearest(f *feature, open []*Signature) (best [maxNeighbours]neighbour) {
	for i := range best {
		best[i].distance = embeddingDistance + 1
	}
	if file == nil {
		return best
	}
	embedding := f.descriptor[0]
	for flip := range wordBits + 1 {
		for _, p := range file[f.word()^(1<<flip>>1)] {
			d, i := bits.OnesCount64(p.embedding^embedding), len(best)-1
			if d >= best[i].distance || open[p.slot] == nil {
				continue
			}
			for ; i > 0 && best[i-1].distance > d; i-- {
				best[i] = best[i-1]
			}
			best[i] = neighbour{p.slot, p.feature, d}
		}
	}
	return best
}

// support returns how many of the hits on a signature agree on one pose.
func support(q *scene, s *Signature, hits []hit) int {
	const trials = 20
	slices.SortStableFunc(hits, func(a, b hit) int { return int(a.distance - b.distance) })
	levelFromCamera := s.levelFromCamera().Matrix()
	landmarks, pairs := make([]landmark, len(hits)), make([]pair, 0, len(hits))
	for i, h := range hits {
		if landmarks[i] = s.landmark(&s.features[h.feature], &levelFromCamera); landmarks[i].sameSize(&q.landmarks[h.query]) {
			pairs = append(pairs, pair{&q.landmarks[h.query], &landmarks[i], int(h.distance)})
		}
	}
	_, count := consensus(pairs, trials)
	return count
}

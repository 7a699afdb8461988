package scan

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// shortlist is how many signatures, chosen by their keys, are compared in full.
const shortlist = 250

// Index retrieves the signatures that resemble a query. The zero value is empty. It is not safe to change it
// concurrently with any other use.
type Index struct {
	entries []entry // in order of id
}

type entry struct {
	id         int
	descriptor *descriptor
}

func (x *Index) find(id int) (at int, found bool) {
	return slices.BinarySearchFunc(x.entries, id, func(e entry, id int) int { return cmp.Compare(e.id, id) })
}

// Add enters a signature, in place of any that has the same id. A nil signature is not entered.
func (x *Index) Add(id int, s *Signature) {
	if x.Remove(id); !s.empty() {
		at, _ := x.find(id)
		x.entries = slices.Insert(x.entries, at, entry{id, &s.descriptor})
	}
}

// Remove forgets a signature, if it is there.
func (x *Index) Remove(id int) {
	if at, found := x.find(id); found {
		x.entries = slices.Delete(x.entries, at, at+1)
	}
}

// Similar returns the ids of up to k signatures, the most similar first. They are only candidates for Match. If
// allowed is not nil, it chooses the ids that may be returned.
func (x *Index) Similar(query *Signature, k int, allowed func(id int) bool) []int {
	if query.empty() || k <= 0 {
		return nil
	}
	views := viewsOf(query)
	candidates := make([]candidate, 0, len(x.entries))
	for _, e := range x.entries {
		if allowed == nil || allowed(e.id) {
			candidates = append(candidates, candidateOf(e, views))
		}
	}
	candidates = best(candidates, max(k, shortlist))
	for i := range candidates {
		c := &candidates[i]
		c.similarity = views[0].similarity(c.descriptor)
		for _, n := range c.views {
			c.similarity = max(c.similarity, views[n].similarity(c.descriptor)-views[n].penalty)
		}
	}
	var ids []int
	for _, c := range best(candidates, k) {
		ids = append(ids, c.id)
	}
	return ids
}

// view is a query's descriptor from a viewpoint at or near its body.
type view struct {
	descriptor
	// penalty favours the near viewpoints, since the nearest signature gives the most accurate match.
	penalty float32
}

// viewsOf describes a query from its body, and then from circles of viewpoints out to half its extent. A polar
// descriptor changes quickly with the viewpoint, and would otherwise miss a place that is passed at a distance.
func viewsOf(query *Signature) []view {
	const circles, maxWalls, penaltyPerCircle = 3, 600, 0.015
	walls := subsample(query.walls(), maxWalls)
	views := append(make([]view, 0, 1+3*circles*(circles+1)), view{descriptor: query.descriptor})
	for circle := 1; circle <= circles; circle++ {
		radius := float64(query.extent) / 2 * float64(circle) / circles
		for n := range 6 * circle {
			at := geom.Heading(2 * math.Pi * float64(n) / float64(6*circle)).Scale(radius)
			views = append(views, view{describe(walls, query.resolution, point{x: float32(at.X), y: float32(at.Y)}), penaltyPerCircle * float32(circle)})
		}
	}
	return views
}

// candidate is an entry, with the views of the query whose keys are the most like its own.
type candidate struct {
	entry
	views      [4]uint8
	similarity float32
}

func candidateOf(e entry, views []view) candidate {
	c := candidate{entry: e}
	var keys [len(c.views)]float32 // the greatest first
	for n := range views {
		key, index := views[n].keySimilarity(e.descriptor), uint8(n)
		for i := range keys {
			if key > keys[i] {
				keys[i], key, c.views[i], index = key, keys[i], index, c.views[i]
			}
		}
	}
	c.similarity = keys[0]
	return c
}

func best(candidates []candidate, count int) []candidate {
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.similarity, a.similarity), cmp.Compare(a.id, b.id))
	})
	return candidates[:min(count, len(candidates))]
}

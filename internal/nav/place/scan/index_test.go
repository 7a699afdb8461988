package scan

import (
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestTheIndexFindsAPlaceAtAnyHeading(t *testing.T) {
	const streets = 8
	var x Index
	for id := range streets {
		x.Add(id, sparseScanner.visit(street(uint64(id), 0), geom.Identity(), 2).Signature)
	}
	var query *Signature
	for id := range streets {
		query = sparseScanner.visit(street(uint64(id), 1), at(1, 0.7, 0, float64(id)), 1).Signature
		if ids := x.Similar(query, 3, nil); len(ids) != 3 || ids[0] != id {
			t.Errorf("street %d resembles %v", id, ids)
		}
	}
	x.Add(0, query)
	x.Add(20, nil)
	x.Remove(2)
	x.Remove(30)
	ids := x.Similar(query, 100, func(id int) bool { return id%2 == 0 })
	if !slices.Equal(slices.Sorted(slices.Values(ids)), []int{0, 4, 6}) || ids[0] != 0 {
		t.Errorf("the allowed streets are %v", ids)
	}
	if len(x.Similar(nil, 3, nil))+len(new(Index).Similar(query, 3, nil)) > 0 {
		t.Error("nothing resembles something")
	}
}

func BenchmarkSimilarAmongAThousand(b *testing.B) {
	var x Index
	var s *Signature
	for id := range 1000 {
		if id%50 == 0 {
			s = sparseScanner.visit(street(uint64(id), 0), geom.Identity(), 1).Signature
		}
		x.Add(id, new(*s))
	}
	for b.Loop() {
		x.Similar(s, 5, nil)
	}
}

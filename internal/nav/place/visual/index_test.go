package visual_test

import (
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/place/visual"
)

func TestTheIndexRanksTheRightPlaceFirst(t *testing.T) {
	var index visual.Index
	query := home.signature(standing(2.6, 0.3, 170))
	if index.Remove(1); index.Similar(query, 3, nil) != nil {
		t.Error("an empty index has results")
	}
	for id := range 6 {
		index.Add(id, yard{uint64(30 + id), 40}.signature(homePose))
	}
	index.Add(-7, reference)
	if ids := index.Similar(query, 2, nil); len(ids) > 2 || slices.Index(ids, -7) != 0 {
		t.Errorf("the results are %v", ids)
	}
	if ids := index.Similar(query, 9, func(id int) bool { return id != -7 }); slices.Contains(ids, -7) {
		t.Errorf("the results %v have an id that is not allowed", ids)
	}
	index.Remove(-7)
	if ids := index.Similar(query, 9, nil); slices.Contains(ids, -7) {
		t.Errorf("the results %v have an id that was removed", ids)
	}
	index.Add(3, reference)
	if ids := index.Similar(query, 9, nil); slices.Index(ids, 3) != 0 || slices.Contains(ids[1:], 3) {
		t.Errorf("after a replacement, the results are %v", ids)
	}
}

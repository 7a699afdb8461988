package series

import (
	"slices"
	"testing"
)

func TestPushKeepsTheLatest(t *testing.T) {
	var kept []int
	for i, want := range [][]int{{0}, {0, 1}, {0, 1, 2}, {1, 2, 3}, {2, 3, 4}} {
		if kept = Push(kept, i, 3); !slices.Equal(kept, want) {
			t.Errorf("got %v, want %v", kept, want)
		}
	}
}

func TestMedian(t *testing.T) {
	for want, values := range map[int][]int{0: nil, 5: {9, 1, 5}, 7: {7, 100, 2, 3}} {
		given := slices.Clone(values)
		if got := Median(given); got != want || !slices.Equal(given, values) {
			t.Errorf("%v gave %d, not %d, and was left as %v", values, got, want, given)
		}
	}
}

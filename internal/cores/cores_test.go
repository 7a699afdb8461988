package cores

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestEveryRowIsDoneOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for n := range 8 {
		done := make([]int, n)
		Split(n, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				done[i]++
			}
		})
		if !slices.Equal(done, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d rows were done %v times", n, done)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "the last row") {
			t.Errorf("recovered %s", cause)
		}
	}()
	Split(2, func(_, hi int) {
		if hi == 2 {
			panic("the last row")
		}
	})
}

func TestSpareThreadsAreNotComputedOn(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer spare.Store(0)
	Oversubscribe()
	Oversubscribe()
	var ranges atomic.Int64
	Split(100, func(int, int) { ranges.Add(1) })
	if threads := runtime.GOMAXPROCS(0); ranges.Load() != 2 || threads != 2+spareThreads {
		t.Errorf("two cores got %d ranges and %d threads", ranges.Load(), threads)
	}
}

// Package cores spreads the rows of a kernel over the processor's cores.
package cores

import (
	"runtime"
	"sync"
)

// Split calls work on consecutive ranges [lo, hi) that together cover [0, n),
// one range a core, and returns when all have finished. The number of ranges
// varies between machines, so a result must not depend on where they are cut.
func Split(n int, work func(lo, hi int)) {
	parts := max(1, min(n, runtime.GOMAXPROCS(0)))
	var wg sync.WaitGroup
	for i := 1; i < parts; i++ {
		wg.Go(func() { work(i*n/parts, (i+1)*n/parts) })
	}
	work(0, n/parts)
	wg.Wait()
}

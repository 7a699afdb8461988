// Package cores spreads the rows of a kernel over the processor's cores.
package cores

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Split calls work on consecutive ranges [lo, hi) that together cover [0, n),
// one range a core, and returns when all have finished. The number of ranges
// varies between machines, so a result must not depend on where they are cut.
//
// A panic in any range is raised in the caller, which may have a robot to stop.
func Split(n int, work func(lo, hi int)) {
	parts := max(1, min(n, runtime.GOMAXPROCS(0)))
	var wg sync.WaitGroup
	var failure atomic.Value
	for i := 1; i < parts; i++ {
		wg.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
				}
			}()
			work(i*n/parts, (i+1)*n/parts)
		})
	}
	work(0, n/parts)
	wg.Wait()
	if cause := failure.Load(); cause != nil {
		panic(cause)
	}
}

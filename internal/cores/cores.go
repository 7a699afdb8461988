// Package cores spreads the rows of a kernel over the processor's cores.
package cores

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// spareThreads outnumber the goroutines that compute for long without a pause:
// the ranges of a Split aside, each camera, the mapper, the planner and the recorder.
const spareThreads = 6

// spare is how many of the runtime's threads stand for no core.
var spare atomic.Int64

// Oversubscribe lets more goroutines run at once than there are cores. Go
// interrupts a busy goroutine only after 10 to 20 ms, so a control loop that
// finds every thread taken is late by a whole period. With a thread to spare
// it is the operating system that chooses, and that favours one that has slept.
func Oversubscribe() {
	if spare.CompareAndSwap(0, spareThreads) {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + spareThreads)
	}
}

// Count returns how many cores there are to compute on.
func Count() int { return max(1, runtime.GOMAXPROCS(0)-int(spare.Load())) }

// Split calls work on consecutive ranges [lo, hi) that together cover [0, n),
// one range a core, and returns when all have finished. The number of ranges
// varies between machines, so a result must not depend on where they are cut.
//
// A panic in any range is raised in the caller, which may have a robot to stop.
func Split(n int, work func(lo, hi int)) {
	parts := max(1, min(n, Count()))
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

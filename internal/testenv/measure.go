package testenv

import (
	"runtime"
	"slices"
	"time"
)

// Heap returns how many bytes are in use.
func Heap() float64 {
	runtime.GC()
	runtime.GC() // the second empties the pools
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc)
}

// Laps are the times that some work took, for a benchmark to report.
type Laps []time.Duration

// Time does the work once more.
func (l *Laps) Time(work func()) {
	began := time.Now()
	work()
	*l = append(*l, time.Since(began))
}

// Quantile is in milliseconds. A share of 0.5 gives the median, and 1 the longest.
func (l *Laps) Quantile(share float64) float64 {
	return 1e3 * slices.Sorted(slices.Values(*l))[int(share*float64(len(*l)-1))].Seconds()
}

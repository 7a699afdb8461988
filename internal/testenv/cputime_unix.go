//go:build unix

package testenv

import (
	"syscall"
	"time"
)

// CPUTime returns how much processor time the process has used, which a busy machine does not stretch.
func CPUTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

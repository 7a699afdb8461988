//go:build !unix

package testenv

import "time"

var began = time.Now()

// CPUTime stands in for the process's processor time with the time that has passed.
func CPUTime() time.Duration { return time.Since(began) }

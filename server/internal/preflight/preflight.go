// Package preflight holds the checks that take more than a look at the messages:
// those of what the cameras show, and those of how the base moves. It also drafts
// robot files. docs/preflight.md describes it.
package preflight

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/hardware"
)

func check(name string, status hardware.Verdict, format string, args ...any) hardware.Check {
	return hardware.Check{Name: name, Status: status, Message: fmt.Sprintf(format, args...)}
}

// Failures names the checks that fail.
func Failures(checks []hardware.Check) (names []string) {
	for _, c := range checks {
		if c.Status == hardware.Fail {
			names = append(names, c.Name)
		}
	}
	return names
}

// median returns zero for no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

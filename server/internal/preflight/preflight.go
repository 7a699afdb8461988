// Package preflight holds the checks that take more than a look at the messages:
// those of what the cameras show, and those of how the base moves. It also drafts
// robot files. docs/preflight.md describes it.
package preflight

import (
	"github.com/cairn-nav/cairn/hardware"
)

// Failures names the checks that fail.
func Failures(checks []hardware.Check) (names []string) {
	for _, c := range checks {
		if c.Status == hardware.Fail {
			names = append(names, c.Name)
		}
	}
	return names
}

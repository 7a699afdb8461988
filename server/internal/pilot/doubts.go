package pilot

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/fusion"
)

// doubts tells of the sources that have begun to disagree with the rest, or ceased to.
func doubts(before, now []nav.Source) (all []change) {
	for _, s := range now {
		doubted := slices.ContainsFunc(before, func(b nav.Source) bool { return b.Name == s.Name && b.Health == fusion.Doubted })
		switch {
		case s.Health == fusion.Doubted && !doubted:
			all = append(all, change{kind: "source", text: fmt.Sprintf("Odometry from the %s disagrees with the rest, and counts for less", s.Name)})
		case s.Health == fusion.Sound && doubted:
			all = append(all, change{kind: "source", text: fmt.Sprintf("Odometry from the %s agrees again", s.Name)})
		}
	}
	return all
}

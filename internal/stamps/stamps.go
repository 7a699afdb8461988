// Package stamps orders and searches lists of things that carry a time.
package stamps

import (
	"cmp"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Order sorts a list by time, in place. Of several items with one stamp, it
// keeps the first.
func Order[T sensor.Reading](list []T) []T {
	slices.SortStableFunc(list, func(a, b T) int { return cmp.Compare(a.Stamp(), b.Stamp()) })
	return slices.CompactFunc(list, func(a, b T) bool { return a.Stamp() == b.Stamp() })
}

// Nearest finds the item of an ordered list that is nearest to t. It fails
// when none is within the tolerance.
func Nearest[T sensor.Reading](list []T, t sensor.Time, tolerance time.Duration) (index int, ok bool) {
	i, _ := slices.BinarySearchFunc(list, t, func(item T, t sensor.Time) int { return cmp.Compare(item.Stamp(), t) })
	if i == len(list) || i > 0 && t.Sub(list[i-1].Stamp()) <= list[i].Stamp().Sub(t) {
		i--
	}
	return i, i >= 0 && list[i].Stamp().Sub(t).Abs() <= tolerance
}

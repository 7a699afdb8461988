package mission

import (
	"sort"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// TimedAnchor is where the world frame lay on the Earth, from one time until the next.
type TimedAnchor struct {
	Time sensor.Time
	geodesy.Anchor
}

// Anchors is a mission's, oldest first. It is empty for a mission that was never placed on the Earth.
type Anchors []TimedAnchor

// At returns the anchor for what was recorded at a time. The first also serves for all that came before it.
// There must be one.
func (a Anchors) At(t sensor.Time) geodesy.Anchor {
	return a[max(0, sort.Search(len(a), func(i int) bool { return a[i].Time > t })-1)].Anchor
}

package hybrid

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Lenient is the ground on which to check a path that was planned before. It passes a pose if the same pose a little
// to one side would pass. A path may clip the corner of a cell between the poses that were tested, and each new
// map moves the edges of the hazards a little.
type Lenient struct {
	Ground
	Slack float64 // how far to the side
}

// Danger returns the pose's own danger if that is from 0 to 1, or else that of an open pose beside it.
func (l Lenient) Danger(at geom.Vec2, heading float64) float32 {
	danger := l.Ground.Danger(at, heading)
	for _, side := range [...]float64{l.Slack, -l.Slack} {
		if danger <= 1 {
			break
		}
		if beside := l.Ground.Danger(curve.Pose{At: at, Heading: heading}.World(geom.Vec2{Y: side}), heading); beside <= 1 {
			danger = beside
		}
	}
	return danger
}

// lenient returns the costs by which to check a path that was planned before.
func (c *costs) lenient() *costs {
	p := *c.Problem
	p.Ground = Lenient{p.Ground, p.Lattice.Cell / 2}
	// A route that only just looked far enough ahead must not be dropped at once.
	return &costs{Problem: &p, spacing: c.spacing, blind: 0.7 * c.blind, leastClearance: math.Inf(-1)}
}

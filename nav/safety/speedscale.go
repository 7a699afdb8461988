package safety

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// SetPace sets the speed scale: the share of the top speed, and of a fast turn rate, that is allowed while the
// robot drives by the map. A share that is not above 0 and at most 1 is ignored.
func (g *Guard) SetPace(share float64) {
	if share > 0 && share <= 1 {
		g.speedScale = share
	}
}

// applySpeedScale slows a command, and never widens the arc that a behaviour has checked. A manual command
// keeps its curvature, as does a car's. Any other keeps its turn rate when only the speed is cut, because the turn
// corrects its heading, and a skid-steered base responds poorly to a small turn rate.
func (g *Guard) applySpeedScale(c body.Command, manual bool) body.Command {
	// This is 25° between mapped frames, which leaves them plenty of overlap.
	const fastTurnRate = 125 * geom.Degree
	fastest, sharpest := g.speedScale*g.cfg.Body.Limits.Speed, g.speedScale*max(fastTurnRate, g.cfg.Body.Limits.TurnRate)
	excess := max(1, math.Abs(c.Turn)/sharpest)
	if manual || !g.cfg.Body.TurnsOnSpot() {
		excess = max(excess, math.Abs(c.Forward)/fastest)
	}
	c.Forward, c.Turn = max(-fastest, min(fastest, c.Forward/excess)), c.Turn/excess
	return c
}

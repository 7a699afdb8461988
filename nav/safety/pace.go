package safety

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// SetPace holds a robot that goes by the map to a share of its top speed, from
// above 0 to 1, and to that share of a brisk turn. It ignores any other share.
func (g *Guard) SetPace(share float64) {
	if share > 0 && share <= 1 {
		g.pace = share
	}
}

// slowed never widens the arc that a behaviour has checked. A person's arc is
// kept as it is. A driver keeps its turn when only the speed is cut: that is how
// it corrects its heading, and a base that skids answers a faint one poorly.
func (g *Guard) slowed(c body.Command, manual bool) body.Command {
	// This is 25° from one sight to the next, which leaves them much in common.
	const briskTurn = 125 * geom.Degree
	fastest, sharpest := g.pace*g.cfg.Body.Limits.Speed, g.pace*max(briskTurn, g.cfg.Body.Limits.TurnRate)
	excess := max(1, math.Abs(c.Turn)/sharpest)
	if manual {
		excess = max(excess, math.Abs(c.Forward)/fastest)
	}
	c.Forward, c.Turn = max(-fastest, min(fastest, c.Forward/excess)), c.Turn/excess
	return c
}

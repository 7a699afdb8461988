package safety

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
)

// SetPace holds a robot that goes by the map to a share of its top speed and
// turn rate, from above 0 to 1.
func (g *Guard) SetPace(share float64) { g.pace = share }

// slowed cuts the speed and the turn by one factor, so that the robot keeps to
// the arc that its behaviour has checked.
func (g *Guard) slowed(c body.Command) body.Command {
	limits := g.cfg.Body.Limits
	if share := max(math.Abs(c.Forward)/limits.Speed, math.Abs(c.Turn)/limits.TurnRate); share > g.pace {
		c.Forward, c.Turn = c.Forward*g.pace/share, c.Turn*g.pace/share
	}
	return c
}

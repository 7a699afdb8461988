package body

import "math"

// Drivable returns the nearest command that the body can follow. For a robot that turns on the spot, that is
// Limits.Clamp. A car's curvature is limited to its turning radius, and is kept when its speed or its turn rate
// is cut. With no speed it cannot turn.
func (b Body) Drivable(c Command) Command {
	if b.TurnsOnSpot() {
		return b.Limits.Clamp(c)
	}
	sharpest := math.Abs(c.Forward) / b.TurningRadius
	c.Turn = max(-sharpest, min(sharpest, c.Turn))
	excess := max(1, math.Abs(c.Forward)/b.Limits.Speed, math.Abs(c.Turn)/b.Limits.TurnRate)
	c.Forward, c.Turn = c.Forward/excess, c.Turn/excess
	return b.Limits.Clamp(c) // against rounding
}

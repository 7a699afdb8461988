package steer

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The paper steers 10° once δ < 3/7, until δ ≥ 4/7. On a flight 1.2 m wide, that leaves a robot 0.4 m wide only
// a hand's breadth from the wall. These thresholds act sooner, so the angle can be smaller.
const (
	leaveBelow, returnAbove = 0.62, 0.85
	towardMiddle            = 6 * geom.Degree
)

// Centring is the centring controller of eq. 57. Its zero value is ready.
type Centring struct{ reference float64 }

// Reference returns the heading to hold, given dL / (dL + dR). If leftShare is NaN, for unknown, the heading is
// straight up the flight.
func (c *Centring) Reference(leftShare float64) float64 {
	delta := min(leftShare, 1-leftShare) / max(leftShare, 1-leftShare)
	inward := math.Copysign(towardMiddle, leftShare-0.5)
	switch {
	case delta < leaveBelow:
		c.reference = inward
	case !(delta < returnAbove) || inward != c.reference:
		c.reference = 0
	}
	return c.reference
}

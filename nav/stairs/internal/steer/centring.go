package steer

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The paper steers 10° once δ < 3/7, until δ ≥ 4/7. That leaves a robot 0.4 m wide
// a hand's breadth on a flight of 1.2 m. Acting sooner, it can act more gently.
const (
	leaveBelow, returnAbove = 0.62, 0.85
	towardMiddle            = 6 * geom.Degree
)

// Centring is the centring controller of eq. 57. Its zero value is ready.
type Centring struct{ reference float64 }

// Reference returns the heading to hold, given dL / (dL + dR). That is NaN if it
// is not known, and then the way is straight up.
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

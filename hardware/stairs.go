package hardware

import (
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// usualStairs suits any base of a diameter that takes a turn rate. The steepest
// flight is 5° beyond those that Mourikis and others climbed.
func usualStairs(diameter float64) body.Stairs {
	return body.Stairs{Climbs: true, Slope: 40 * geom.Degree, Rise: 0.2, Width: diameter, Speed: 0.3, Lag: 0.2, Tipping: 2}
}

package safety

import (
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// progress remembers where the robot last got somewhere. Turning on the spot
// does not count, so that a robot dithering between two routes is caught too.
type progress struct {
	marked bool
	at     geom.Vec2
	since  sensor.Time
}

// stalledFor returns how long the robot has stayed within a distance of one place.
func (p *progress) stalledFor(c Conditions, distance float64) time.Duration {
	if at := c.WorldFromBody.T.XY(); !p.marked || at.Sub(p.at).Norm() >= distance {
		*p = progress{marked: true, at: at, since: c.Time}
	}
	return c.Time.Sub(p.since)
}

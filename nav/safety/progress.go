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
	time   sensor.Time
	spent  time.Duration
}

// stalledFor returns how long the robot has tried to move, and stayed within a
// distance of one place. The time counts by the pace that the robot is allowed.
func (p *progress) stalledFor(c Conditions, trying bool, pace, distance float64) time.Duration {
	if at := c.WorldFromBody.T.XY(); !p.marked || at.Sub(p.at).Norm() >= distance {
		*p = progress{marked: true, at: at}
	} else if trying {
		p.spent += time.Duration(pace * float64(max(0, c.Time.Sub(p.time))))
	}
	p.time = c.Time
	return p.spent
}

package stairs

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// reversingLeeway widens the limits, so that a robot can back out of what stopped it.
	reversingLeeway = 10 * geom.Degree
	alignTimeout    = 15 * time.Second
)

// movingFault returns a reason to halt the moving robot, or "".
func (c *Climb) movingFault() string {
	progressed, observable := c.tracker.progress(c.time, c.slope), c.edgesShowProgress()
	if !observable {
		c.tracker.progressAt = c.time
	}
	if observable || progressed && !c.edgesLost() {
		c.distanceAtEdge = c.distance
	}
	gone := c.distance - c.distanceAtStart
	switch {
	case c.stage == Reversing && gone > c.climbed+2*c.cfg.Body.Diameter:
		return "the robot has reversed further than it climbed, and is not down yet"
	case c.stage == Reversing:
		return c.attitudeFault(reversingLeeway)
	case c.stage == Aligning && c.since > alignTimeout:
		return "the robot cannot turn to face the flight"
	case c.stage == Approaching && gone > c.cfg.Approach:
		return fmt.Sprintf("the robot has not mounted the first step in %.1f m", c.cfg.Approach)
	case c.stage == Clearing && gone > c.cfg.Clear+c.cfg.Body.Diameter:
		return "the landing is not level"
	case c.stage == Climbing && c.distance-c.distanceAtEdge > c.cfg.Finish:
		return fmt.Sprintf("the top has not come within %.1f m of where the last edge was seen", c.cfg.Finish)
	case c.time.Sub(c.tracker.progressAt) > c.cfg.Stall:
		return "the robot is making no progress on the stairs"
	case c.since < c.cfg.Lost:
		return c.attitudeFault(0)
	}
	return c.standingFault()
}

// edgesShowProgress reports whether the edges in view must move if the robot does. Distant edges hardly move,
// such as those of a flight across the hall, or of a door beyond the last steps. With those, only a distance
// limit ends the stage.
func (c *Climb) edgesShowProgress() bool {
	const near = -12 * geom.Degree
	if c.edgesLost() || len(c.tracker.last) == 0 {
		return false
	}
	return c.stage == Approaching && c.tracker.last[0].elevation < near || c.stage == Climbing && !c.tracker.atLastSteps()
}

// standingFault returns a reason to halt that persists while the robot stands still, or "".
func (c *Climb) standingFault() string {
	if c.filter == nil {
		return ""
	}
	if c.time.Sub(c.tracker.seen) > c.cfg.Lost && !c.tracker.atLastSteps() {
		return cmp.Or(c.attitudeFault(0), "the edges of the steps have been lost")
	}
	return c.attitudeFault(0)
}

// edgesLost reports whether the last few pictures have shown no step.
func (c *Climb) edgesLost() bool { return c.time.Sub(c.tracker.seen) > c.cfg.Lost/3 }

// attitudeFault says which of the roll, heading error and slope is over its limit, or returns "".
func (c *Climb) attitudeFault(leeway float64) string {
	roll, _, yaw := c.attitude().Euler()
	if !c.onFlight && c.stage != Approaching {
		yaw = 0 // it has yet to align
	}
	return AttitudeFault(c.cfg, roll, yaw, c.slope, leeway)
}

// AttitudeFault says which of a roll, a heading error and a slope is over its limit by more than a leeway, or
// returns "".
func AttitudeFault(cfg Config, roll, yaw, slope, leeway float64) string {
	over := func(words string, angle, limit float64) string {
		if math.Abs(angle) <= limit+leeway {
			return ""
		}
		return fmt.Sprintf(words+", and the limit on stairs is %.0f°", math.Ceil(math.Abs(angle)/geom.Degree), (limit+leeway)/geom.Degree)
	}
	return cmp.Or(
		over("the robot rolls %.0f°", roll, cfg.Roll),
		over("the robot heads %.0f° off the flight", yaw, cfg.Heading),
		over("the slope is %.0f°", slope, cfg.Body.Stairs.Slope),
	)
}

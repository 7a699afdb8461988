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
	longestTurn     = 15 * time.Second
)

// trouble returns a cause to stop a robot that moves.
func (c *Climb) trouble() string {
	progressed, telling := c.watch.progress(c.time, c.slope), c.edgesShowProgress()
	if !telling {
		c.watch.moved = c.time
	}
	if telling || progressed && !c.lost() {
		c.wayAtSight = c.way
	}
	gone := c.way - c.wayAtStart
	switch {
	case c.stage == Reversing && gone > c.climbed+2*c.cfg.Body.Diameter:
		return "the robot has reversed further than it climbed, and is not down yet"
	case c.stage == Reversing:
		return c.posture(reversingLeeway)
	case c.stage == Aligning && c.since > longestTurn:
		return "the robot cannot turn to face the flight"
	case c.stage == Approaching && gone > c.cfg.Approach:
		return fmt.Sprintf("the robot has not mounted the first step in %.1f m", c.cfg.Approach)
	case c.stage == Clearing && gone > c.cfg.Clear+c.cfg.Body.Diameter:
		return "the landing is not level"
	case c.stage == Climbing && c.way-c.wayAtSight > c.cfg.Finish:
		return fmt.Sprintf("the top has not come within %.1f m of where the last edge was seen", c.cfg.Finish)
	case c.time.Sub(c.watch.moved) > c.cfg.Stall:
		return "the robot is making no progress on the stairs"
	case c.since < c.cfg.Lost:
		return c.posture(0)
	}
	return c.obstacle()
}

// edgesShowProgress reports whether the edges in view must move if the robot
// does. Far ones hardly do: those of a flight across the hall, or of a door
// beyond the last steps. Then only a distance bounds the stage.
func (c *Climb) edgesShowProgress() bool {
	const near = -12 * geom.Degree
	if c.lost() || len(c.watch.last) == 0 {
		return false
	}
	return c.stage == Approaching && c.watch.last[0].elevation < near || c.stage == Climbing && !c.watch.ranOut()
}

// obstacle returns a cause that lasts while the robot stands.
func (c *Climb) obstacle() string {
	if c.filter == nil {
		return ""
	}
	if c.time.Sub(c.watch.seen) > c.cfg.Lost && !c.watch.ranOut() {
		return cmp.Or(c.posture(0), "the edges of the steps have been lost")
	}
	return c.posture(0)
}

// lost reports whether the last few pictures have shown no step.
func (c *Climb) lost() bool { return c.time.Sub(c.watch.seen) > c.cfg.Lost/3 }

// posture returns what is wrong with the way that the robot stands.
func (c *Climb) posture(leeway float64) string {
	roll, _, yaw := c.attitude().Euler()
	over := func(words string, angle, limit float64) string {
		if math.Abs(angle) <= limit+leeway {
			return ""
		}
		return fmt.Sprintf(words+", and the limit on stairs is %.0f°", math.Ceil(math.Abs(angle)/geom.Degree), (limit+leeway)/geom.Degree)
	}
	if !c.onFlight && c.stage != Approaching {
		yaw = 0 // it has yet to align
	}
	return cmp.Or(
		over("the robot rolls %.0f°", roll, c.cfg.Roll),
		over("the robot heads %.0f° off the flight", yaw, c.cfg.Heading),
		over("the slope is %.0f°", c.slope, c.cfg.Body.Stairs.Slope),
	)
}

package nav

import "github.com/cairn-nav/cairn/internal/nav/stairway"

// passage is a flight that the robot has taken to another level, in the world frame.
type passage struct {
	flight stairway.Flight
	way    stairway.Way
}

package nav

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// passage is a flight that the robot has taken to another level, in the world frame.
type passage struct {
	flight stairway.Flight
	way    stairway.Way
}

// storeys returns the change in the level's number.
func (p passage) storeys() int {
	if p.way == stairway.Down {
		return -1
	}
	return 1
}

// dropOff returns the edge that the robot has behind it. It is zero at the foot.
func (p passage) dropOff() terrain.DropOffEdge {
	if p.way == stairway.Down {
		return terrain.DropOffEdge{}
	}
	return terrain.DropOffEdge{At: p.flight.Top().XY(), Outward: geom.Heading(p.flight.Heading + math.Pi)}
}

package api

import (
	"fmt"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/manoeuvre"
)

// Tolerances say how near to a goal is near enough.
type Tolerances struct {
	Distance float64 `json:"tolerance,omitempty" doc:"How far from the goal the robot may stop. By default, 0.1 m"`
	Angle    float64 `json:"yaw_tolerance,omitempty" doc:"How far from yaw its heading may end. By default, 2°, or 5° for a car"`
}

// waypoint is a position, with how the robot is to arrive there.
type waypoint struct {
	Position
	Yaw *float64 `json:"yaw,omitempty" doc:"The heading to arrive with"`
	Tolerances
}

func waypointOf(d nav.Destination) waypoint {
	w := waypoint{Position: placeOf(d.At), Tolerances: Tolerances(d.Tolerance)}
	if d.Yaw != nil {
		w.Yaw = new(float64(rounded(*d.Yaw)))
	}
	return w
}

// facing describes a heading in the record of a command.
func facing(yaw *float64) string {
	if yaw == nil {
		return ""
	}
	return fmt.Sprintf(", facing %.4g°", *yaw/geom.Degree)
}

// Manoeuvres are the parts of a route that are drawn apart from the rest.
type Manoeuvres struct {
	Reversing [][]point   `json:"reversing,omitempty" doc:"Each stretch of the route that a car drives backwards"`
	Tight     [][3]number `json:"tight,omitempty" doc:"The robot's x, y and yaw, at intervals through the places where it has little room"`
}

func manoeuvresOf(r nav.Route, b body.Body) Manoeuvres {
	return Manoeuvres{
		Reversing: convert(manoeuvre.Reversing(r), dropCollinear),
		Tight: convert(manoeuvre.Tight(r, b), func(p curve.Pose) [3]number {
			return [3]number{rounded(p.At.X), rounded(p.At.Y), rounded(p.Heading)}
		}),
	}
}

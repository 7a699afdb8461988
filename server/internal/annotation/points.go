package annotation

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Arrival is how the robot is to arrive at a waypoint. The zero value leaves that to the robot.
type Arrival struct {
	Yaw       *float64      `json:",omitempty"`
	Tolerance nav.Tolerance `json:",omitzero"`
}

// Point is a corner or a waypoint in its stored form. One with no Arrival is stored as a plain geom.Vec2 is.
type Point struct {
	geom.Vec2
	Arrival
	Pin *geodesy.Position `json:",omitempty"`
}

// Destination returns a waypoint as a goal in its own frame.
func (p Point) Destination() nav.Destination {
	return nav.Destination{At: p.Vec2, Yaw: p.Yaw, Tolerance: p.Tolerance, OnEarth: p.Pin}
}

// Detailed returns each of an annotation's points with its Arrival.
func (k Annotation) Detailed() []Point {
	points := make([]Point, len(k.Points))
	for n, at := range k.Points {
		if points[n].Vec2 = at; n < len(k.Arrivals) {
			points[n].Arrival = k.Arrivals[n]
		}
		if n < len(k.Pins) {
			points[n].Pin = &k.Pins[n]
		}
	}
	return points
}

// With returns the annotation with other points.
func (k Annotation) With(points []Point) Annotation {
	k.Points, k.Arrivals, k.Pins = nil, nil, nil
	for _, p := range points {
		k.Points, k.Arrivals = append(k.Points, p.Vec2), append(k.Arrivals, p.Arrival)
		if p.Pin != nil && p.Pin.Validate() == nil {
			k.Pins = append(k.Pins, *p.Pin)
		}
	}
	if len(k.Pins) < len(points) {
		k.Pins = nil
	}
	if !slices.ContainsFunc(k.Arrivals, func(a Arrival) bool { return a != Arrival{} }) {
		k.Arrivals = nil
	}
	return k
}

// Moved returns the annotation after a rigid motion of the plane, which turns its headings too.
func (k Annotation) Moved(move func(geom.Vec2) geom.Vec2) Annotation {
	points, turn := k.Detailed(), move(geom.Vec2{X: 1}).Sub(move(geom.Vec2{})).Angle()
	for n, p := range points {
		if points[n].Vec2 = move(p.Vec2); p.Yaw != nil {
			points[n].Yaw = new(geom.WrapAngle(*p.Yaw + turn))
		}
	}
	return k.With(points)
}

// CheckWaypoints returns an error if an annotation's points are no valid list of waypoints.
func (k Annotation) CheckWaypoints() error {
	for n, a := range k.Arrivals {
		if err := a.Tolerance.Validate(); err != nil {
			return fmt.Errorf("waypoint %d: %w", n+1, err)
		}
	}
	return nav.CheckWaypoints(k.Points)
}

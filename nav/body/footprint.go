package body

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/polygon"
)

// MaxCorners is the most corners that a footprint may have.
const MaxCorners = 16

// Footprint is the robot's outline on the ground: a simple polygon in the base frame. It holds the base frame's
// origin, which need not be its middle. The zero value stands for the disc of Body.Diameter.
type Footprint struct {
	corners [MaxCorners]geom.Vec2 // an array, so that a Body can be compared
	count   int
}

// Rectangle returns a footprint whose rear edge lies a distance behind the base frame.
func Rectangle(length, width, behind float64) (Footprint, error) {
	switch {
	case !(length > 0 && width > 0):
		return Footprint{}, fmt.Errorf("a footprint's length and width must be above zero, not %g and %g", length, width)
	case !(0 <= behind && behind <= length):
		return Footprint{}, fmt.Errorf("the base frame must lie from 0 to %g m ahead of the footprint's rear, not %g m", length, behind)
	}
	ahead, side := length-behind, width/2
	return Polygon([]geom.Vec2{{X: ahead, Y: side}, {X: -behind, Y: side}, {X: -behind, Y: -side}, {X: ahead, Y: -side}})
}

// Polygon returns the footprint with some corners, which may go round either way.
func Polygon(corners []geom.Vec2) (f Footprint, err error) {
	if len(corners) < 3 || len(corners) > MaxCorners {
		return f, fmt.Errorf("a footprint must have from 3 to %d corners, not %d", MaxCorners, len(corners))
	}
	for _, c := range corners {
		if !(c.Norm() < math.Inf(1)) {
			return f, fmt.Errorf("a footprint's corners must be finite, and (%g, %g) is not", c.X, c.Y)
		}
	}
	area := signedArea(corners)
	switch {
	case !polygon.Simple(corners):
		return f, errors.New("the footprint's edges cross: list its corners in order round the outline")
	case area == 0:
		return f, errors.New("the footprint has no area")
	case polygon.Distance(corners, geom.Vec2{}) > 1e-9:
		return f, errors.New("the footprint must hold the base frame's origin, (0, 0)")
	}
	f.count = copy(f.corners[:], corners)
	if area < 0 {
		slices.Reverse(f.corners[:f.count])
	}
	return f, nil
}

// signedArea is the shoelace formula. It is positive for corners that go anticlockwise.
func signedArea(corners []geom.Vec2) (area float64) {
	a := corners[len(corners)-1]
	for _, b := range corners {
		area, a = area+(a.X*b.Y-a.Y*b.X)/2, b
	}
	return area
}

// IsZero reports whether the footprint stands for a disc.
func (f Footprint) IsZero() bool { return f.count == 0 }

// Corners returns the corners, anticlockwise. A disc has none.
func (f Footprint) Corners() []geom.Vec2 {
	if f.IsZero() {
		return nil
	}
	return f.corners[:f.count]
}

// MarshalJSON writes the list of corners.
func (f Footprint) MarshalJSON() ([]byte, error) { return json.Marshal(f.Corners()) }

// UnmarshalJSON reads a list of corners, and refuses what Polygon does.
func (f *Footprint) UnmarshalJSON(text []byte) (err error) {
	var corners []geom.Vec2
	*f = Footprint{}
	if err = json.Unmarshal(text, &corners); err == nil && len(corners) > 0 {
		*f, err = Polygon(corners)
	}
	return err
}

// WithFootprint returns the body with a footprint, and with the diameter that follows from it: that of the
// circumscribed circle.
func (b Body) WithFootprint(f Footprint) Body {
	b.Footprint = f
	b.Diameter = 2 * b.Circumscribed()
	return b
}

// Circumscribed returns the radius of the smallest circle about the base frame that holds the robot.
func (b Body) Circumscribed() (radius float64) {
	if b.Footprint.IsZero() {
		return b.Diameter / 2
	}
	for _, c := range b.Footprint.Corners() {
		radius = max(radius, c.Norm())
	}
	return radius
}

// Inscribed returns the radius of the largest circle about the base frame that the robot covers.
func (b Body) Inscribed() float64 { return max(0, -b.DistanceTo(geom.Vec2{})) }

// Core returns a circle that the robot covers, in the base frame. It lies about the footprint's centroid, or about the
// base frame if that gives a larger circle.
func (b Body) Core() (centre geom.Vec2, radius float64) {
	corners := b.Footprint.Corners()
	for n, p := range corners {
		q := corners[(n+1)%len(corners)]
		centre = centre.Add(p.Add(q).Scale(p.X*q.Y - p.Y*q.X))
	}
	if len(corners) > 0 {
		centre = centre.Scale(1 / (6 * signedArea(corners)))
	}
	const rounding = 1e-9
	if radius = -b.DistanceTo(centre); radius < b.Inscribed()-rounding {
		return geom.Vec2{}, b.Inscribed()
	}
	return centre, radius
}

// MeanRadius returns the radius of the disc that has the robot's area.
func (b Body) MeanRadius() float64 {
	if b.Footprint.IsZero() {
		return b.Diameter / 2
	}
	return math.Sqrt(signedArea(b.Footprint.Corners()) / math.Pi)
}

// DistanceTo returns the distance from the robot's outline to a point of the base frame. It is negative for a
// point that the robot covers.
func (b Body) DistanceTo(point geom.Vec2) float64 {
	if b.Footprint.IsZero() {
		return point.Norm() - b.Diameter/2
	}
	return polygon.Distance(b.Footprint.corners[:b.Footprint.count], point)
}

// Extent returns how far the robot reaches from the base frame along a unit vector of that frame.
func (b Body) Extent(direction geom.Vec2) (reach float64) {
	if b.Footprint.IsZero() {
		return b.Diameter / 2
	}
	for _, c := range b.Footprint.Corners() {
		reach = max(reach, c.Dot(direction))
	}
	return reach
}

// Length returns the robot's size along its x axis.
func (b Body) Length() float64 { return b.Extent(geom.Vec2{X: 1}) + b.Extent(geom.Vec2{X: -1}) }

// Width returns the robot's size along its y axis.
func (b Body) Width() float64 { return b.Extent(geom.Vec2{Y: 1}) + b.Extent(geom.Vec2{Y: -1}) }

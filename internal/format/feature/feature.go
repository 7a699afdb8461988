// Package feature holds what GeoJSON, GPX and KML have in common: named points, lines and polygons on the Earth.
package feature

import (
	"fmt"
	"strconv"
	"time"

	"github.com/cairn-nav/cairn/internal/geodesy"
)

// Shape is the kind of a feature's geometry.
type Shape int

// The shapes.
const (
	Point Shape = iota
	Line
	Polygon
)

// Feature is one thing on a map.
type Feature struct {
	Name  string
	Shape Shape
	// Positions are a point's one, a line's, or a polygon's corners, without the first repeated at the end.
	Positions []geodesy.Position
	// Holes are the rings that are cut out of a polygon.
	Holes [][]geodesy.Position
	// Times, if known, has one for each position.
	Times []time.Time
	// Flat is set when the altitudes are unknown, and so are not written.
	Flat bool
	// Properties are the feature's attributes.
	Properties map[string]any
}

// The properties that every format can hold.
const (
	Kind        = "kind" // what a feature is, such as "track" or "place"
	Description = "description"
)

// NewPolygon returns the polygon of some rings, which may be closed.
func NewPolygon(outer []geodesy.Position, holes [][]geodesy.Position) Feature {
	f := Feature{Shape: Polygon, Positions: Open(outer)}
	for _, hole := range holes {
		f.Holes = append(f.Holes, Open(hole))
	}
	return f
}

// Text returns a property that is text, or "".
func (f Feature) Text(property string) string {
	text, _ := f.Properties[property].(string)
	return text
}

// Validate says why the feature has too few positions for its shape.
func (f Feature) Validate() error {
	least, noun := 1, "point"
	switch f.Shape {
	case Line:
		least, noun = 2, "line"
	case Polygon:
		least, noun = 3, "polygon"
	}
	for _, positions := range append([][]geodesy.Position{f.Positions}, f.Holes...) {
		if len(positions) < least {
			return fmt.Errorf("a %s needs at least %d positions, not %d", noun, least, len(positions))
		}
	}
	return nil
}

// Open returns a ring without the last position, if that repeats the first.
func Open(ring []geodesy.Position) []geodesy.Position {
	if last := len(ring) - 1; last > 0 && ring[0].Lat == ring[last].Lat && ring[0].Lon == ring[last].Lon {
		return ring[:last]
	}
	return ring
}

// Closed returns a copy of a ring, with the first position repeated at the end.
func Closed(ring []geodesy.Position) []geodesy.Position {
	return append(ring[:len(ring):len(ring)], ring[0])
}

// Degrees writes an angle to a tenth of a millimetre on the ground.
func Degrees(angle float64) string { return strconv.FormatFloat(angle, 'f', 9, 64) }

// Metres writes an altitude to a millimetre.
func Metres(altitude float64) string { return strconv.FormatFloat(altitude, 'f', 3, 64) }

// Package geojson reads and writes GeoJSON, as in RFC 7946.
package geojson

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/geodesy"
)

// MediaType is that of a GeoJSON file.
const MediaType = "application/geo+json"

// Write writes a feature collection, with a feature on each line. A name becomes the property "name". Times are left
// out, since GeoJSON has no place for them. A line of one position, such as the track of a robot that never moved,
// has it twice.
func Write(w io.Writer, features []feature.Feature) error {
	out := bufio.NewWriter(w) // which keeps its first error
	fmt.Fprint(out, `{"type":"FeatureCollection","features":[`)
	for i, f := range features {
		if i > 0 {
			fmt.Fprint(out, ",")
		}
		if err := writeFeature(out, f); err != nil {
			return fmt.Errorf("feature %d: %w", i+1, err)
		}
	}
	fmt.Fprint(out, "\n]}\n")
	return out.Flush()
}

func writeFeature(out *bufio.Writer, f feature.Feature) error {
	if f.Shape == feature.Line && len(f.Positions) == 1 {
		f.Positions = feature.Closed(f.Positions)
	}
	if err := f.Validate(); err != nil {
		return err
	}
	properties := map[string]any{}
	maps.Copy(properties, f.Properties)
	if f.Name != "" {
		properties["name"] = f.Name
	}
	encoded, err := json.Marshal(properties)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "\n"+`{"type":"Feature","properties":%s,"geometry":`, encoded)
	switch f.Shape {
	case feature.Point:
		fmt.Fprint(out, `{"type":"Point","coordinates":`)
		writePosition(out, f.Positions[0], f.Flat)
	case feature.Line:
		fmt.Fprint(out, `{"type":"LineString","coordinates":`)
		writePositions(out, f.Positions, f.Flat)
	case feature.Polygon:
		fmt.Fprint(out, `{"type":"Polygon","coordinates":[`)
		writePositions(out, wound(f.Positions, true), f.Flat)
		for _, hole := range f.Holes {
			fmt.Fprint(out, ",")
			writePositions(out, wound(hole, false), f.Flat)
		}
		fmt.Fprint(out, "]")
	}
	fmt.Fprint(out, "}}")
	return nil
}

func writePositions(out *bufio.Writer, positions []geodesy.Position, flat bool) {
	fmt.Fprint(out, "[")
	for i, p := range positions {
		if i > 0 {
			fmt.Fprint(out, ",")
		}
		writePosition(out, p, flat)
	}
	fmt.Fprint(out, "]")
}

func writePosition(out *bufio.Writer, p geodesy.Position, flat bool) {
	fmt.Fprint(out, "["+feature.Degrees(p.Lon)+","+feature.Degrees(p.Lat))
	if !flat {
		fmt.Fprint(out, ","+feature.Metres(p.Alt))
	}
	fmt.Fprint(out, "]")
}

// wound closes a ring, and gives it the direction that the standard asks for: anticlockwise outside, clockwise in a hole.
func wound(ring []geodesy.Position, anticlockwise bool) []geodesy.Position {
	ring = feature.Closed(ring)
	frame, area := geodesy.ENU(ring[0]), 0.0
	for i := range len(ring) - 1 {
		area += frame.Local(ring[i]).Cross(frame.Local(ring[i+1])).Z
	}
	if (area > 0) != anticlockwise {
		slices.Reverse(ring)
	}
	return ring
}

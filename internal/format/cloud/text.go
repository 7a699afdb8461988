package cloud

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/nav/geom"
)

// readText reads a point from each row: from the columns that a heading names x,
// y and z, or else from the first three.
func readText(path string) ([]geom.Vec3, error) {
	var points []geom.Vec3
	fields, width := [3]int{0, 1, 2}, 0
	for line, err := range lines.All(path) {
		if err != nil {
			return nil, fmt.Errorf("%w, and not a PLY, PCD or KITTI .bin file either", err)
		}
		row := line.Split().Fields
		if width == 0 {
			if named, ok := heading(line); ok {
				fields = named
			}
			// Titles, headings and a count of the points may come first.
			if len(row) <= slices.Max(fields[:]) || !numeric(row[fields[0]]) && !numeric(row[fields[1]]) {
				continue
			}
			width = len(row)
		}
		if len(row) == 0 {
			continue
		}
		if len(row) != width {
			return nil, line.Errorf("has %d values, and the rows above it have %d", len(row), width)
		}
		p, err := parsePoint(line, row, fields)
		if err != nil {
			return nil, err
		}
		if points = append(points, p); len(points) > mostPoints {
			return nil, fmt.Errorf("%s: has more points than the limit of %d", path, mostPoints)
		}
	}
	return points, nil
}

// heading finds x, y and z among the names of a line, such as "//X,Y,Z" or "id, x (m), y (m), z (m)".
func heading(line lines.Line) (fields [3]int, ok bool) {
	text := strings.ToLower(strings.TrimLeft(line.Text, "#/% \t"))
	names := strings.Fields(text)
	if separator := strings.IndexAny(text, ",;\t"); separator >= 0 {
		names = strings.Split(text, text[separator:separator+1])
	}
	for axis, want := range axisNames {
		fields[axis] = slices.IndexFunc(names, func(name string) bool {
			words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" \t\"([", r) })
			return len(words) > 0 && words[0] == want
		})
	}
	return fields, slices.Min(fields[:]) >= 0
}

func numeric(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return err == nil
}

func parsePoint(line lines.Line, row []string, fields [3]int) (geom.Vec3, error) {
	var v [3]float64
	for axis, field := range fields {
		var err error
		// C's printf gives a NaN a sign.
		if v[axis], err = strconv.ParseFloat(strings.Replace(row[field], "-nan", "nan", 1), 64); err != nil {
			return geom.Vec3{}, line.Errorf("%.40q is not a number", row[field])
		}
	}
	return geom.Vec3{X: v[0], Y: v[1], Z: v[2]}, nil
}

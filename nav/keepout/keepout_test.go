package keepout

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func zoneOf(xy ...float64) Zone {
	var z Zone
	for pair := range slices.Chunk(xy, 2) {
		z = append(z, geom.Vec2{X: pair[0], Y: pair[1]})
	}
	return z
}

func TestDepth(t *testing.T) {
	const radius = 0.5
	ell := zoneOf(0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4)
	for _, c := range []struct {
		name       string
		zone       Zone
		x, y, want float64
	}{
		{"inside", ell, 1, 0.8, 1.3},
		{"on an edge", ell, 3, 0, 0.5},
		{"beside an edge", ell, 3, -0.2, 0.3},
		{"off a corner", ell, 4.18, -0.24, 0.2},
		{"in the corner of its box", ell, 4.4, -0.4, 0},
		{"in a hollow", ell, 3, 3, 0},
		{"level with two corners", ell, 1, 2, 1.5},
		{"drawn twice round", zoneOf(0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 4, 0, 4, 4, 0, 4), 2, 2, 2.5},
		{"a bow tie's wing", zoneOf(0, 0, 8, 8, 8, 0, 0, 8), 1, 4, 1.5},
		{"a line, with a corner repeated", zoneOf(0, 0, 4, 0, 4, 0), 2, 0.1, 0.4},
	} {
		for range 2 { // and the other way round
			zones, err := New([]Zone{c.zone}, radius)
			if err != nil {
				t.Fatal(err)
			}
			at, lattice := geom.Vec2{X: c.x, Y: c.y}, geom.Lattice{Cell: 0.1}
			if got := zones.Depth(at); !(math.Abs(got-c.want) < 1e-9) {
				t.Errorf("%s: %g, want %g", c.name, got, c.want)
			}
			if c.want > 0 && !zones.Bounds(lattice).Contains(lattice.IndexOf(at)) {
				t.Errorf("%s: out of bounds", c.name)
			}
			slices.Reverse(c.zone)
		}
	}
}

func TestZonesThatAreRefused(t *testing.T) {
	for name, list := range map[string][]Zone{
		"two corners":      {zoneOf(0, 0, 1, 1)},
		"too many corners": {make(Zone, maxCorners+1)},
		"not a number":     {zoneOf(0, 0, 1, 1, math.NaN(), 0)},
		"too far":          {zoneOf(0, 0, 1, 1, 1e300, 0)},
		"too many zones":   slices.Repeat([]Zone{zoneOf(0, 0, 1, 1, 1, 0)}, maxZones+1),
	} {
		if _, err := New(list, 0.5); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

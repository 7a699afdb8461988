package ground

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

var car = NewOutline(0, []geom.Vec2{{X: 0.6, Y: 0.2}, {X: -0.1, Y: 0.2}, {X: -0.1, Y: -0.2}, {X: 0.6, Y: -0.2}})

func TestTheGapToABox(t *testing.T) {
	box := func(west, east, south, north float64) Box {
		return Box{Low: geom.Vec3{X: west, Y: south}, High: geom.Vec3{X: east, Y: north}}
	}
	for name, c := range map[string]struct {
		box           Box
		heading, want float64
	}{
		"a wall ahead":            {box(1, 2, -5, 5), 0, 0.4},
		"a wall behind":           {box(1, 2, -5, 5), math.Pi, 0.9},
		"a corner to a wall":      {box(1, 2, -5, 5), math.Pi / 4, 1 - 0.8/math.Sqrt2},
		"a post beside":           {box(0.2, 0.3, 0.25, 0.35), 0, 0.05},
		"a post under the car":    {box(0.2, 0.3, -0.05, 0.05), 0, 0},
		"a thin wall through it":  {box(0.2, 0.21, -5, 5), 0, 0},
		"a box that holds it all": {box(-5, 5, -5, 5), 0, 0},
	} {
		if got := car.Gap(c.box, geom.Vec2{}, c.heading); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: the gap is %g, want %g", name, got, c.want)
		}
	}
}

func TestAPolygonFindsThePlaneUnderItsBase(t *testing.T) {
	gradient, at := geom.Vec2{X: 0.2, Y: -0.1}, geom.Vec2{X: 0.3, Y: 0.1}
	s := &Surface{Raster: geom.Raster{Lattice: geom.Lattice{Origin: geom.Vec2{X: -2, Y: -2}, Cell: 0.1}, Width: 40, Height: 40}}
	for i := range s.Bounds().Cells() {
		s.Values = append(s.Values, float32(gradient.Dot(s.Centre(i))))
	}
	if f := car.FitPlane(s, at, 2); f.Gradient.Sub(gradient).Norm() > 1e-6 || math.Abs(f.Height-gradient.Dot(at)) > 1e-6 || f.Step > 1e-6 {
		t.Errorf("got %+v", f)
	}
}

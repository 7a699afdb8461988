package body

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func car(t *testing.T) Body {
	t.Helper()
	f, err := Rectangle(0.6, 0.4, 0.1)
	if err != nil {
		t.Fatal(err)
	}
	return Body{TurningRadius: 0.8}.WithFootprint(f)
}

func TestAShapeIsMeasuredFromTheBaseFrame(t *testing.T) {
	car, disc := car(t), Body{Diameter: 0.5}
	centre, core := car.Core()
	for name, figure := range map[string][2]float64{
		"the car's inscribed radius":      {car.Inscribed(), 0.1},
		"the car's diameter":              {car.Diameter, 2 * math.Hypot(0.5, 0.2)},
		"the middle of the car's core":    {centre.X, 0.2},
		"the radius of the car's core":    {core, 0.2},
		"the car's mean radius":           {car.MeanRadius(), math.Sqrt(0.24 / math.Pi)},
		"the car's length":                {car.Length(), 0.6},
		"the car's width":                 {car.Width(), 0.4},
		"a point off the car's corner":    {car.DistanceTo(geom.Vec2{X: 0.8, Y: -0.6}), 0.5},
		"a point under the car":           {car.DistanceTo(geom.Vec2{X: 0.45}), -0.05},
		"the disc's inscribed radius":     {disc.Inscribed(), 0.25},
		"the disc's circumscribed radius": {disc.Circumscribed(), 0.25},
		"the disc's width":                {disc.Width(), 0.5},
	} {
		if math.Abs(figure[0]-figure[1]) > 1e-12 {
			t.Errorf("%s gives %g, want %g", name, figure[0], figure[1])
		}
	}
}

func TestAnImpossibleFootprintIsRefused(t *testing.T) {
	for want, corners := range map[string][]geom.Vec2{
		"from 3 to 16": {{X: 1}, {Y: 1}},
		"finite":       {{X: 1}, {Y: math.NaN()}, {X: -1}},
		"edges cross":  {{X: 1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}},
		"no area":      {{X: 1}, {}, {X: -1}},
		"origin":       {{X: 1}, {X: 2}, {X: 1, Y: 1}},
	} {
		if _, err := Polygon(corners); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, want %q", corners, err, want)
		}
	}
}

func TestAShapeSurvivesJSON(t *testing.T) {
	for _, want := range []Body{car(t), {Diameter: 0.5}} {
		text, err := json.Marshal(want)
		if err != nil {
			t.Fatal(err)
		}
		var got Body
		if err := json.Unmarshal(text, &got); err != nil || got != want {
			t.Errorf("%s reads as %+v, %v", text, got, err)
		}
	}
}

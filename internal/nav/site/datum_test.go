package site

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestADatumMovesPointsWithTheirKeyframes(t *testing.T) {
	// Three keyframes lie 10 m apart on level 0, and a fourth lies over the last.
	line := func(lastY, lastHeading float64) []Station {
		return []Station{
			{Serial: 1}, {Serial: 2, Plane: Plane{Origin: geom.Vec2{X: 10}}},
			{Serial: 3, Plane: Plane{Origin: geom.Vec2{X: 20, Y: lastY}, Heading: lastHeading}}, {Serial: 4, Level: 1, Plane: Plane{Origin: geom.Vec2{X: 20}}},
		}
	}
	d := Datum{Diameter: 0.5}
	if d.Follow(line(0, 0)[:2]) != nil || d.Follow(line(0, 0)) != nil || d.Follow(line(0.006, 0)) != nil {
		t.Fatal("new keyframes, or a move of 6 mm, gave a warp")
	}
	if to, _ := d.Follow(line(0.012, 0))(0, geom.Vec2{X: 21}); to.Sub(geom.Vec2{X: 21, Y: 0.012}).Norm() > 1e-9 {
		t.Errorf("two small moves took a point to %v", to)
	}
	warp := d.Follow(line(0.012, math.Pi/2))
	if to, turn := warp(0, geom.Vec2{X: 21, Y: 0.012}); to.Sub(geom.Vec2{X: 20, Y: 1.012}).Norm() > 1e-9 || math.Abs(turn-math.Pi/2) > 1e-9 {
		t.Errorf("a quarter turn took a point to %v, and turned it by %g", to, turn)
	}
	for level, at := range []geom.Vec2{{X: 11}, {X: 21}, {X: 21}} {
		if to, turn := warp(level, at); to.Sub(at).Norm() > 1e-9 || turn != 0 {
			t.Errorf("on level %d, %v has moved to %v", level, at, to)
		}
	}
	replaced := line(5, 0)
	if replaced[2].Serial = 9; d.Follow(replaced) != nil {
		t.Error("a keyframe in the place of one that was removed gave a warp")
	}
}

package sim

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// writeMap writes a height map that is n cells square.
func writeMap(t *testing.T, n int, cell float64, origin geom.Vec2, height func(geom.Vec2) float64) string {
	r := geom.Raster{Lattice: geom.Lattice{Origin: origin, Cell: cell}, Width: n, Height: n}
	for i := range r.Bounds().Cells() {
		r.Values = append(r.Values, float32(height(r.Centre(i))))
	}
	var text bytes.Buffer
	if err := grid.WriteASC(&text, r); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "map.asc")
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWhereTheRobotStartsOnAMap(t *testing.T) {
	level := func(geom.Vec2) float64 { return 480 }
	holed := func(p geom.Vec2) float64 {
		if p.X < 1 && p.X > -3 {
			return math.NaN()
		}
		return 480
	}
	for _, c := range []struct {
		name          string
		cell          float64
		corner, start geom.Vec2
		height        func(geom.Vec2) float64
	}{
		{"at its origin", 0.05, geom.Vec2{X: -1, Y: -2}, geom.Vec2{}, level},
		{"at the origin of fine cells", 0.004, geom.Vec2{X: -0.3, Y: -0.3}, geom.Vec2{}, level},
		{"in the middle of a UTM tile", 10, geom.Vec2{X: 361000, Y: 4380000}, geom.Vec2{X: 362000, Y: 4381000}, level},
		{"beside a hole in the middle", 0.05, geom.Vec2{X: -5, Y: -5}, geom.Vec2{X: 1.35}, holed},
	} {
		w := must(NewWorld(writeMap(t, 200, c.cell, c.corner, c.height), 1))
		if start := c.corner.Sub(w.Heights.Origin); start.Sub(c.start).Norm() > 0.03 {
			t.Errorf("%s: it starts at %v", c.name, start)
		}
		if z := w.Heights.At(w.Heights.IndexOf(geom.Vec2{})); z != 0 {
			t.Errorf("%s: the ground at the start is at %g", c.name, z)
		}
	}
}

func TestRealMapsHaveAStartAndAGoal(t *testing.T) {
	for _, name := range []string{"steps.asc", "course.png", "landslide.asc", "gully.asc"} {
		w := must(NewScaledWorld(testenv.Data(t, "terrain", name), Scale{Cell: 0.02, Low: -0.5, High: 1}, 1))
		s := must(New(crawler, w, 1))
		if pose := s.Truth().WorldFromBody; w.Name != name || pose.T.Norm() > 1e-9 || math.Abs(pose.R.Yaw()) > 1e-9 {
			t.Errorf("%s: %s starts at %v", name, w.Name, pose)
		}
		left, _ := nextPair(s)
		if greys := len(slices.Compact(slices.Sorted(slices.Values(left.Pix)))); greys < 100 {
			t.Errorf("%s: the first picture has %d greys", name, greys)
		}
		if d := w.Goal.Norm(); d < 0.5 || d > 2.2 || math.IsNaN(w.surface.Elevation(w.Goal)) {
			t.Errorf("%s: the goal is at %v", name, w.Goal)
		}
	}
}

func TestTheSuggestedGoalIsOnTheRobotsSideOfAWall(t *testing.T) {
	wall := func(p geom.Vec2) float64 { return max(0, 0.3-3*math.Abs(p.X-1)) }
	w := must(NewWorld(writeMap(t, 120, 0.05, geom.Vec2{X: -3, Y: -3}, wall), 1))
	s := must(New(crawler, w, 1))
	if !steer(t, s, w.Goal, body.Tripod) || s.Truth().Collisions > 0 || math.Abs(w.Goal.Norm()-2) > 0.1 {
		t.Errorf("on the way to %v, it ended with %+v", w.Goal, s.Truth())
	}
}

func TestUnusableWorldsAreNamed(t *testing.T) {
	cliff := writeMap(t, 10, 1, geom.Vec2{}, func(p geom.Vec2) float64 { return p.X })
	speck := writeMap(t, 1, 1, geom.Vec2{}, func(geom.Vec2) float64 { return 0 })
	for name, want := range map[string]string{"moon": "the worlds are testbed", cliff: "no level", speck: "no level", t.TempDir(): "directory"} {
		if _, err := NewWorld(name, 1); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

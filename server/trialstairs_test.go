package server

import (
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/trial"
)

func TestTheLandingHasAMapOfItsOwn(t *testing.T) {
	onlyIfLong(t)
	t.Parallel()
	const seed = 4
	var result struct{ Runs []trial.Result }
	out := t.TempDir()
	answer(t, &result, "trial", "landing", "--seeds", "4", "--out", out)
	if r := result.Runs[0]; !r.Reached || !r.OnTop || r.Collisions > 0 || r.EndError > 0.1 || r.HeadingDeg > 2.5 || r.Delta < 0.65 {
		t.Errorf("%+v\n%+v", r, r.Climb)
	}

	world, _ := sim.NewWorld("stairs", seed)
	heights, err := grid.ReadHeights(filepath.Join(out, "seed-4", "elevation.asc"), grid.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i := range heights.Bounds().Cells() {
		if z := float64(heights.At(i)); z < world.Flight.Top.Z-0.2 {
			t.Fatalf("the map has ground at %v that is %.2f m high, below the landing", heights.Centre(i), z)
		}
	}
	danger, err := grid.ReadHeights(filepath.Join(out, "seed-4", "danger.asc"), grid.Options{})
	edge := world.Flight.StairsFromWorld.Inverse().Apply(world.Flight.Top.Add(geom.Vec3{X: 0.1}))
	if d := danger.At(danger.IndexOf(edge.XY())); err != nil || d != 2 {
		t.Errorf("the danger at the top of the flight is %g: %v", d, err)
	}
}

package storeys_test

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim/internal/storeys"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestEachFlightLeadsFromOneFloorToTheNext(t *testing.T) {
	for seed := range uint64(20) {
		house, height := storeys.New(seed), 0.0
		for n, f := range house.Flights()[:3] {
			top, rise := f.Top()
			if foot := f.WorldFromStairs.T.Z; math.Abs(foot-height) > 1e-9 {
				t.Errorf("seed %d: flight %d begins at a height of %g, and not %g", seed, n, foot, height)
			}
			for x := -2.0; x < top+2; x += 0.05 {
				at := func(y float64) geom.Vec3 { return f.WorldFromStairs.Apply(geom.Vec3{X: x, Y: y, Z: f.Tread(x)}) }
				if walled := x > 0.01 && x < top-0.01; !house.IsFree(at(0)) || walled && house.IsFree(at(f.Width/2+0.05)) {
					t.Fatalf("seed %d: flight %d is closed, or has no wall, at x = %.2f", seed, n, x)
				}
			}
			height += rise
		}
		// The floors lie over one another, with nothing between them.
		goal := house.Tour[3].At
		for z, want := range map[float64]bool{0: true, height / 4: false, height / 2: true, height: true} {
			if house.IsFree(geom.Vec3{X: goal.X, Y: goal.Y, Z: z}) != want {
				t.Errorf("seed %d: at a height of %g over the hall, a floor is wanted: %t", seed, z, want)
			}
		}
	}
}

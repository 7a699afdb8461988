package site

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/terrain"
)

// Each visit unpacks a submap's cells and packs them again, so a rounding error must not add up over the days.
func TestACellKeepsItsValuesHoweverOftenItIsPacked(t *testing.T) {
	for n := range 1001 {
		share := float32(n) / 1000
		cell := terrain.Cell{Height: 20*share - 7, Slope: 0.35 * share, Roughness: 0.03 * share, Step: 0.05 * share, Certainty: share, Danger: share}
		packed := pack(cell, 3)
		got := cellOf(packed.bytes()).unpack(3)
		near := func(a, b, tolerance float32) bool { return a-b <= tolerance && b-a <= tolerance }
		if !near(got.Height, cell.Height, 0.0006) || !near(got.Slope, cell.Slope, 0.005) || !near(got.Step, cell.Step, 0.002) ||
			!near(got.Roughness, cell.Roughness, 0.002) || !near(got.Certainty, share, 0.0051) || !near(got.Danger, share+0.002, 0.0021) {
			t.Fatalf("%+v has become %+v", cell, got)
		}
		if again := pack(got, 3); again != packed {
			t.Fatalf("%+v is packed again as %+v", packed, again)
		}
	}
	wall := pack(terrain.Cell{Step: 9, Danger: float32(math.Inf(1)), Hazard: terrain.Drop}, 0).unpack(0)
	if !wall.Untraversable() || wall.Hazard != terrain.Drop || wall.Step < 3.9 {
		t.Errorf("a drop has become %+v", wall)
	}
}

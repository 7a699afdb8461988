package mission

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// hillside returns a tile of noisy ground with every kind of cell in it.
func hillside(seed uint64) *terrain.Tile {
	random := rand.New(rand.NewPCG(seed, 0))
	nan := float32(math.NaN())
	var tile terrain.Tile
	for i := range tile {
		c := terrain.Cell{
			Height: float32(seed) + float32(i%terrain.TileSize)/100 + random.Float32()/100,
			Slope:  random.Float32(), Roughness: random.Float32() / 20, Step: random.Float32() / 10,
			Certainty: random.Float32(), Danger: random.Float32(),
		}
		switch random.IntN(8) {
		case 0:
			c = terrain.Cell{Height: nan, Slope: nan, Roughness: nan, Step: nan, Danger: nan}
		case 1:
			c.Danger, c.Hazard = float32(math.Inf(1)), terrain.Drop
		case 2:
			c.Assumed = true
		}
		tile[i] = c
	}
	return &tile
}

// mapOf lays tiles in a row, going west from the origin.
func mapOf(row ...*terrain.Tile) *terrain.Map {
	tiles := map[geom.Index]*terrain.Tile{}
	for i, tile := range row {
		tiles[geom.Index{X: -i}] = tile
	}
	return terrain.NewMap(testSetup.Lattice, tiles)
}

func within(a, b float32, tolerance float64) bool {
	return a == b || math.Abs(float64(a-b)) <= tolerance || math.IsNaN(float64(a)) && math.IsNaN(float64(b))
}

func TestATileComesBackWithinTheStatedPrecision(t *testing.T) {
	var encoder tileEncoder
	for seed := range uint64(3) {
		tile := hillside(seed)
		packed := must(encoder.encode(tile))
		for i, got := range must(decodeTile(packed)) {
			want := tile[i]
			if !within(got.Height, want.Height, 0.00051) || !within(got.Slope, want.Slope, 0.00101) ||
				!within(got.Roughness, want.Roughness, 0.00026) || !within(got.Step, want.Step, 0.00051) ||
				!within(got.Certainty, want.Certainty, 0.0051) || !within(got.Danger, want.Danger, 0.00051) ||
				got.Assumed != want.Assumed || got.Hazard != want.Hazard {
				t.Fatalf("cell %d is %+v, not %+v", i, got, want)
			}
		}
		packed[len(packed)-1]++
		for _, damaged := range [][]byte{packed, packed[:len(packed)/2], nil} {
			if _, err := decodeTile(damaged); err == nil {
				t.Errorf("%d damaged bytes were decoded", len(damaged))
			}
		}
	}
}

func TestARouteComesBackToTheMillimetre(t *testing.T) {
	coordinate := rapid.Float64Range(-1e5, 1e5)
	point := rapid.Custom(func(t *rapid.T) geom.Vec2 { return geom.Vec2{X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y")} })
	testenv.Property(t, func(t *rapid.T) {
		route := rapid.SliceOf(point).Draw(t, "route")
		got := must(decodePoints(encodePoints(route)))
		if !slices.EqualFunc(got, route, func(a, b geom.Vec2) bool { return a.Sub(b).Norm() < 0.001 }) {
			t.Fatalf("got %v", got)
		}
	})
}

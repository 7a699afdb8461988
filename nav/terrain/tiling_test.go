package terrain

import (
	"maps"
	"testing"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestTilingsAgreeWithPlainMapsWhateverTheirClonesDo(t *testing.T) {
	// Some lie in one region, and some in regions that share a slot.
	along := rapid.SampledFrom([]int{0, 1, 15, 16, -1, -17, 128, -128})
	testenv.Property(t, func(t *rapid.T) {
		tilings, plain := []*tiling[int]{{}}, []map[geom.Index]*int{{}}
		for range 8 {
			from := rapid.IntRange(0, len(plain)-1).Draw(t, "from")
			next, want, added := tilings[from].clone(), maps.Clone(plain[from]), map[geom.Index]*int{}
			for range 4 {
				key, tile := geom.Index{X: along.Draw(t, "x"), Y: along.Draw(t, "y")}, new(int)
				if next.get(key) != want[key] {
					t.Fatalf("it has the wrong tile at %v", key)
				}
				next.put(key, tile)
				want[key], added[key] = tile, tile
			}
			if got := maps.Collect(next.since(tilings[from])); !maps.Equal(got, added) {
				t.Fatalf("%v are new, not %v", got, added)
			}
			tilings, plain = append(tilings, &next), append(plain, want)
		}
		for n, want := range plain {
			if got := maps.Collect(tilings[n].all()); !maps.Equal(got, want) {
				t.Fatalf("tiling %d holds %v, not %v", n, got, want)
			}
		}
	})
}

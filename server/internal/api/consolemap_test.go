package api

import (
	"math"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// TestTheConsoleShowsTheMap runs web/test/map.mjs in Chromium, on ground whose every cell is known.
func TestTheConsoleShowsTheMap(t *testing.T) {
	testenv.NeedBrowser(t)
	b := newBench(t)
	level := func(c terrain.Cell) *terrain.Tile {
		var tile terrain.Tile
		for i := range tile {
			tile[i] = c
		}
		return &tile
	}
	// The block covers x and y from 0.64 to 1.28 m, and the floor all round it.
	block := func(step float32) *terrain.Tile {
		return level(terrain.Cell{Height: 0.3, Step: step, Certainty: 0.5, Danger: float32(math.Inf(1)), Hazard: terrain.Step})
	}
	floor := level(terrain.Cell{Slope: 9.9 * geom.Degree, Roughness: 0.0049, Step: 0.0099, Certainty: 1, Danger: 0.35})
	stage := func(reach int, block *terrain.Tile) {
		tiles := map[geom.Index]*terrain.Tile{}
		for key := range geom.BoxAt(geom.Index{}).Grow(reach).Cells() {
			tiles[key] = floor
		}
		tiles[geom.Index{X: 1, Y: 1}] = block
		b.show(tiles)
	}
	backstage := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/block":
			stage(2, block(0.0899))
		case "/higher":
			stage(2, block(0.1199))
		case "/floor":
			stage(2, floor)
		case "/vast":
			stage(31, block(0.0899)) // 63² tiles of 32² cells
		}
	}))
	defer backstage.Close()
	testenv.Browse(t, "map.mjs", b.URL, backstage.URL, testToken)
}

package paint

import (
	"image"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

var (
	noValue = float32(math.NaN())
	blocked = terrain.Cell{Danger: float32(math.Inf(1))}
)

// mapOf returns a map of 10 cm cells, of which only the given ones are known.
func mapOf(cells map[geom.Index]terrain.Cell) *terrain.Map {
	tiles := map[geom.Index]*terrain.Tile{}
	for i, cell := range cells {
		key := geom.Lattice{Cell: terrain.TileSize}.IndexOf(geom.Vec2{X: float64(i.X), Y: float64(i.Y)})
		if tiles[key] == nil {
			tiles[key] = new(terrain.Tile)
			for n := range tiles[key] {
				tiles[key][n] = terrain.Cell{Height: noValue, Danger: noValue}
			}
		}
		corner := terrain.TileBox(key).Min
		tiles[key][(i.Y-corner.Y)*terrain.TileSize+i.X-corner.X] = cell
	}
	return terrain.NewMap(geom.Lattice{Cell: 0.1}, tiles)
}

// patchOf returns the box round the pixels of one colour, above the legend.
func patchOf(picture image.Image, colour color.RGBA) (box image.Rectangle) {
	for y := range picture.Bounds().Dy() - bottomMargin {
		for x := range picture.Bounds().Dx() {
			if picture.(*image.RGBA).RGBAAt(x, y) == colour {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func TestMapHasNorthUpAndEastToTheRight(t *testing.T) {
	m := mapOf(map[geom.Index]terrain.Cell{{X: -1, Y: -1}: {}, {Y: -1}: {Danger: 0.35}, {X: -1}: {Danger: 1}, {}: blocked})
	picture := Map(m, Overlay{Goal: &geom.Vec2{X: 0.05, Y: -0.05}})
	southWest := patchOf(picture, color.RGBA{0xc3, 0xe6, 0xdc, 0xff})
	southEast := patchOf(picture, color.RGBA{0xf2, 0xd1, 0x6b, 0xff})
	northWest := patchOf(picture, color.RGBA{0xe8, 0x85, 0x3a, 0xff})
	northEast := patchOf(picture, color.RGBA{0x7a, 0x1f, 0x3d, 0xff})
	side := southWest.Dx()
	if side < 100 || southEast != southWest.Add(image.Pt(side, 0)) || northWest != southWest.Add(image.Pt(0, -side)) ||
		northEast != southWest.Add(image.Pt(side, -side)) {
		t.Errorf("the cells are at %v %v / %v %v", northWest, northEast, southWest, southEast)
	}
	if goal := patchOf(picture, routeColour); goal.Empty() || !goal.In(southEast.Inset(side/3)) {
		t.Errorf("the goal is at %v, not in the middle of %v", goal, southEast)
	}
}

func TestAHugeMapKeepsItsObstaclesInABoundedPicture(t *testing.T) {
	cells := map[geom.Index]terrain.Cell{{X: -50000, Y: -30000}: {}, {X: 50000, Y: 30000}: {}}
	for i := range geom.BoxAt(geom.Index{}).Grow(20).Cells() {
		cells[i] = terrain.Cell{Danger: 1}
	}
	cells[geom.Index{X: 5, Y: 5}] = blocked
	picture := Map(mapOf(cells), Overlay{})
	if size := picture.Bounds().Size(); size.X > 1600 || size.Y > 1200 {
		t.Errorf("the picture is %v", size)
	}
	if patchOf(picture, untraversableColour).Empty() && patchOf(picture, groundColour(blocked, image.Point{})).Empty() {
		t.Error("the one blocked cell does not show")
	}
}

func TestAFarGoalDoesNotShrinkTheMap(t *testing.T) {
	goal := geom.Vec2{X: 9000}
	picture := Map(mapOf(map[geom.Index]terrain.Cell{{}: {}}), Overlay{Route: []geom.Vec2{{}, goal}, Goal: &goal})
	if cell, route := patchOf(picture, safeColour), patchOf(picture, routeColour); cell.Dx() < 100 || route.Max.X != picture.Bounds().Dx()-margin {
		t.Errorf("the cell is at %v and the route at %v", cell, route)
	}
}

func TestSlopesFacingTheSunAreLighter(t *testing.T) {
	ridge := mapOf(map[geom.Index]terrain.Cell{{X: -1}: {}, {}: {Height: 0.03}, {X: 1}: {}})
	west, top, east := hillShade(ridge, geom.Index{X: -1}, 1), hillShade(ridge, geom.Index{}, 1), hillShade(ridge, geom.Index{X: 1}, 1)
	if !(west > 0 && top == 0 && east < 0) {
		t.Errorf("the light is %g, %g and %g from west to east", west, top, east)
	}
}

func TestMapFiles(t *testing.T) {
	const header = "ncols 2\nnrows 2\nxllcorner -0.1\nyllcorner 0\ncellsize 0.1\nNODATA_value -9999\n"
	m := mapOf(map[geom.Index]terrain.Cell{{X: -1}: {Height: -1, Danger: 0.25}, {}: blocked, {Y: 1}: {Height: 3, Danger: noValue}})
	written := map[string]string{}
	for _, file := range MapFiles(m, Overlay{}) {
		var content strings.Builder
		if err := file.Write(&content); err != nil {
			t.Fatal(err)
		}
		written[file.Name] = content.String()
	}
	for name, want := range map[string]string{
		"elevation.asc": header + "-9999 3\n-1 0\n",
		"danger.asc":    header + "-9999 -9999\n0.25 2\n",
		"map.png":       "\x89PNG",
	} {
		if !strings.HasPrefix(written[name], want) {
			t.Errorf("%s is %.120q", name, written[name])
		}
	}
}

func TestAnEmptyMapIsAllUnknown(t *testing.T) {
	picture := Map(mapOf(nil), Overlay{})
	if unknown := patchOf(picture, unknownColour); unknown.Dx() < minWidth-2 || !patchOf(picture, safeColour).Empty() {
		t.Errorf("the unknown covers %v", unknown)
	}
}

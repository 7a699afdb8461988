package ortho_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/ortho"
)

const (
	side   = terrain.TileSize
	height = 0.6 // of the camera
)

var (
	lattice    = geom.Lattice{Cell: 0.02}
	red, green = color.NRGBA{200, 30, 30, 255}, color.NRGBA{30, 200, 30, 255}
	none       = color.NRGBA{}
)

// floor returns level ground from x = -1.28 m to 2.56 m, with a wall of the given height across it at x = 1 m.
func floor(wall float32) map[geom.Index]*terrain.Tile {
	tiles := map[geom.Index]*terrain.Tile{}
	for key := range (geom.Box{Min: geom.Index{X: -2, Y: -2}, Max: geom.Index{X: 4, Y: 2}}).Cells() {
		tiles[key] = new(terrain.Tile)
		for i := range tiles[key] {
			if key.X*side+i%side == 50 {
				tiles[key][i].Height = wall
			}
		}
	}
	return tiles
}

// shoot photographs a flat pattern from a level camera at (x, 0). A pinhole sees the ground at v pixels below the
// horizon at a distance of f h / v.
func shoot(x float64, pattern func(x, y float64) color.NRGBA) ortho.Shot {
	lens := camera.Lens{Width: 640, Height: 640, Fx: 300, Fy: 300, Cx: 320, Cy: 320}
	picture := image.NewNRGBA(image.Rect(0, 0, lens.Width, lens.Height))
	for v := 321; v < lens.Height; v++ {
		for u := range lens.Width {
			ahead := lens.Fy * height / (float64(v) - lens.Cy)
			picture.SetNRGBA(u, v, pattern(x+ahead, ahead*(lens.Cx-float64(u))/lens.Fx))
		}
	}
	return ortho.Shot{Image: picture, Lens: lens, WorldFromCamera: geom.Pose{R: camera.LinkFromOptical(), T: geom.Vec3{X: x, Z: height}}}
}

func plain(c color.NRGBA) func(x, y float64) color.NRGBA {
	return func(_, _ float64) color.NRGBA { return c }
}

func colourAt(c ortho.Changes, x, y float64) color.NRGBA {
	cell := lattice.IndexOf(geom.Vec2{X: x, Y: y})
	for n, key := range c.Keys {
		if box := terrain.TileBox(key); box.Contains(cell) {
			return c.Strip.NRGBAAt(cell.X-box.Min.X, n*side+box.Max.Y-1-cell.Y)
		}
	}
	return none
}

func TestAChequeredFloorLiesWhereItIs(t *testing.T) {
	chequers := func(x, y float64) color.NRGBA {
		if int(math.Floor(x/0.2)+math.Floor(y/0.2))%2 == 0 {
			return red
		}
		return green
	}
	var mosaic ortho.Mosaic
	ground := terrain.NewMap(lattice, floor(0))
	mosaic.Add(ground, shoot(0, chequers))
	all := mosaic.Since(ground, 0, 100)
	for x := 0.65; x < 2; x += 0.1 {
		for y := -0.45; y < 0.5; y += 0.1 {
			if got, want := colourAt(all, x, y), chequers(x, y); got != want {
				t.Errorf("(%.2f, %.2f) is %v, want %v", x, y, got, want)
			}
		}
	}
	for name, at := range map[string]geom.Vec2{"behind the camera": {X: -1}, "below the picture": {X: 0.4}, "beside it": {X: 0.7, Y: 1}} {
		if got := colourAt(all, at.X, at.Y); got != none {
			t.Errorf("the ground %s is %v", name, got)
		}
	}
}

func TestGroundBehindAWallStaysUncoloured(t *testing.T) {
	var mosaic ortho.Mosaic
	ground := terrain.NewMap(lattice, floor(height/2)) // its shadow ends at twice its distance
	mosaic.Add(ground, shoot(0, plain(red)))
	all := mosaic.Since(ground, 0, 100)
	for x, want := range map[float64]color.NRGBA{0.9: red, 1.1: none, 1.85: none, 2.15: red} {
		if got := colourAt(all, x, 0); got != want {
			t.Errorf("the ground at %v m is %v, want %v", x, got, want)
		}
	}
}

func TestChangesAreSentOnce(t *testing.T) {
	var mosaic ortho.Mosaic
	ground := terrain.NewMap(lattice, floor(0))
	mosaic.Add(ground, shoot(0, plain(red)))
	all, first := mosaic.Since(ground, 0, 100), mosaic.Since(ground, 0, 3)
	if rest := mosaic.Since(ground, first.Version, 100); !first.More || rest.More || len(first.Keys) != 3 || len(rest.Keys) != len(all.Keys)-3 {
		t.Errorf("%d tiles came as %d and %d", len(all.Keys), len(first.Keys), len(rest.Keys))
	}
	mosaic.Add(ground, shoot(0, plain(red)))
	if again := mosaic.Since(ground, all.Version, 100); len(again.Keys) != 0 || again.Version != all.Version {
		t.Errorf("the same picture changed %v", again.Keys)
	}
	mosaic.Add(ground, shoot(0, plain(green)))
	if got := colourAt(mosaic.Since(ground, all.Version, 100), 1, 0); got != green {
		t.Errorf("a newer picture left the ground %v", got)
	}
}

func TestANewMapHasNoneOfTheOldColours(t *testing.T) {
	var mosaic ortho.Mosaic
	below := terrain.NewMap(lattice, floor(0))
	mosaic.Add(below, shoot(0, plain(red)))
	above := below.Supersede(floor(0))
	if got := mosaic.Since(above, 0, 100); len(got.Keys) != 0 {
		t.Errorf("the new map has the tiles %v", got.Keys)
	}
	mosaic.Add(above, shoot(1, plain(green)))
	if all := mosaic.Since(above, 0, 100); colourAt(all, 1.3, 0) != none || colourAt(all, 1.8, 0) != green {
		t.Errorf("the new map is %v and %v", colourAt(all, 1.3, 0), colourAt(all, 1.8, 0))
	}
}

func BenchmarkAdd(b *testing.B) {
	ground, shot := terrain.NewMap(lattice, floor(0)), shoot(0, plain(red))
	for b.Loop() {
		new(ortho.Mosaic).Add(ground, shot)
	}
}

package terrain

import (
	"iter"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

const tileShift = 5

// TileSize is the side of a tile, in cells.
const TileSize = 1 << tileShift

// Cell is all that is known of one piece of ground.
type Cell struct {
	Height float32 // NaN until it has been seen
	// The hazards that a robot centred here would meet. NaN until assessed.
	Slope, Roughness, Step float32
	// Certainty is the share of the ground under that robot that has a height.
	Certainty float32
	// Danger is from 0 to 1, +Inf if untraversable, and NaN until assessed.
	Danger float32
	// Assumed marks a height that no sensor has seen: it continues the ground
	// around the start, where the robot stood too close to look.
	Assumed bool
	// Hazard tells why the cell is untraversable, if it is.
	Hazard Hazard
	// Obstacle marks the cell as part of an obstacle, and not merely of its margin. Walled marks a cell that is
	// untraversable only because a wall is too near. Both serve the robot as it drives, and are not stored.
	Obstacle, Walled bool
}

// Seen reports whether the cell has a height.
func (c Cell) Seen() bool { return !isNaN(c.Height) }

// Assessed reports whether the cell has a danger.
func (c Cell) Assessed() bool { return !isNaN(c.Danger) }

// Driven reports whether the cell is assessed only because the robot has just driven over it.
func (c Cell) Driven() bool { return c.Danger <= 1 && isNaN(c.Slope) }

// Untraversable reports whether a hazard passes the robot's limit.
func (c Cell) Untraversable() bool { return c.Danger > 1 }

func (c *Cell) forgetHeight() { c.Height, c.Assumed = nan(), false }

func unknownCell() Cell {
	return Cell{Height: nan(), Slope: nan(), Roughness: nan(), Step: nan(), Danger: nan()}
}

// Tile is a square of cells, south row first.
type Tile [TileSize * TileSize]Cell

// TileBox returns the cells that belong to the tile with the given key.
func TileBox(key geom.Index) geom.Box {
	corner := geom.Index{X: key.X << tileShift, Y: key.Y << tileShift}
	return geom.Box{Min: corner, Max: corner.Add(geom.Index{X: TileSize, Y: TileSize})}
}

// locate returns the key of the tile that holds a cell, and its place there.
func locate(i geom.Index) (key geom.Index, offset int) {
	const mask = TileSize - 1
	return geom.Index{X: i.X >> tileShift, Y: i.Y >> tileShift}, (i.Y&mask)<<tileShift | i.X&mask
}

// Map is an immutable snapshot of the elevation map, so any goroutine may read it. Successive maps share their
// unchanged tiles.
type Map struct {
	lattice    geom.Lattice
	tiles      tiling[Tile]
	bounds     geom.Box
	generation int
}

// NewMap returns a map of the given tiles, which must not change afterwards.
func NewMap(lattice geom.Lattice, tiles map[geom.Index]*Tile) *Map {
	m := &Map{lattice: lattice}
	for key, tile := range tiles {
		m.tiles.put(key, tile)
		m.bounds = m.bounds.Union(TileBox(key))
	}
	return m
}

// Supersede is NewMap for the next map generation: a map that replaces m instead of extending it, such as that
// of another floor.
func (m *Map) Supersede(tiles map[geom.Index]*Tile) *Map {
	next := NewMap(m.lattice, tiles)
	next.generation = m.generation + 1
	return next
}

// Edition returns the map generation, which each Supersede increases by one.
func (m *Map) Edition() int { return m.generation }

// Lattice returns where the cells lie in the world.
func (m *Map) Lattice() geom.Lattice { return m.lattice }

// Bounds returns a box outside which nothing is known.
func (m *Map) Bounds() geom.Box { return m.bounds }

// At returns one cell.
func (m *Map) At(i geom.Index) Cell {
	key, offset := locate(i)
	if tile := m.tiles.get(key); tile != nil {
		return tile[offset]
	}
	return unknownCell()
}

// Danger returns one cell's danger.
func (m *Map) Danger(i geom.Index) float32 { return m.At(i).Danger }

// ChangedSince yields, in no fixed order, the tiles that differ from those of
// an earlier map, with their keys. If that is nil, it yields them all.
func (m *Map) ChangedSince(earlier *Map) iter.Seq2[geom.Index, *Tile] {
	if earlier == nil {
		return m.tiles.all()
	}
	return m.tiles.since(&earlier.tiles)
}

// Raster returns one value of each cell, over the smallest box that holds all
// that is known. A map with nothing on it gives one cell without data.
func (m *Map) Raster(value func(Cell) float32) geom.Raster {
	var box geom.Box
	for key, tile := range m.tiles.all() {
		for i := range TileBox(key).Cells() {
			if _, offset := locate(i); tile[offset].Seen() || tile[offset].Assessed() {
				box = box.Union(geom.BoxAt(i))
			}
		}
	}
	if box.Empty() {
		box = geom.BoxAt(geom.Index{})
	}
	r := geom.Raster{Lattice: m.lattice}
	r.Origin = r.Origin.Add(geom.Vec2{X: float64(box.Min.X), Y: float64(box.Min.Y)}.Scale(r.Cell))
	r.Width, r.Height = box.Size()
	r.Values = make([]float32, 0, r.Width*r.Height)
	for i := range box.Cells() {
		r.Values = append(r.Values, value(m.At(i)))
	}
	return r
}

func nan() float32 { return float32(math.NaN()) }

func isNaN(v float32) bool { return math.IsNaN(float64(v)) }

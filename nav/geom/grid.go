package geom

import (
	"iter"
	"math"
)

// Index names a cell of a grid. X grows with the world's x, and Y with its y.
type Index struct{ X, Y int }

// Add returns the cell at an offset from i.
func (i Index) Add(offset Index) Index { return Index{i.X + offset.X, i.Y + offset.Y} }

// Box is the block of cells from Min up to, but not including, Max.
type Box struct{ Min, Max Index }

// BoxAt returns the box that holds just one cell.
func BoxAt(i Index) Box { return Box{i, i.Add(Index{1, 1})} }

// Size returns the number of columns and rows.
func (b Box) Size() (width, height int) { return b.Max.X - b.Min.X, b.Max.Y - b.Min.Y }

// Empty reports whether b holds no cell.
func (b Box) Empty() bool { return b.Min.X >= b.Max.X || b.Min.Y >= b.Max.Y }

// Contains reports whether b holds i.
func (b Box) Contains(i Index) bool {
	return b.Min.X <= i.X && i.X < b.Max.X && b.Min.Y <= i.Y && i.Y < b.Max.Y
}

// Grow returns b with a border of n cells on every side.
func (b Box) Grow(n int) Box { return Box{b.Min.Add(Index{-n, -n}), b.Max.Add(Index{n, n})} }

// Union returns the smallest box that holds both b and c.
func (b Box) Union(c Box) Box {
	switch {
	case b.Empty():
		return c
	case c.Empty():
		return b
	}
	return Box{
		Index{min(b.Min.X, c.Min.X), min(b.Min.Y, c.Min.Y)},
		Index{max(b.Max.X, c.Max.X), max(b.Max.Y, c.Max.Y)},
	}
}

// Intersect returns the cells that b and c share.
func (b Box) Intersect(c Box) Box {
	return Box{
		Index{max(b.Min.X, c.Min.X), max(b.Min.Y, c.Min.Y)},
		Index{min(b.Max.X, c.Max.X), min(b.Max.Y, c.Max.Y)},
	}
}

// Cells yields every cell of b, row by row from the south.
func (b Box) Cells() iter.Seq[Index] {
	return func(yield func(Index) bool) {
		for y := b.Min.Y; y < b.Max.Y; y++ {
			for x := b.Min.X; x < b.Max.X; x++ {
				if !yield(Index{x, y}) {
					return
				}
			}
		}
	}
}

// Lattice lays square cells over the ground plane.
type Lattice struct {
	Origin Vec2    // the south-west corner of cell (0, 0)
	Cell   float64 // the side of a cell
}

// IndexOf returns the cell that holds p.
func (l Lattice) IndexOf(p Vec2) Index {
	p = p.Sub(l.Origin)
	return Index{int(math.Floor(p.X / l.Cell)), int(math.Floor(p.Y / l.Cell))}
}

// Centre returns the middle of a cell.
func (l Lattice) Centre(i Index) Vec2 {
	return l.Origin.Add(Vec2{float64(i.X) + 0.5, float64(i.Y) + 0.5}.Scale(l.Cell))
}

// Raster is a dense grid of values over the ground plane.
type Raster struct {
	Lattice
	Width, Height int
	Values        []float32 // south row first; NaN where there is no data
}

// Bounds returns the cells that r covers.
func (r Raster) Bounds() Box { return Box{Max: Index{r.Width, r.Height}} }

// At returns a cell's value, or NaN outside the raster.
func (r Raster) At(i Index) float32 {
	if !r.Bounds().Contains(i) {
		return float32(math.NaN())
	}
	return r.Values[i.Y*r.Width+i.X]
}

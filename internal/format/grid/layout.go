package grid

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Layout is a grid in a file's own coordinates, which may be feet or degrees. Its cells need not be square. As in a
// geom.Raster, its rows count from the south.
type Layout struct {
	Corner        geom.Vec2 // the south-west one
	Step          geom.Vec2 // the sides of a cell
	Width, Height int
}

func layoutOf(r geom.Raster) Layout {
	return Layout{r.Origin, geom.Vec2{X: r.Cell, Y: r.Cell}, r.Width, r.Height}
}

// Bounds returns the grid's cells.
func (l Layout) Bounds() geom.Box { return geom.Box{Max: geom.Index{X: l.Width, Y: l.Height}} }

// Point returns the place that is so many columns and rows from the corner.
func (l Layout) Point(columns, rows float64) geom.Vec2 {
	return l.Corner.Add(geom.Vec2{X: columns * l.Step.X, Y: rows * l.Step.Y})
}

// FarCorner returns the north-east corner.
func (l Layout) FarCorner() geom.Vec2 { return l.Point(float64(l.Width), float64(l.Height)) }

// Middle returns the middle of the grid.
func (l Layout) Middle() geom.Vec2 { return l.Point(float64(l.Width)/2, float64(l.Height)/2) }

// Contains reports whether a place is on the grid, or on its edge.
func (l Layout) Contains(p geom.Vec2) bool {
	far := l.FarCorner().Add(l.Step.Scale(1e-6))
	return p.X >= l.Corner.X && p.X <= far.X && p.Y >= l.Corner.Y && p.Y <= far.Y
}

// Nearest returns the cell of the grid that is nearest to a place.
func (l Layout) Nearest(p geom.Vec2) geom.Index {
	along := func(cells float64, count int) int { return int(min(max(cells, 0), float64(count-1))) }
	p = p.Sub(l.Corner)
	return geom.Index{X: along(p.X/l.Step.X, l.Width), Y: along(p.Y/l.Step.Y, l.Height)}
}

func (l Layout) crop(box geom.Box) Layout {
	l.Corner = l.Point(float64(box.Min.X), float64(box.Min.Y))
	l.Width, l.Height = box.Size()
	return l
}

// square reports whether the sides of a cell differ only by rounding.
func (l Layout) square() bool { return math.Abs(l.Step.X-l.Step.Y) <= 1e-6*l.Step.X }

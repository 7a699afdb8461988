package mapplan

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// mapFile is a map from a file, or a part of one, ready to plan on.
type mapFile struct {
	*terrain.Map
	bounds geom.Box
	// window is nil for a Moving AI map, whose coordinates are the column, and the row from the top.
	window *grid.Window
}

// Bounds returns the extent of the file's grid. The terrain map's own bounds are rounded out to whole tiles.
func (m *mapFile) Bounds() geom.Box { return m.bounds }

func openMovingAI(file string) (*mapFile, error) {
	dangers, err := grid.ReadMovingAI(file)
	if err != nil {
		return nil, err
	}
	return &mapFile{Map: levelMap(dangers), bounds: dangers.Bounds()}, nil
}

func assess(w *grid.Window, robot body.Body) (*mapFile, error) {
	m, err := terrain.Assess(w.Heights, terrain.DefaultConfig(robot, w.Heights.Cell))
	return &mapFile{m, w.Heights.Bounds(), w}, err
}

// levelMap returns flat ground with the given dangers.
func levelMap(dangers geom.Raster) *terrain.Map {
	tiles := map[geom.Index]*terrain.Tile{}
	keys := geom.Box{Max: geom.Index{X: (dangers.Width-1)/terrain.TileSize + 1, Y: (dangers.Height-1)/terrain.TileSize + 1}}
	for key := range keys.Cells() {
		tile, n := new(terrain.Tile), 0
		for i := range terrain.TileBox(key).Cells() {
			if tile[n].Danger = dangers.At(i); !tile[n].Assessed() {
				tile[n].Height = float32(math.NaN())
			}
			n++
		}
		tiles[key] = tile
	}
	return terrain.NewMap(dangers.Lattice, tiles)
}

// planConfig treats the map's edge as a wall. It raises the search limit to cover the whole map and a border of
// tiles, so that the planner neither gives up nor restricts its search to a corridor.
func (m *mapFile) planConfig() plan.Config {
	columns, rows := m.bounds.Grow(3 * terrain.TileSize).Size()
	return plan.Config{Closed: true, Limit: max(plan.DefaultConfig().Limit, min(columns*rows, 1<<25))}
}

func (m *mapFile) unit() string {
	if m.window == nil {
		return "cells"
	}
	return "m"
}

// locate returns the cell at a user's coordinates, which must be on the map.
func (m *mapFile) locate(p geom.Vec2) geom.Index {
	if m.window == nil {
		cell := m.Lattice().IndexOf(p)
		return geom.Index{X: cell.X, Y: m.bounds.Max.Y - 1 - cell.Y}
	}
	return m.cellAt(m.window.ToMetres(p))
}

// cellAt returns the cell nearest to a point in metres. The edges belong to the outermost cells.
func (m *mapFile) cellAt(p geom.Vec2) geom.Index {
	cell, last := m.Lattice().IndexOf(p), m.bounds.Max.Add(geom.Index{X: -1, Y: -1})
	return geom.Index{X: min(max(cell.X, 0), last.X), Y: min(max(cell.Y, 0), last.Y)}
}

// coordinates returns the middle of a cell, as a user would give it.
func (m *mapFile) coordinates(cell geom.Index) geom.Vec2 {
	if m.window == nil {
		return geom.Vec2{X: float64(cell.X), Y: float64(m.bounds.Max.Y - 1 - cell.Y)}
	}
	return m.inOwnUnits(m.Lattice().Centre(cell))
}

// inOwnUnits returns a point of a height map, as a user would give it.
func (m *mapFile) inOwnUnits(p geom.Vec2) geom.Vec2 {
	return rounded(m.window.FromMetres(p), m.window.System)
}

// length returns that of a path. On a map in degrees, the scale changes along the way.
func (m *mapFile) length(path plan.Path) (length float64) {
	if m.window == nil || m.window.InMetres() {
		return path.Length * m.Lattice().Cell
	}
	for i := 1; i < len(path.Cells); i++ {
		length += m.window.Distance(m.coordinates(path.Cells[i-1]), m.coordinates(path.Cells[i]))
	}
	return length
}

// rounded drops the digits that are only rounding, as in 0.30000000000000004.
func rounded(p geom.Vec2, s crs.System) geom.Vec2 {
	steps := 1e6
	if s.Geographic {
		steps = 1e10
	}
	return geom.Vec2{X: math.Round(p.X*steps) / steps, Y: math.Round(p.Y*steps) / steps}
}

// offMap returns the error for a place that is not between two corners. flag names its source.
func offMap(flag string, p, low, high geom.Vec2) error {
	return fmt.Errorf("%s %s is off the map, where x runs from %s to %s and y from %s to %s", flag, Format(p),
		plainNumber(low.X), plainNumber(high.X), plainNumber(low.Y), plainNumber(high.Y))
}

// CheckOnMap says why a user's coordinates are not on a height map. flag names their source.
func CheckOnMap(h *grid.HeightMap, flag string, p geom.Vec2) error {
	if h.Contains(p) {
		return nil
	}
	err := offMap(flag, p, rounded(h.Corner, h.System), rounded(h.FarCorner(), h.System))
	switch swapped := h.Contains(geom.Vec2{X: p.Y, Y: p.X}); {
	case swapped && h.System.Geographic:
		return fmt.Errorf("%w: give the longitude first, and then the latitude", err)
	case h.System.Geographic:
		return fmt.Errorf("%w, in degrees of longitude and latitude", err)
	case h.System.Projection == nil:
		return err
	}
	for _, meant := range []geodesy.Position{{Lat: p.X, Lon: p.Y}, {Lat: p.Y, Lon: p.X}} {
		if at := h.System.Projection.Project(meant); meant.Validate() == nil && h.Contains(at) {
			return fmt.Errorf("%w: the map is not in degrees, and has that place at %.2f,%.2f", err, at.X, at.Y)
		}
	}
	return err
}

func (m *mapFile) overlay(start, goal geom.Index, path plan.Path) paint.Overlay {
	lattice := m.Lattice()
	o := paint.Overlay{Start: new(lattice.Centre(start)), Goal: new(lattice.Centre(goal))}
	for _, cell := range path.Cells {
		o.Route = append(o.Route, lattice.Centre(cell))
	}
	return o
}

package grid

import (
	"cmp"
	"errors"
	"math"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

// nearlySquare is by what share the sides of a cell may differ on the ground before the map is resampled. Up to
// that, the heights are kept as they are, and a slope is out by half as much.
const nearlySquare = 0.01

// Window is a part of a height map, ready to assess.
type Window struct {
	// Heights are in metres, on square cells. If the file's x and y are metres, they keep their values. Otherwise the
	// window's south-west corner is at the origin.
	Heights geom.Raster
	// Own is the window in the file's own cells, and Values are their heights in metres, south row first.
	Own    Layout
	Values []float32
	System crs.System
}

// Around returns the cells to read for work at some cells: the whole of a map of ordinary size, and otherwise those
// cells with a margin.
func (h *HeightMap) Around(cells geom.Box, margin int) geom.Box {
	if h.Width*h.Height <= WindowSide*WindowSide {
		return h.Bounds()
	}
	return cells.Grow(margin).Intersect(h.Bounds())
}

// Fits reports whether a box is small enough to be read.
func (h *HeightMap) Fits(box geom.Box) bool { return h.checkWindow(h.crop(box)) == nil }

func (h *HeightMap) checkWindow(own Layout) error {
	side := groundScale(h.System, own.Middle())
	if !(min(side.X, side.Y) > 1e-9) {
		return errors.New("its coordinates are not on the Earth")
	}
	_, columns, rows := squareCells(own, h.System)
	return checkSize(columns, rows)
}

// Read reads a box of the map's cells.
func (h *HeightMap) Read(box geom.Box) (*Window, error) {
	w := &Window{Own: h.crop(box), System: h.System}
	err := h.checkWindow(w.Own)
	if err == nil {
		w.Values, err = h.read(box)
	}
	if err != nil {
		return nil, lines.FileError(h.path, err)
	}
	if unit := h.System.HeightUnit; unit != 0 {
		for i, v := range w.Values {
			w.Values[i] = float32(unit * float64(v))
		}
	}
	cell, columns, rows := squareCells(w.Own, h.System)
	w.Heights = geom.Raster{Lattice: geom.Lattice{Cell: cell}, Width: int(columns), Height: int(rows), Values: w.Values}
	if w.InMetres() {
		w.Heights.Origin = w.Own.Corner
	}
	if w.Heights.Bounds() != w.Own.Bounds() {
		w.resample()
	}
	return w, nil
}

// ReadAround reads the ground around a place, which is the whole of a map of ordinary size.
func (h *HeightMap) ReadAround(p geom.Vec2) (*Window, error) {
	at := geom.BoxAt(h.Nearest(p))
	box := h.Around(at, WindowSide/2)
	for margin := WindowSide / 4; !h.Fits(box) && margin > 0; margin /= 2 { // oblong cells multiply
		box = at.Grow(margin).Intersect(h.Bounds())
	}
	return h.Read(box)
}

// ReadMost reads the whole map if it fits, and otherwise its middle.
func (h *HeightMap) ReadMost() (*Window, error) {
	if h.Fits(h.Bounds()) {
		return h.Read(h.Bounds())
	}
	return h.ReadAround(h.Middle())
}

// groundScale returns the metres in one unit of x, and in one of y, at a place. Web Mercator's metres are true only at
// the equator. Those of other projections are taken at their word.
func groundScale(s crs.System, at geom.Vec2) geom.Vec2 {
	switch {
	case s.Geographic:
		return geodesy.Scale(geodesy.Degrees{}, at)
	case s.Projection == geodesy.WebMercator{}:
		return geodesy.Scale(s.Projection, at)
	}
	unit := cmp.Or(s.Unit, 1)
	return geom.Vec2{X: unit, Y: unit}
}

// squareCells returns the side in metres, and the numbers, of the square cells that cover a layout without losing detail.
func squareCells(own Layout, s crs.System) (cell, columns, rows float64) {
	scale := groundScale(s, own.Middle())
	across, up := own.Step.X*scale.X, own.Step.Y*scale.Y
	columns, rows = float64(own.Width), float64(own.Height)
	if cell = min(across, up); max(across, up) <= cell*(1+nearlySquare) {
		return (across + up) / 2, columns, rows
	}
	return cell, math.Round(columns * across / cell), math.Round(rows * up / cell)
}

// resample fills Heights by linear interpolation, which only one of the two axes needs. Taking the nearest cell would
// turn a slope into steps.
func (w *Window) resample() {
	own := geom.Raster{Width: w.Own.Width, Height: w.Own.Height, Values: w.Values}
	w.Heights.Values = make([]float32, 0, w.Heights.Width*w.Heights.Height)
	for i := range w.Heights.Bounds().Cells() {
		x := (float64(i.X) + 0.5) * float64(own.Width) / float64(w.Heights.Width)
		y := (float64(i.Y) + 0.5) * float64(own.Height) / float64(w.Heights.Height)
		nearest := geom.Index{X: int(x), Y: int(y)}
		axis, offset := geom.Index{X: 1}, x-float64(nearest.X)-0.5
		if own.Width == w.Heights.Width {
			axis, offset = geom.Index{Y: 1}, y-float64(nearest.Y)-0.5
		}
		if offset < 0 {
			axis, offset = geom.Index{X: -axis.X, Y: -axis.Y}, -offset
		}
		height := float64(own.At(nearest))
		if next := float64(own.At(nearest.Add(axis))); !math.IsNaN(next) {
			height += offset * (next - height)
		}
		w.Heights.Values = append(w.Heights.Values, float32(height))
	}
}

// InMetres reports whether the file's x and y are metres on the ground.
func (w *Window) InMetres() bool {
	return groundScale(w.System, w.Own.Middle()) == geom.Vec2{X: 1, Y: 1}
}

// ToMetres returns the place on Heights of a place in the file's coordinates.
func (w *Window) ToMetres(own geom.Vec2) geom.Vec2 { return convert(own, w.Own, layoutOf(w.Heights)) }

// FromMetres is the inverse of ToMetres.
func (w *Window) FromMetres(p geom.Vec2) geom.Vec2 { return convert(p, layoutOf(w.Heights), w.Own) }

// convert takes a place from one layout to another of the same ground.
func convert(p geom.Vec2, from, to Layout) geom.Vec2 {
	if from == to {
		return p
	}
	p = p.Sub(from.Corner)
	return to.Point(p.X/from.Step.X*float64(to.Width)/float64(from.Width), p.Y/from.Step.Y*float64(to.Height)/float64(from.Height))
}

// Distance returns the metres between two places that are near each other, given in the file's coordinates.
func (w *Window) Distance(a, b geom.Vec2) float64 {
	scale := groundScale(w.System, a.Add(b).Scale(0.5))
	return math.Hypot((a.X-b.X)*scale.X, (a.Y-b.Y)*scale.Y)
}

// Distortion returns by what share the scale at the window's north or south edge differs from that of Heights.
func (w *Window) Distortion() float64 {
	across := func(at geom.Vec2) float64 {
		return groundScale(w.System, at).X / groundScale(w.System, w.Own.Middle()).X
	}
	return max(math.Abs(across(w.Own.Corner)-1), math.Abs(across(w.Own.FarCorner())-1))
}

// Pose returns where a frame that is fixed to the Earth lies on Heights: its origin, and the direction of its x axis.
// Since a projection stretches the ground a little, the two agree exactly only at one point of the frame. The window's
// system must have a projection.
func (w *Window) Pose(frame geodesy.Frame, exactAt geom.Vec3) (origin geom.Vec2, heading float64) {
	onMap := func(point geom.Vec3) geom.Vec2 { return w.ToMetres(w.System.Projection.Project(frame.Position(point))) }
	at := onMap(exactAt)
	x := onMap(exactAt.Add(geom.Vec3{X: 1})).Sub(at)
	heading = x.Angle()
	return at.Sub(geom.Heading(heading + exactAt.XY().Angle()).Scale(exactAt.XY().Norm())), heading
}

// Anchor returns the place on the Earth of a frame that has the axes of Heights, and its origin on the ground at one of
// their points. It returns the zero value if the window's system has no projection.
func (w *Window) Anchor(at geom.Vec2) (a geodesy.Anchor) {
	if w.System.Projection == nil {
		return a
	}
	a.Origin = w.System.Projection.Unproject(w.FromMetres(at))
	if height := float64(w.Heights.At(w.Heights.IndexOf(at))); !math.IsNaN(height) {
		a.Origin.Alt = height
	}
	ahead := w.System.Projection.Unproject(w.FromMetres(at.Add(geom.Vec2{X: 1})))
	a.Heading = math.Pi/2 - geodesy.ENU(a.Origin).Ground(ahead).Angle()
	return a
}

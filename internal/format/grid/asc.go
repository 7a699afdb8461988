package grid

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// defaultNoData marks a missing value when a header does not say what does.
const defaultNoData = -9999

// ascKeys are those of ESRI's header, with GDAL's dx and dy.
var ascKeys = []string{
	"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value",
}

type ascHeader map[string]float64

// readASC returns a grid's layout and its values, south row first.
func readASC(in io.Reader) (Layout, []float32, error) {
	w := newTokeniser(in)
	header, err := readASCHeader(w)
	if err != nil {
		return Layout{}, nil, err
	}
	layout, err := header.layout()
	if err != nil {
		return Layout{}, nil, err
	}
	r, err := newRaster(geom.Lattice{}, header["ncols"], header["nrows"])
	if err != nil {
		return Layout{}, nil, err
	}
	layout.Width, layout.Height = r.Width, r.Height
	noData, ok := header["nodata_value"]
	if !ok {
		noData = defaultNoData
	}
	return layout, r.Values, readASCValues(w, r, float32(noData))
}

func readASCHeader(w *tokeniser) (ascHeader, error) {
	if !slices.Contains(ascKeys, w.key()) {
		return nil, w.failure("this is not a GeoTIFF, a PNG or an ESRI ASCII grid, which starts with ncols")
	}
	header := ascHeader{}
	for !w.done() {
		key := w.key()
		if _, numeric := w.number(); numeric || key[0] < 'a' {
			break
		}
		if !slices.Contains(ascKeys, key) {
			return nil, w.failure("line %d: unknown key %.30q; the header has ncols, nrows, xllcorner, yllcorner, cellsize and NODATA_value",
				w.line, w.word)
		}
		if _, twice := header[key]; twice {
			return nil, w.failure("line %d: %s is given twice", w.line, key)
		}
		value, err := w.entry()
		if err != nil {
			return nil, err
		}
		header[key] = value
	}
	_, errColumns := header.oneOf("ncols")
	_, errRows := header.oneOf("nrows")
	return header, cmp.Or(errColumns, errRows)
}

// oneOf returns the value of the first key that the header has.
func (h ascHeader) oneOf(keys ...string) (float64, error) {
	for _, key := range keys {
		if value, ok := h[key]; ok {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return 0, fmt.Errorf("%s cannot be %g", key, value)
			}
			return value, nil
		}
	}
	return 0, fmt.Errorf("the header lacks %s", keys[0])
}

// layout returns the grid's corner and step.
func (h ascHeader) layout() (Layout, error) {
	dx, errDX := h.oneOf("cellsize", "dx")
	dy, errDY := h.oneOf("cellsize", "dy")
	x, errX := h.oneOf("xllcorner", "xllcenter")
	y, errY := h.oneOf("yllcorner", "yllcenter")
	switch err := cmp.Or(errDX, errDY, errX, errY); {
	case err != nil:
		return Layout{}, err
	case min(dx, dy) <= 0:
		return Layout{}, fmt.Errorf("the cell size must be above zero, not %g", min(dx, dy))
	}
	if _, corner := h["xllcorner"]; !corner {
		x -= dx / 2
	}
	if _, corner := h["yllcorner"]; !corner {
		y -= dy / 2
	}
	return Layout{Corner: geom.Vec2{X: x, Y: y}, Step: geom.Vec2{X: dx, Y: dy}}, nil
}

// readASCValues fills r. The format lets a row wrap over any number of lines.
func readASCValues(w *tokeniser, r geom.Raster, noData float32) error {
	// If ncols and nrows are swapped, the number of values is still right, and only the line breaks reveal the
	// mistake. It is not reported if the lines could be whole rows that are wrapped.
	swapped, line := r.Width%r.Height != 0 && r.Width > 1, 0
	for n := range r.Values {
		value, ok := w.number()
		switch {
		case w.done():
			return w.failure("the file ends after %d of its %d × %d values", n, r.Width, r.Height)
		case !ok:
			return w.failure("line %d: %.30q is not a number; values are separated by spaces", w.line, w.word)
		case float32(value) == noData || math.Abs(value) > 1e30: // the end of float32's range, however rounded
			value = math.NaN()
		}
		rowFromNorth(r, n/r.Width)[n%r.Width] = float32(value)
		swapped = swapped && (w.line != line) == (n%r.Height == 0)
		line = w.line
		w.next()
	}
	switch {
	case !w.done():
		return w.failure("line %d: there are more than the header's %d × %d values", w.line, r.Width, r.Height)
	case swapped:
		return w.failure("there are %d lines of %d values: ncols and nrows are swapped", r.Width, r.Height)
	}
	return w.err
}

// Package grid reads and writes maps made of square cells: ESRI ASCII grids,
// GeoTIFF and PNG height maps, and the Moving AI path-finding benchmarks.
//
// The files put the north row first, and a geom.Raster the south row.
package grid

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/nav/geom"
)

// MaxCells is the size of the largest map, or window of a GeoTIFF, that is read.
const MaxCells = 4096 * 4096

// Options give a PNG or a plain TIFF the scale that it does not carry. An ESRI grid
// and a GeoTIFF have their own, and ignore them.
type Options struct {
	Cell      float64 // the side of a pixel
	Low, High float64 // the heights of black and of white
}

// ErrNoScale is the error for a PNG height map that is read without Options.
var ErrNoScale = errors.New("a PNG height map needs a cell size and the heights of black and white")

// ReadHeights reads a height map in metres. Of a GeoTIFF that is too large, it reads the middle.
func ReadHeights(path string, o Options) (geom.Raster, error) {
	h, err := Open(path, o)
	if err != nil {
		return geom.Raster{}, err
	}
	defer h.Close()
	w, err := h.ReadMost()
	if err != nil {
		return geom.Raster{}, err
	}
	return w.Heights, nil
}

// readFile runs a reader on a file, and names that file in any error.
func readFile(path string, read func(*bufio.Reader) (geom.Raster, error)) (geom.Raster, error) {
	var raster geom.Raster
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		raster, err = read(bufio.NewReader(f))
	}
	if err != nil {
		return geom.Raster{}, lines.FileError(path, err)
	}
	return raster, nil
}

// newRaster allocates a raster of the size that a header claims, if it is sane.
func newRaster(lattice geom.Lattice, width, height float64) (geom.Raster, error) {
	if err := checkSize(width, height); err != nil {
		return geom.Raster{}, err
	}
	w, h := int(width), int(height)
	return geom.Raster{Lattice: lattice, Width: w, Height: h, Values: make([]float32, w*h)}, nil
}

func checkSize(width, height float64) error {
	if !(width >= 1 && height >= 1) || width != math.Trunc(width) || height != math.Trunc(height) {
		return fmt.Errorf("a map cannot have %g columns and %g rows", width, height)
	}
	if width*height > MaxCells {
		return fmt.Errorf("%.0f × %.0f cells are more than the limit of %d: crop the map or use larger cells", width, height, MaxCells)
	}
	return nil
}

// rowFromNorth returns the values of one row, numbered as in a file.
func rowFromNorth(r geom.Raster, row int) []float32 {
	return r.Values[(r.Height-1-row)*r.Width:][:r.Width]
}

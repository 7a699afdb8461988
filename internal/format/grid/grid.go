// Package grid reads and writes maps made of square cells: ESRI ASCII grids,
// PNG height maps, and the Moving AI path-finding benchmarks.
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

// maxCells is the size of the largest map that is read.
const maxCells = 4096 * 4096

// Options give a PNG height map the scale that it does not carry. An ESRI grid
// has its own, and ignores them.
type Options struct {
	Cell      float64 // the side of a pixel
	Low, High float64 // the heights of black and of white
}

// ErrNoScale is the error for a PNG height map that is read without Options.
var ErrNoScale = errors.New("a PNG height map needs a cell size and the heights of black and white")

// ReadHeights reads an ESRI ASCII grid or a PNG, recognised by its content.
func ReadHeights(path string, o Options) (geom.Raster, error) {
	return readFile(path, func(r *bufio.Reader) (geom.Raster, error) {
		if head, _ := r.Peek(len(pngSignature)); string(head) == pngSignature {
			return readPNG(r, o)
		}
		return readASC(r)
	})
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
	if !(width >= 1 && height >= 1) || width != math.Trunc(width) || height != math.Trunc(height) {
		return geom.Raster{}, fmt.Errorf("a map cannot have %g columns and %g rows", width, height)
	}
	if width*height > maxCells {
		return geom.Raster{}, fmt.Errorf("%.0f × %.0f cells are more than the limit of %d: crop the map or use larger cells",
			width, height, maxCells)
	}
	w, h := int(width), int(height)
	return geom.Raster{Lattice: lattice, Width: w, Height: h, Values: make([]float32, w*h)}, nil
}

// rowFromNorth returns the values of one row, numbered as in a file.
func rowFromNorth(r geom.Raster, row int) []float32 {
	return r.Values[(r.Height-1-row)*r.Width:][:r.Width]
}

package grid

import (
	"bufio"
	"fmt"
	"image"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/nav/geom"
)

// WriteASC writes an ESRI ASCII grid, with the digits that read back exactly.
func WriteASC(w io.Writer, r geom.Raster) error { return layoutOf(r).WriteASC(w, r.Values) }

// WriteASC writes the values of the layout's cells, which come south row first. Oblong cells get GDAL's dx and dy in
// place of a cell size.
func (l Layout) WriteASC(w io.Writer, values []float32) error {
	return l.streamASC(w, l.Bounds(), func(yield func(geom.Index, float32) bool) {
		for y := l.Height - 1; y >= 0; y-- {
			for x, value := range values[y*l.Width:][:l.Width] {
				if !yield(geom.Index{X: x, Y: y}, value) {
					return
				}
			}
		}
	})
}

// WriteTIFF is WriteASC for a GeoTIFF of one band, which has a name.
func (l Layout) WriteTIFF(w io.Writer, keys geotiff.Keys, band string, values []float32) error {
	return geotiff.Write(w, geotiff.Map{
		Size: image.Pt(l.Width, l.Height), Keys: keys, Bands: []string{band},
		Placement: geotiff.Placement{Corner: l.Point(0, float64(l.Height)), Step: geom.Vec2{X: l.Step.X, Y: -l.Step.Y}},
		Fill: func(window image.Rectangle, set func(image.Point, int, float32)) error {
			for y := window.Min.Y; y < window.Max.Y; y++ {
				for x := window.Min.X; x < window.Max.X; x++ {
					set(image.Pt(x, y), 0, values[(l.Height-1-y)*l.Width+x])
				}
			}
			return nil
		},
	})
}

// StreamASC is WriteASC for a box of a lattice, in constant memory. The cells come
// in the file's order, west to east and north to south. Those left out have no data.
func StreamASC(w io.Writer, lattice geom.Lattice, box geom.Box, cells iter.Seq2[geom.Index, float32]) error {
	return layoutOf(geom.Raster{Lattice: lattice}).streamASC(w, box, cells)
}

func (l Layout) streamASC(w io.Writer, box geom.Box, cells iter.Seq2[geom.Index, float32]) error {
	exact := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	size := "cellsize " + exact(l.Step.X)
	if !l.square() {
		size = "dx " + exact(l.Step.X) + "\ndy " + exact(l.Step.Y)
	}
	corner := l.crop(box).Corner
	columns, rows := box.Size()
	out := ascWriter{Writer: bufio.NewWriterSize(w, 64<<10), columns: columns}
	fmt.Fprintf(out, "ncols %d\nnrows %d\nxllcorner %s\nyllcorner %s\n%s\nNODATA_value %d\n",
		columns, rows, exact(corner.X), exact(corner.Y), size, defaultNoData)
	for i, value := range cells {
		if v := float64(value); !math.IsNaN(v) && !math.IsInf(v, 0) {
			if err := out.skipTo((box.Max.Y-1-i.Y)*columns + i.X - box.Min.X); err != nil {
				return err
			}
			if err := out.put(strconv.AppendFloat(out.AvailableBuffer(), v, 'f', -1, 32), 1); err != nil {
				return err
			}
		}
	}
	if err := out.skipTo(columns * rows); err != nil {
		return err
	}
	return out.Flush()
}

type ascWriter struct {
	*bufio.Writer // which keeps its first error
	columns       int
	written       int // cells
}

const (
	gapCell  = "-9999 " // defaultNoData
	gapCells = 1024
)

var gap = []byte(strings.Repeat(gapCell, gapCells))

// skipTo writes the no-data value up to a cell.
func (w *ascWriter) skipTo(cell int) (err error) {
	for w.written < cell && err == nil {
		n := min(cell-w.written, w.columns-w.written%w.columns, gapCells)
		err = w.put(gap[:n*len(gapCell)-1], n)
	}
	return err
}

// put writes some cells of one row, and what follows the last of them.
func (w *ascWriter) put(text []byte, cells int) error {
	_, _ = w.Write(text)
	if w.written += cells; w.written%w.columns == 0 {
		return w.WriteByte('\n')
	}
	return w.WriteByte(' ')
}

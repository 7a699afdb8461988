package grid

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/nav/geom"
)

// WindowSide is how many cells of a large map are read, across and up, around one place.
const WindowSide = 2048

// HeightMap is an open file of heights.
type HeightMap struct {
	Layout
	System crs.System
	// Keys define the system if the file is a GeoTIFF that has them, and are otherwise nil.
	Keys *geotiff.Keys
	// Warnings tell of what had to be assumed. Each names the file.
	Warnings []string

	path string
	file *os.File
	// read returns the values of a box in the file's own unit, south row first.
	read func(geom.Box) ([]float32, error)
}

// Open opens an ESRI ASCII grid, a GeoTIFF or a PNG, recognised by its content. Of a GeoTIFF, it reads only the tags.
func Open(path string, o Options) (*HeightMap, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, lines.FileError(path, err)
	}
	h := &HeightMap{path: path, file: file}
	if err := h.open(o); err != nil {
		file.Close()
		return nil, lines.FileError(path, err)
	}
	return h, nil
}

// Close closes the file.
func (h *HeightMap) Close() error { return h.file.Close() }

func (h *HeightMap) open(o Options) (err error) {
	in := bufio.NewReader(h.file)
	var values []float32
	switch head, _ := in.Peek(len(pngSignature)); {
	case geotiff.Sniff(head):
		err = h.openTIFF(o)
	case string(head) == pngSignature:
		var r geom.Raster
		r, err = readPNG(in, o)
		h.Layout, values = layoutOf(r), r.Values
	default:
		if h.Layout, values, err = readASC(in); err == nil {
			h.findSystem()
		}
	}
	if err != nil {
		return err
	}
	if values != nil {
		h.read = func(box geom.Box) ([]float32, error) { return cropped(values, h.Width, box), nil }
	}
	h.squareUp()
	return h.checkUnits()
}

// squareUp makes the cells square if that moves no part of the map by a millimetre, as when their sides were rounded.
func (h *HeightMap) squareUp() {
	scale := groundScale(h.System, h.Middle())
	if math.Abs(h.Step.X-h.Step.Y)*float64(max(h.Width, h.Height))*max(scale.X, scale.Y) < 1e-3 {
		side := min(h.Step.X, h.Step.Y)
		h.Step = geom.Vec2{X: side, Y: side}
	}
}

func cropped(values []float32, width int, box geom.Box) []float32 {
	columns, rows := box.Size()
	part := make([]float32, 0, columns*rows)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		part = append(part, values[y*width+box.Min.X:][:columns]...)
	}
	return part
}

// findSystem looks for the coordinate system of a file that holds none.
func (h *HeightMap) findSystem() {
	text, path, err := h.sidecar(".prj")
	if err == nil {
		if h.System, err = crs.Parse(text); err == nil {
			return
		}
		err = lines.FileError(path, err)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		h.warn("its coordinate system is ignored: %v", err)
	}
	if h.looksGeographic() {
		h.System = crs.LongitudeLatitude()
		h.warn("it names no coordinate system, and its cells of %g look like degrees, so x and y are taken as longitude and latitude", h.Step.X)
	}
}

// sidecar returns the text of the file beside the map that has another extension.
func (h *HeightMap) sidecar(extension string) (text, path string, err error) {
	stem := strings.TrimSuffix(h.path, filepath.Ext(h.path))
	for _, path = range []string{stem + extension, stem + strings.ToUpper(extension)} {
		if text, err = lines.Text(path, 1); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return text, path, err
}

// looksGeographic reports whether the grid fits on the globe, away from 0,0, with cells that nobody would choose in
// metres: under a millimetre, or so many seconds of arc that make no round number.
func (h *HeightMap) looksGeographic() bool {
	whole := func(v float64) bool { return math.Abs(v-math.Round(v)) < 1e-3 }
	cell := h.Step.X
	return h.onGlobe() && h.Corner.Norm() > 1 && h.FarCorner().Norm() > 1 &&
		(cell < 0.001 || (cell < 0.01 && whole(cell*3600) && !whole(cell*1e4)))
}

func (h *HeightMap) onGlobe() bool {
	low, high := h.Point(0.5, 0.5), h.FarCorner().Sub(h.Step.Scale(0.5))
	return low.X >= -180.01 && high.X <= 360.01 && low.Y >= -90.01 && high.Y <= 90.01
}

func (h *HeightMap) checkUnits() error {
	s := h.System
	if s.Geographic && !h.onGlobe() {
		return fmt.Errorf("its coordinate system is in degrees, but its corner at %.8g,%.8g is no longitude and latitude", h.Corner.X, h.Corner.Y)
	}
	// Of the two guesses, metres make slopes the steeper, and so are the safer.
	if s.Unit != 0 && s.Unit != 1 && s.HeightUnit == 0 {
		h.warn("x and y are in units of %.4g m, but the heights have no unit, and are taken as metres; "+
			"if they are feet, gdal_translate -ot Float32 -scale 0 1 0 0.3048 converts them", s.Unit)
	}
	return nil
}

func (h *HeightMap) warn(format string, args ...any) {
	h.Warnings = append(h.Warnings, h.path+": "+fmt.Sprintf(format, args...))
}

// Placeable says why Cairn cannot tell where on the Earth the map lies, and what would let it.
func (h *HeightMap) Placeable() error { return Placeable(h.path, h.System) }

// Placeable says why a file in some coordinate system cannot be placed on the Earth, and what would let it be.
func Placeable(path string, s crs.System) error {
	switch {
	case s.Projection != nil:
		return nil
	case s.Name == "":
		return fmt.Errorf("%s names no coordinate system, so it has no place on the Earth", path)
	}
	warped := strings.TrimSuffix(path, filepath.Ext(path)) + "-wgs84.tif"
	return fmt.Errorf("%s is in %.80q, which Cairn cannot place on the Earth; this makes a copy that it can: "+
		"gdalwarp -t_srs EPSG:4326 -r bilinear -dstalpha %s %s", path, s.Name, shellWord(path), shellWord(warped))
}

var plainWord = regexp.MustCompile(`^[\w./-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

package grid

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/nav/geom"
)

// ErrNoCell is the error for a TIFF without geographic tags that is read without Options.
var ErrNoCell = errors.New("the TIFF has no geographic tags, so it needs a cell size")

// HeightBand is the name of the band of heights in the GeoTIFFs that Cairn writes.
const HeightBand = "height"

func (h *HeightMap) openTIFF(o Options) error {
	info, err := h.file.Stat()
	if err != nil {
		return err
	}
	f, err := geotiff.Open(h.file, info.Size())
	if err != nil {
		return err
	}
	if f.Coloured() {
		return errors.New("the TIFF is a colour picture, not a height map: an orthophoto is for serve --basemap")
	}
	if f.Bands > 1 && f.BandName != HeightBand {
		h.warn("the first of its %d bands is taken as the heights", f.Bands)
	}
	size, tagged := f.Sizes()[0], f.Placement != geotiff.Placement{}
	if !tagged {
		if f.Placement, err = h.placeUntagged(o, size.Y); err != nil {
			return err
		}
	} else if o != (Options{}) {
		h.warn("it has a scale of its own, so the one given is ignored")
	}
	h.Layout, h.System = Layout{f.Corner, f.Step, size.X, size.Y}, f.System
	northUp := f.Step.Y < 0
	if northUp {
		h.Corner.Y, h.Step.Y = f.Corner.Y+float64(size.Y)*f.Step.Y, -f.Step.Y
	}
	if h.System.Name != "" {
		h.Keys = &f.Keys
	} else if h.System.Unit == 0 {
		h.findSystem()
	}
	// Like a PNG, a plain TIFF of integers may hold grey levels.
	gain, offset := 1.0, 0.0
	if !tagged && f.White() > 0 && o.Low != o.High {
		gain, offset = (o.High-o.Low)/f.White(), o.Low
	}
	h.read = func(box geom.Box) ([]float32, error) {
		values, err := readTIFF(f, box, northUp)
		for i, v := range values {
			values[i] = float32(offset + gain*float64(v))
		}
		return values, err
	}
	return nil
}

func readTIFF(f *geotiff.File, box geom.Box, northUp bool) ([]float32, error) {
	if !northUp {
		return f.Values(image.Rect(box.Min.X, box.Min.Y, box.Max.X, box.Max.Y))
	}
	rows := f.Sizes()[0].Y
	values, err := f.Values(image.Rect(box.Min.X, rows-box.Max.Y, box.Max.X, rows-box.Min.Y))
	slices.Reverse(values)
	for row := range slices.Chunk(values, box.Max.X-box.Min.X) {
		slices.Reverse(row)
	}
	return values, err
}

// placeUntagged places a plain TIFF by its world file, or else with its south-west corner at the origin.
func (h *HeightMap) placeUntagged(o Options, rows int) (geotiff.Placement, error) {
	text, path, err := h.sidecar(".tfw")
	switch {
	case err == nil:
		p, err := parseWorldFile(text)
		if err != nil {
			return p, fmt.Errorf("%s: %w", path, err)
		}
		return p, nil
	case !errors.Is(err, fs.ErrNotExist):
		return geotiff.Placement{}, err
	case o.Cell == 0:
		return geotiff.Placement{}, ErrNoCell
	}
	return geotiff.Placement{Corner: geom.Vec2{Y: float64(rows) * o.Cell}, Step: geom.Vec2{X: o.Cell, Y: -o.Cell}}, o.checkNumbers()
}

// parseWorldFile reads the steps along a row and down a column, and then the middle of the first pixel.
func parseWorldFile(text string) (p geotiff.Placement, err error) {
	var n [6]float64
	words := strings.Fields(strings.ReplaceAll(text, ",", "."))
	for i := 0; i < min(len(words), len(n)) && err == nil; i++ {
		n[i], err = strconv.ParseFloat(words[i], 64)
	}
	switch {
	case err != nil || len(words) != len(n):
		return p, errors.New("a world file has six numbers")
	case n[1] != 0 || n[2] != 0:
		return p, geotiff.ErrNotNorthUp
	}
	p.Step = geom.Vec2{X: n[0], Y: n[3]}
	p.Corner = geom.Vec2{X: n[4], Y: n[5]}.Sub(p.Step.Scale(0.5))
	return p, p.Validate()
}

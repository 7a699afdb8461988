package grid

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	white        = math.MaxUint16
	// maxTint is how far the channels of a grey may differ. A picture with real
	// colours is a drawing of a map, whose brightness is no height.
	maxTint = white / 8
)

// readPNG reads heights from grey levels. The picture's south-west corner is
// at the origin, and pixels that are mostly transparent have no data.
func readPNG(in io.Reader, o Options) (geom.Raster, error) {
	if err := o.validate(); err != nil {
		return geom.Raster{}, err
	}
	var head bytes.Buffer
	size, err := png.DecodeConfig(io.TeeReader(in, &head))
	if err != nil {
		return geom.Raster{}, fmt.Errorf("the PNG is damaged: %w", err)
	}
	r, err := newRaster(geom.Lattice{Cell: o.Cell}, float64(size.Width), float64(size.Height))
	if err != nil {
		return geom.Raster{}, err
	}
	picture, err := png.Decode(io.MultiReader(&head, in))
	if err != nil {
		return geom.Raster{}, fmt.Errorf("the PNG is damaged: %w", err)
	}
	return r, o.fill(r, picture)
}

func (o Options) validate() error {
	if o.Cell == 0 || (o.Low == 0 && o.High == 0) {
		return ErrNoScale
	}
	return o.checkNumbers()
}

func (o Options) checkNumbers() error {
	switch {
	case !(o.Cell > 0) || math.IsInf(o.Cell, 0):
		return fmt.Errorf("the cell size must be a number above zero, not %g", o.Cell)
	case !(max(math.Abs(o.Low), math.Abs(o.High)) < math.MaxFloat32):
		return fmt.Errorf("black and white cannot be at heights of %g and %g", o.Low, o.High)
	}
	return nil
}

func (o Options) fill(r geom.Raster, picture image.Image) error {
	for y := range r.Height {
		row := rowFromNorth(r, y)
		for x := range row {
			c := unmultiplied(picture.At(x, y))
			if c.A < white/2 {
				row[x] = float32(math.NaN())
				continue
			}
			if max(c.R, c.G, c.B)-min(c.R, c.G, c.B) > maxTint {
				return fmt.Errorf("a height map must be grey, but the pixel at %d,%d is coloured", x, y)
			}
			level := (float64(c.R) + float64(c.G) + float64(c.B)) / (3 * white)
			row[x] = float32(o.Low + level*(o.High-o.Low))
		}
	}
	return nil
}

// unmultiplied returns a colour as it is stored. Color.RGBA would scale it by
// its opacity, and lose digits.
func unmultiplied(c color.Color) color.NRGBA64 {
	if c, ok := c.(color.NRGBA); ok {
		const widen = white / math.MaxUint8
		return color.NRGBA64{R: uint16(c.R) * widen, G: uint16(c.G) * widen, B: uint16(c.B) * widen, A: uint16(c.A) * widen}
	}
	return color.NRGBA64Model.Convert(c).(color.NRGBA64)
}

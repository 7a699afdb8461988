// Package geotiff reads windows of GeoTIFF height maps and orthophotos, and writes tiled maps.
//
// It follows TIFF 6.0, Adobe's Technical Note 3 for the floating-point predictor, BigTIFF, and OGC GeoTIFF 1.1.
// No-data values, masks, sparse blocks, and the scale and unit of a band are read as GDAL writes them.
package geotiff

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The bits of tagSubfileType.
const subfileOverview, subfileMask = 1, 4

// The values of tagPhotometric.
const photometricGrey, photometricRGB, photometricPalette, photometricYCbCr = 1, 2, 3, 6

// Placement puts the pixels of a map in its coordinate system.
type Placement struct {
	// Corner is the outer corner of the first pixel.
	Corner geom.Vec2
	// Step leads from a column to the next in X, and from a row to the next in Y. Y is negative if north is up.
	Step geom.Vec2
}

// File is a GeoTIFF that is open for reading. It may be read by several goroutines at once.
type File struct {
	// Placement is the zero value if the file has none.
	Placement
	System crs.System
	Keys   Keys
	// Bands counts the bands, without one of transparency.
	Bands int
	// BandName is the description of the first band.
	BandName string

	levels        []level // the map, then its overviews
	photometric   int
	palette       []float64
	alpha         bool // the last band
	noData        float64
	scale, offset float64 // of the first band
}

// level is the map at one resolution.
type level struct{ pixels, mask *layer }

// Open reads a file's tags, and checks that all its pixels are there.
func Open(file io.ReaderAt, size int64) (*File, error) {
	whole := io.NewSectionReader(file, 0, size)
	directories, err := readDirectories(whole)
	if err != nil {
		return nil, err
	}
	d := directories[0]
	f := &File{
		Keys: readKeys(d), photometric: d.integer(tagPhotometric, photometricGrey), palette: d.numbers(tagColourMap),
		noData: math.NaN(), scale: 1,
	}
	if f.levels, err = readLevels(whole, directories); err != nil {
		return nil, err
	}
	f.System, f.Bands = f.Keys.system(), f.levels[0].pixels.bands
	if extra := d.numbers(tagExtraSamples); len(extra) > 0 && extra[len(extra)-1] != 0 && f.Bands > 1 {
		f.alpha, f.Bands = true, f.Bands-1
	}
	return f, cmp.Or(f.readPlacement(d), f.readNoData(d), f.readMetadata(d))
}

func readLevels(file *io.SectionReader, directories []directory) ([]level, error) {
	var levels []level
	var masks []*layer
	for i, d := range directories {
		kind := d.integer(tagSubfileType, 0)
		if i > 0 && kind&(subfileOverview|subfileMask) == 0 {
			break // another page
		}
		l, err := newLayer(file, d)
		switch {
		case err != nil:
			return nil, err
		case i > 0 && kind&subfileMask != 0:
			masks = append(masks, l)
		case i == 0 || l.bands == levels[0].pixels.bands:
			levels = append(levels, level{pixels: l})
		}
	}
	for i := range levels {
		if m := slices.IndexFunc(masks, func(mask *layer) bool { return mask.size == levels[i].pixels.size }); m >= 0 {
			levels[i].mask = masks[m]
		}
	}
	slices.SortStableFunc(levels[1:], func(a, b level) int { return b.pixels.size.X - a.pixels.size.X })
	return levels, nil
}

// ErrNotNorthUp is the error for a map whose rows do not run from west to east.
var ErrNotNorthUp = errors.New("the map is rotated, or placed by control points: gdalwarp MAP NEW.tif makes a north-up copy")

func (f *File) readPlacement(d directory) error {
	scale, tie, matrix := d.numbers(tagPixelScale), d.numbers(tagTiePoints), d.numbers(tagTransformation)
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		f.Step = geom.Vec2{X: scale[0], Y: -scale[1]}
		f.Corner = geom.Vec2{X: tie[3] - tie[0]*f.Step.X, Y: tie[4] - tie[1]*f.Step.Y}
	case len(matrix) == 16 && matrix[1] == 0 && matrix[4] == 0:
		f.Step, f.Corner = geom.Vec2{X: matrix[0], Y: matrix[5]}, geom.Vec2{X: matrix[3], Y: matrix[7]}
	case len(matrix) > 0 || len(tie) > 0:
		return ErrNotNorthUp
	default:
		return nil
	}
	if f.Keys.code(keyRasterType) == rasterPixelIsPoint {
		f.Corner = f.Corner.Sub(f.Step.Scale(0.5))
	}
	return f.Validate()
}

// Validate says why no map can be placed so.
func (p Placement) Validate() error {
	const farthest = 1e12
	switch {
	case p.Step.X < 0:
		return ErrNotNorthUp
	case !(p.Step.X > 0 && p.Step.Y != 0 && p.Step.Norm() < farthest && p.Corner.Norm() < farthest):
		return fmt.Errorf("a map cannot have cells of %g by %g and a corner at %g,%g", p.Step.X, -p.Step.Y, p.Corner.X, p.Corner.Y)
	}
	return nil
}

func (f *File) readNoData(d directory) (err error) {
	text := strings.TrimSpace(d.text(tagGDALNoData))
	if text == "" || strings.Contains(strings.ToLower(text), "nan") {
		return nil
	}
	if f.noData, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err != nil {
		return damaged("its no-data value, %.30q, is not a number", text)
	}
	if l := f.levels[0].pixels; l.format == formatFloat && l.bits == 32 {
		f.noData = float64(float32(f.noData))
	}
	return nil
}

// metadata is the content of tagGDALMetadata.
type metadata struct {
	XMLName xml.Name       `xml:"GDALMetadata"`
	Items   []metadataItem `xml:"Item"`
}

type metadataItem struct {
	Name  string `xml:"name,attr"`
	Band  int    `xml:"sample,attr"`
	Role  string `xml:"role,attr"`
	Value string `xml:",chardata"`
}

func (f *File) readMetadata(d directory) error {
	text := d.text(tagGDALMetadata)
	if text == "" {
		return nil
	}
	var m metadata
	err := xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &m)
	for _, item := range m.Items {
		switch value := strings.TrimSpace(item.Value); {
		case item.Band != 0 || err != nil:
		case item.Role == "scale":
			f.scale, err = strconv.ParseFloat(value, 64)
		case item.Role == "offset":
			f.offset, err = strconv.ParseFloat(value, 64)
		case item.Role == "unittype":
			f.System.HeightUnit = cmp.Or(crs.UnitByName(value), f.System.HeightUnit)
		case item.Role == "description":
			f.BandName = value
		}
	}
	if err != nil {
		return damaged("its metadata cannot be read: %w", err)
	}
	return nil
}

// Sizes returns the columns and rows of the map, and then those of its overviews, from the finest.
func (f *File) Sizes() []image.Point {
	sizes := make([]image.Point, len(f.levels))
	for i, l := range f.levels {
		sizes[i] = l.pixels.size
	}
	return sizes
}

// Coloured reports whether the pixels are colours, and so cannot be heights.
func (f *File) Coloured() bool { return f.photometric > photometricGrey }

// White returns the greatest sample of a file of unsigned integers, and 0 for any other.
func (f *File) White() float64 {
	if l := f.levels[0].pixels; l.format == formatUnsigned {
		return math.Exp2(float64(l.bits)) - 1
	}
	return 0
}

// Values returns the first band of a window, top row first, with its scale and offset applied. Where there is no data,
// the value is NaN.
func (f *File) Values(window image.Rectangle) ([]float32, error) {
	bands, err := f.read(0, window, func(band int, sample float64) float32 {
		switch {
		case band > 0:
			return float32(sample)
		case sample == f.noData || math.Abs(sample) > 1e30: // the end of float32's range, however rounded
			return float32(math.NaN())
		}
		return float32(sample*f.scale + f.offset)
	})
	if err != nil {
		return nil, err
	}
	return bands[0], nil
}

// read returns the bands of a window of one level. The first band is NaN where a pixel is masked or transparent.
func (f *File) read(index int, window image.Rectangle, convert func(band int, sample float64) float32) ([][]float32, error) {
	l := f.levels[index]
	if window.Empty() || !window.In(image.Rectangle{Max: l.pixels.size}) {
		return nil, fmt.Errorf("the window %v is not within the TIFF's %v pixels", window, l.pixels.size)
	}
	bands, err := l.pixels.read(window, convert)
	if err != nil {
		return nil, err
	}
	hide := func(opacity []float32) {
		for i, o := range opacity {
			if !(o > 0) {
				bands[0][i] = float32(math.NaN())
			}
		}
	}
	if f.alpha {
		hide(bands[len(bands)-1])
	}
	if l.mask != nil {
		mask, err := l.mask.read(window, func(_ int, sample float64) float32 { return float32(sample) })
		if err != nil {
			return nil, err
		}
		hide(mask[0])
	}
	return bands, nil
}

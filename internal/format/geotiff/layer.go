package geotiff

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
)

const (
	maxSide  = 1 << 24
	maxBands = 16
	// A compressed block is decoded whole, to check its sum, so its size bounds the time to read a pixel.
	maxBlockBytes = 1 << 30
	maxRowBytes   = 16 << 20
)

// The values of tagSampleFormat.
const formatUnsigned, formatSigned, formatFloat = 1, 2, 3

// The values of tagPredictor.
const predictorNone, predictorHorizontal, predictorFloat = 1, 2, 3

// layer is one image of a file: the map itself, an overview, or the mask of either. Its strips or tiles are its blocks.
type layer struct {
	file            *io.SectionReader
	order           binary.ByteOrder
	size, block     image.Point
	tiled           bool
	bands, planes   int // planes is 1 if a pixel's samples lie together, and otherwise the number of bands
	bits, format    int
	compression     int
	predictor       int
	jpegTables      []byte
	offsets, counts []float64
}

func newLayer(file *io.SectionReader, d directory) (*layer, error) {
	l := &layer{
		file: file, order: d.order, size: image.Pt(d.integer(tagWidth, 0), d.integer(tagHeight, 0)),
		bands: d.integer(tagSamplesPerPixel, 1), planes: 1,
		bits: d.integer(tagBitsPerSample, 1), format: d.integer(tagSampleFormat, formatUnsigned),
		compression: d.integer(tagCompression, compressionNone), predictor: predictorNone, jpegTables: d.fields[tagJPEGTables].data,
	}
	if d.integer(tagPlanar, 1) == 2 {
		l.planes = l.bands
	}
	if usesPredictor(l.compression) {
		l.predictor = d.integer(tagPredictor, predictorNone)
	}
	if _, l.tiled = d.fields[tagTileWidth]; l.tiled {
		l.block = image.Pt(d.integer(tagTileWidth, 0), d.integer(tagTileHeight, 0))
		l.offsets, l.counts = d.numbers(tagTileOffsets), d.numbers(tagTileByteCounts)
	} else {
		l.block = image.Pt(l.size.X, min(d.integer(tagRowsPerStrip, l.size.Y), l.size.Y))
		l.offsets, l.counts = d.numbers(tagStripOffsets), d.numbers(tagStripByteCounts)
	}
	if err := cmp.Or(l.checkSamples(), checkCompression(l.compression)); err != nil {
		return nil, err
	}
	return l, l.checkBlocks()
}

func (l *layer) checkSamples() error {
	integer := (l.format == formatUnsigned || l.format == formatSigned) && slices.Contains([]int{8, 16, 32, 64}, l.bits)
	float := l.format == formatFloat && (l.bits == 32 || l.bits == 64)
	bitmap := l.bits == 1 && l.bands == 1 && l.predictor == predictorNone
	switch {
	case l.bands < 1 || l.bands > maxBands:
		return fmt.Errorf("the TIFF has %d bands, and the limit is %d: pick one with gdal_translate -b", l.bands, maxBands)
	case !integer && !float && !bitmap:
		return fmt.Errorf("the TIFF's %d-bit samples of format %d cannot be read: convert them with gdal_translate -ot Float32", l.bits, l.format)
	case l.predictor < predictorNone || l.predictor > predictorFloat:
		return damaged("there is no predictor %d", l.predictor)
	}
	return nil
}

// checkBlocks finds a file that is cut short, even if the part that will be read is whole.
func (l *layer) checkBlocks() error {
	switch {
	case min(l.size.X, l.size.Y, l.block.X, l.block.Y) < 1:
		return damaged("it has %d × %d pixels, in blocks of %d × %d", l.size.X, l.size.Y, l.block.X, l.block.Y)
	case max(l.size.X, l.size.Y, l.block.X, l.block.Y) > maxSide:
		return fmt.Errorf("the TIFF claims %d × %d pixels, and the limit is %d a side", l.size.X, l.size.Y, maxSide)
	}
	blocks := l.blocks()
	if want := blocks.X * blocks.Y * l.planes; len(l.offsets) != want || len(l.counts) != want {
		return damaged("its %d × %d pixels need %d blocks, but it has %d", l.size.X, l.size.Y, want, min(len(l.offsets), len(l.counts)))
	}
	if l.rowBytes() > maxRowBytes || (l.compression != compressionNone && l.rowBytes()*l.block.Y > maxBlockBytes) {
		return fmt.Errorf("the TIFF's blocks of %d × %d pixels are too large: rewrite it with gdal_translate -co TILED=YES", l.block.X, l.block.Y)
	}
	for i, offset := range l.offsets {
		if !(offset >= 0 && l.counts[i] >= 0 && offset+l.counts[i] <= float64(l.file.Size())) {
			return errCutShort
		}
	}
	return nil
}

// blocks returns how many blocks there are across and down.
func (l *layer) blocks() image.Point {
	return image.Pt(divideUp(l.size.X, l.block.X), divideUp(l.size.Y, l.block.Y))
}

// interleaved returns how many samples of each pixel are in one block.
func (l *layer) interleaved() int { return l.bands / l.planes }

func (l *layer) rowBytes() int { return divideUp(l.block.X*l.interleaved()*l.bits, 8) }

// read returns the bands of a window, each with its top row first. The pixels of blocks that a sparse file leaves
// out are NaN. Each sample passes through convert.
func (l *layer) read(window image.Rectangle, convert func(band int, sample float64) float32) ([][]float32, error) {
	bands := make([][]float32, l.bands)
	for b := range bands {
		bands[b] = slices.Repeat([]float32{float32(math.NaN())}, window.Dx()*window.Dy())
	}
	blocks, each := l.blocks(), l.interleaved()
	for plane := range l.planes {
		for y := window.Min.Y / l.block.Y; y*l.block.Y < window.Max.Y; y++ {
			for x := window.Min.X / l.block.X; x*l.block.X < window.Max.X; x++ {
				corner := image.Pt(x*l.block.X, y*l.block.Y)
				part := image.Rectangle{corner, corner.Add(l.block)}.Intersect(window)
				err := l.scan((plane*blocks.Y+y)*blocks.X+x, part.Min.Y-corner.Y, part.Max.Y-corner.Y, func(row int, data []byte) {
					start := (corner.Y+row-window.Min.Y)*window.Dx() - window.Min.X
					for s := range each {
						for column := part.Min.X; column < part.Max.X; column++ {
							bands[plane+s][start+column] = convert(plane+s, l.sample(data, (column-corner.X)*each+s))
						}
					}
				})
				if err != nil {
					return nil, damaged("the block at column %d, row %d cannot be decoded: %w", corner.X, corner.Y, err)
				}
			}
		}
	}
	return bands, nil
}

// scan decodes some rows of a block, one at a time, so that a map in a single strip takes little memory.
func (l *layer) scan(block, from, to int, visit func(row int, data []byte)) error {
	if l.counts[block] == 0 {
		return nil
	}
	stored := io.NewSectionReader(l.file, int64(l.offsets[block]), int64(l.counts[block]))
	data, scratch := make([]byte, l.rowBytes()), make([]byte, l.rowBytes())
	in, err := l.decompress(stored)
	if err != nil {
		return err
	}
	defer in.Close()
	skipped := int64(from * len(data))
	if l.compression == compressionNone {
		_, err = stored.Seek(skipped, io.SeekStart)
	} else {
		_, err = io.CopyN(io.Discard, in, skipped)
	}
	for row := from; row < to && err == nil; row++ {
		if _, err = io.ReadFull(in, data); err == nil {
			l.undoPredictor(data, scratch)
			visit(row, data)
		}
	}
	if err == nil && hasChecksum(l.compression) {
		_, err = io.Copy(io.Discard, io.LimitReader(in, int64((l.block.Y-to)*len(data)+1)))
	}
	return err
}

// sample returns the ith sample of a row.
func (l *layer) sample(row []byte, i int) float64 {
	if l.bits == 1 {
		return float64(row[i/8] >> (7 - i%8) & 1)
	}
	size := l.bits / 8
	bits := unsigned(l.order, row[i*size:][:size])
	switch {
	case l.format == formatUnsigned:
		return float64(bits)
	case l.format == formatSigned:
		return float64(int64(bits<<(64-l.bits)) >> (64 - l.bits))
	case size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func divideUp(a, b int) int { return (a + b - 1) / b }

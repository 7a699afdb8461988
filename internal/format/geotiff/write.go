package geotiff

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zlib"
)

// MediaType is that of a GeoTIFF.
const MediaType = "image/tiff"

const (
	tileSide     = 256
	maxTiles     = 1 << 22
	maxFileBytes = 1 << 30 // the file is made in memory
	noDataValue  = -9999
	headerBytes  = 8
)

// Map is a map to write, with north up.
type Map struct {
	Size image.Point
	Placement
	Keys Keys
	// Bands names the bands.
	Bands []string
	// Fill gives the pixels of a window their values, through set. Those that it leaves out have no data.
	Fill func(window image.Rectangle, set func(pixel image.Point, band int, value float32)) error
}

// Write writes 32-bit floats in deflated tiles. All the tiles without data share their bytes, so the file's size
// follows the ground that is mapped and not its bounding box.
func Write(w io.Writer, m Map) error {
	across, down := divideUp(m.Size.X, tileSide), divideUp(m.Size.Y, tileSide)
	tiles := across * down
	if tiles < 1 || tiles > maxTiles {
		return fmt.Errorf("a GeoTIFF of %d × %d pixels cannot be written", m.Size.X, m.Size.Y)
	}
	e := newTileEncoder(len(m.Bands))
	offsets, counts := make([]uint32, tiles*len(m.Bands)), make([]uint32, tiles*len(m.Bands))
	for t := range tiles {
		corner := image.Pt(t%across, t/across).Mul(tileSide)
		window := image.Rectangle{corner, corner.Add(image.Pt(tileSide, tileSide))}.Intersect(image.Rectangle{Max: m.Size})
		if err := m.Fill(window, func(pixel image.Point, band int, value float32) { e.set(pixel.Sub(corner), band, value) }); err != nil {
			return err
		}
		for band := range m.Bands {
			offsets[band*tiles+t], counts[band*tiles+t] = e.finish(band)
		}
		if e.file.Len() > maxFileBytes {
			return errors.New("the GeoTIFF would be larger than 1 GB")
		}
	}
	tags, err := m.tags()
	if err != nil {
		return err
	}
	tags[tagTileOffsets], tags[tagTileByteCounts] = offsets, counts
	_, err = w.Write(withDirectory(e.file.Bytes(), tags))
	return err
}

// tags returns each tag's values as a string, or as a slice of uint16, uint32 or float64.
func (m Map) tags() (map[uint16]any, error) {
	var described metadata
	for band, name := range m.Bands {
		described.Items = append(described.Items, metadataItem{Name: "DESCRIPTION", Band: band, Role: "description", Value: name})
	}
	descriptions, err := xml.Marshal(described)
	each := func(value uint16) []uint16 { return slices.Repeat([]uint16{value}, len(m.Bands)) }
	tags := map[uint16]any{
		tagWidth: []uint32{uint32(m.Size.X)}, tagHeight: []uint32{uint32(m.Size.Y)},
		tagTileWidth: []uint16{tileSide}, tagTileHeight: []uint16{tileSide},
		tagSamplesPerPixel: []uint16{uint16(len(m.Bands))}, tagPlanar: []uint16{2}, tagExtraSamples: each(0)[1:],
		tagBitsPerSample: each(32), tagSampleFormat: each(formatFloat), tagPhotometric: []uint16{photometricGrey},
		tagCompression: []uint16{compressionDeflate}, tagPredictor: []uint16{predictorFloat},
		tagPixelScale: []float64{m.Step.X, -m.Step.Y, 0}, tagTiePoints: []float64{0, 0, 0, m.Corner.X, m.Corner.Y, 0},
		tagGeoKeys: m.Keys.directory(), tagGeoDoubles: m.Keys.doubles, tagGeoText: m.Keys.text,
		tagGDALMetadata: string(descriptions), tagGDALNoData: strconv.Itoa(noDataValue),
	}
	return tags, err
}

// tileEncoder gathers the pixels of one tile at a time, and appends each band of it to a file.
type tileEncoder struct {
	file       bytes.Buffer
	deflate    *zlib.Writer
	bands      [][]float32
	used       []bool
	emptyCount uint32 // the bytes of the tile without data, which comes first
}

func newTileEncoder(bands int) *tileEncoder {
	e := &tileEncoder{deflate: zlib.NewWriter(nil), used: make([]bool, bands)}
	for range bands {
		e.bands = append(e.bands, slices.Repeat([]float32{noDataValue}, tileSide*tileSide))
	}
	e.file.Write(make([]byte, headerBytes))
	_, e.emptyCount = e.compress(e.bands[0])
	return e
}

func (e *tileEncoder) set(pixel image.Point, band int, value float32) {
	if v := float64(value); !math.IsNaN(v) && !math.IsInf(v, 0) {
		e.bands[band][pixel.Y*tileSide+pixel.X], e.used[band] = value, true
	}
}

// finish returns where a band of the tile is stored, and clears it for the next tile.
func (e *tileEncoder) finish(band int) (offset, count uint32) {
	if !e.used[band] {
		return headerBytes, e.emptyCount
	}
	offset, count = e.compress(e.bands[band])
	for i := range e.bands[band] {
		e.bands[band][i] = noDataValue
	}
	e.used[band] = false
	return offset, count
}

func (e *tileEncoder) compress(pixels []float32) (offset, count uint32) {
	start, row := e.file.Len(), make([]byte, 4*tileSide)
	e.deflate.Reset(&e.file) // writing to which cannot fail
	for samples := range slices.Chunk(pixels, tileSide) {
		predictFloats(row, samples)
		_, _ = e.deflate.Write(row)
	}
	_ = e.deflate.Close()
	return uint32(start), uint32(e.file.Len() - start)
}

// withDirectory appends the tags to a file, and fills in the header that it has room for.
func withDirectory(file []byte, tags map[uint16]any) []byte {
	const entryBytes, inline = 12, 4
	order := binary.LittleEndian
	var entries []byte
	for _, tag := range slices.Sorted(maps.Keys(tags)) {
		f := encodeField(tags[tag])
		if len(f.data) == 0 {
			continue
		}
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, tag), f.kind), uint32(len(f.data))/uint32(typeSizes[f.kind]))
		if len(f.data) <= inline {
			entries = append(append(entries, f.data...), make([]byte, inline-len(f.data))...)
			continue
		}
		file = aligned(file)
		entries, file = order.AppendUint32(entries, uint32(len(file))), append(file, f.data...)
	}
	file = aligned(file)
	copy(file, order.AppendUint32(order.AppendUint16([]byte("II"), classicVersion), uint32(len(file))))
	file = append(order.AppendUint16(file, uint16(len(entries)/entryBytes)), entries...)
	return order.AppendUint32(file, 0) // no other directory follows
}

func aligned(file []byte) []byte { return append(file, make([]byte, len(file)%2)...) }

func encodeField(values any) (f field) {
	switch values := values.(type) {
	case string:
		if values != "" {
			f = field{typeText, []byte(values + "\x00")}
		}
		return f
	case []uint16:
		f.kind = typeShort
	case []uint32:
		f.kind = typeLong
	case []float64:
		f.kind = typeDouble
	}
	f.data, _ = binary.Append(nil, binary.LittleEndian, values) // which fails only for other types
	return f
}

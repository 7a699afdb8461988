package geotiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// The tags of TIFF 6.0, GeoTIFF and GDAL that are used.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagStripOffsets    = 273
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagPlanar          = 284
	tagPredictor       = 317
	tagColourMap       = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagPixelScale      = 33550
	tagTiePoints       = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGeoText         = 34737
	tagGDALMetadata    = 42112
	tagGDALNoData      = 42113
)

// The types of a tag's values.
const (
	typeByte      = 1
	typeText      = 2
	typeShort     = 3
	typeLong      = 4
	typeUndefined = 7
	typeDouble    = 12
	typeLong8     = 16
)

var typeSizes = map[uint16]uint64{typeByte: 1, typeText: 1, typeShort: 2, typeLong: 4, typeUndefined: 1, typeDouble: 8, typeLong8: 8}

const (
	classicVersion, bigVersion = 42, 43

	maxDirectories = 64      // a picture, its overviews and their masks
	maxEntries     = 1 << 10 // in a directory
	maxTagBytes    = 64 << 20
)

var errCutShort = errors.New("the TIFF is cut short: copy it again")

// Sniff reports whether a file that starts with these four bytes is a TIFF.
func Sniff(head []byte) bool {
	switch string(head[:min(len(head), 4)]) {
	case "II*\x00", "MM\x00*", "II+\x00", "MM\x00+":
		return true
	}
	return false
}

// container is the structure of a TIFF or BigTIFF, which differ in the width of their offsets and counts.
type container struct {
	*io.SectionReader
	order binary.ByteOrder
	word  uint64 // the bytes in an offset
	spare uint64 // how many more bytes of tags may be read
}

// directory is the tags of one image.
type directory struct {
	order  binary.ByteOrder
	fields map[uint16]field
}

type field struct {
	kind uint16
	data []byte
}

// readDirectories returns the directories of a file, of which there is at least one.
func readDirectories(file *io.SectionReader) ([]directory, error) {
	c := container{SectionReader: file, order: binary.LittleEndian, word: 4, spare: 4 * maxTagBytes}
	head, err := c.bytes(0, 16)
	if err != nil {
		return nil, err
	}
	if !Sniff(head) {
		return nil, errors.New("this is not a TIFF")
	}
	if head[0] == 'M' {
		c.order = binary.BigEndian
	}
	if c.order.Uint16(head[2:]) == bigVersion {
		c.word = 8
	}
	var directories []directory
	for next := unsigned(c.order, head[c.word:2*c.word]); next != 0 && len(directories) < maxDirectories; {
		var d directory
		if d, next, err = c.directory(next); err != nil {
			return nil, err
		}
		directories = append(directories, d)
	}
	if len(directories) == 0 {
		return nil, errors.New("the TIFF has no image: the program that wrote it did not finish")
	}
	return directories, nil
}

func (c *container) directory(offset uint64) (d directory, next uint64, err error) {
	countBytes, entryBytes := uint64(2), 4+2*c.word
	if c.word == 8 {
		countBytes = 8
	}
	head, err := c.bytes(offset, countBytes)
	if err != nil {
		return d, 0, err
	}
	count := unsigned(c.order, head)
	if count > maxEntries {
		return d, 0, damaged("a directory has %d tags", count)
	}
	entries, err := c.bytes(offset+countBytes, count*entryBytes+c.word)
	if err != nil {
		return d, 0, err
	}
	d = directory{c.order, map[uint16]field{}}
	for ; count > 0; count, entries = count-1, entries[entryBytes:] {
		tag, kind := c.order.Uint16(entries), c.order.Uint16(entries[2:])
		size, value := min(unsigned(c.order, entries[4:][:c.word]), math.MaxUint32)*typeSizes[kind], entries[4+c.word:][:c.word]
		if size <= c.word {
			value = value[:size]
		} else if value, err = c.bytes(unsigned(c.order, value), size); err != nil {
			return d, 0, err
		}
		if size > 0 {
			d.fields[tag] = field{kind, value}
		}
	}
	return d, unsigned(c.order, entries), nil
}

func (c *container) bytes(offset, count uint64) ([]byte, error) {
	switch {
	case !within(c.SectionReader, offset, count):
		return nil, errCutShort
	case count > min(maxTagBytes, c.spare):
		return nil, fmt.Errorf("the TIFF has a tag of %d MB, which is too large: crop the map with gdal_translate -projwin", count>>20)
	}
	c.spare -= count
	data := make([]byte, count)
	_, err := c.ReadAt(data, int64(offset))
	return data, err
}

func within(file *io.SectionReader, offset, count uint64) bool {
	size := uint64(file.Size())
	return offset <= size && count <= size-offset
}

func unsigned(order binary.ByteOrder, data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(order.Uint16(data))
	case 4:
		return uint64(order.Uint32(data))
	}
	return order.Uint64(data)
}

// numbers returns a tag's values. A float64 holds the offsets of any real file exactly.
func (d directory) numbers(tag uint16) []float64 {
	f, ok := d.fields[tag]
	if !ok {
		return nil
	}
	size := int(typeSizes[f.kind])
	values := make([]float64, len(f.data)/size)
	for i := range values {
		bits := unsigned(d.order, f.data[i*size:][:size])
		if values[i] = float64(bits); f.kind == typeDouble {
			values[i] = math.Float64frombits(bits)
		}
	}
	return values
}

// integer returns a tag's first value, or a default. A value that is too large for any tag comes out as the largest int32.
func (d directory) integer(tag uint16, otherwise int) int {
	if values := d.numbers(tag); len(values) > 0 && values[0] >= 0 {
		return int(min(values[0], math.MaxInt32))
	}
	return otherwise
}

func (d directory) text(tag uint16) string {
	return strings.TrimRight(string(d.fields[tag].data), "\x00")
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the TIFF is damaged: %w", fmt.Errorf(format, args...))
}

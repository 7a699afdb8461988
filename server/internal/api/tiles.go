package api

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"iter"
	"maps"
	"math"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The first byte of a binary frame.
const (
	tilesFrame  = 1
	cameraFrame = 2
	depthFrame  = 3
)

// The dangers of a tile on the wire.
const (
	worstDanger   = 250
	untraversable = 254
	unassessed    = 255
)

const (
	tilePeriod = 250 * time.Millisecond
	// maxTiles keeps a frame short, so that the state is not stuck behind a large map.
	maxTiles = 48
)

// tileFeed brings one client's map up to date.
type tileFeed struct {
	known  *terrain.Map // what the client has, once it has been sent the unsent
	unsent map[geom.Index]*terrain.Tile
	due    time.Time
}

// next returns a frame of tiles that the client lacks, or nil.
func (f *tileFeed) next(m *terrain.Map, now time.Time) []byte {
	if m != f.known && !now.Before(f.due) {
		if f.unsent == nil {
			f.unsent = map[geom.Index]*terrain.Tile{}
		}
		maps.Insert(f.unsent, m.ChangedSince(f.known))
		f.known, f.due = m, now.Add(tilePeriod)
	}
	if len(f.unsent) == 0 {
		return nil
	}

	return append([]byte{tilesFrame}, packTiles(f.take)...)
}

// take yields as many unsent tiles as go in a frame.
func (f *tileFeed) take(yield func(geom.Index, *terrain.Tile) bool) {
	count := 0
	for key, tile := range f.unsent {
		delete(f.unsent, key)
		if count++; !yield(key, tile) || count == maxTiles {
			return
		}
	}
}

// packTiles returns tiles as the console's decodeTiles reads them.
func packTiles(tiles iter.Seq2[geom.Index, *terrain.Tile]) []byte {
	var packed bytes.Buffer
	compressor := compressors.Get().(*zlib.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(&packed)
	var record []byte
	for key, tile := range tiles {
		record = appendTile(record[:0], key, tile)
		_, _ = compressor.Write(record) // a buffer takes all
	}
	_ = compressor.Close()
	return packed.Bytes()
}

// compressors are shared, as each takes a megabyte.
var compressors = sync.Pool{New: func() any {
	w, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // fails only for a level that does not exist
	return w
}}

func appendTile(record []byte, key geom.Index, tile *terrain.Tile) []byte {
	record = binary.LittleEndian.AppendUint32(record, uint32(key.X))
	record = binary.LittleEndian.AppendUint32(record, uint32(key.Y))
	for _, c := range tile {
		// Steps of 2⁻¹⁰ m leave the low bits zero, and zeros compress.
		height := float32(math.Round(float64(c.Height)*1024) / 1024)
		record = binary.LittleEndian.AppendUint32(record, math.Float32bits(height))
	}
	for _, c := range tile {
		record = append(record, dangerByte(c))
	}
	for _, c := range tile {
		var flags byte
		if c.Assumed {
			flags = 1
		}
		record = append(record, flags)
	}
	return record
}

func dangerByte(c terrain.Cell) byte {
	switch {
	case !c.Assessed():
		return unassessed
	case c.Untraversable():
		return untraversable
	}
	return byte(math.Ceil(float64(c.Danger * worstDanger)))
}

package site

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// A site is stored as a manifest and many parts. The manifest holds the pose graph, and names the parts by
// serial numbers. A part is a signature or a submap, and never changes, so a store writes each part only once.
// Numbers are little-endian, in the order of the fields below.

// Version 1 had no levels.
const formatVersion = 2

// These bound what a damaged file can make a reader allocate.
const maxKeyframes, maxEdges = 100_000, 500_000

type manifestHeader struct {
	Version, Serial  uint32
	Keyframes, Edges uint32
	Lidar            bool
	Cell             float64
}

type storedKeyframe struct {
	SiteFromBody      geom.Pose
	Up                geom.Vec3
	Signature, Submap uint32 // serial numbers; 0 for no submap
}

type submapHeader struct {
	SiteFromBody geom.Pose
	South, Rows  int32
}

type storedRow struct{ West, Cells int32 }

// Manifest returns the site's pose graph, and the serial numbers of its parts, as bytes.
func (s *Site) Manifest() []byte {
	keyframes := make([]storedKeyframe, len(s.keyframes))
	for id, k := range s.keyframes {
		if keyframes[id] = (storedKeyframe{k.siteFromBody, k.up, k.signatureSerial, 0}); k.submap != nil {
			keyframes[id].Submap = k.submap.serial
		}
	}
	header := manifestHeader{formatVersion, s.serial, uint32(len(s.keyframes)), uint32(len(s.edges)), s.sensor == Lidar, s.cell}
	return slices.Concat(encode(header, keyframes, s.edges), s.encodeLevels(), s.encodeEarth())
}

// Parts yields each part of the site with its serial number.
func (s *Site) Parts() iter.Seq2[uint32, encoding.BinaryMarshaler] {
	return func(yield func(uint32, encoding.BinaryMarshaler) bool) {
		for _, k := range s.keyframes {
			if !yield(k.signatureSerial, k.signature) || k.submap != nil && !yield(k.submap.serial, k.submap) {
				return
			}
		}
	}
}

// PartReader returns the stored part that has a serial number.
type PartReader = func(serial uint32) ([]byte, error)

// Decode reads a site from its manifest, and from the parts that it asks for. It refuses a damaged site.
func Decode(manifest []byte, part PartReader) (*Site, error) { return decodeSite(manifest, part, true) }

// DecodeMap reads only as much of a site as the map of a level needs.
func DecodeMap(manifest []byte, part PartReader, level int) (*terrain.Map, error) {
	s, err := decodeSite(manifest, part, false)
	if err != nil {
		return nil, err
	}
	return s.Map(level), nil
}

func decodeSite(manifest []byte, part PartReader, withSignatures bool) (*Site, error) {
	in := bytes.NewReader(manifest)
	var h manifestHeader
	switch err := decode(in, &h); {
	case err == nil && h.Version > formatVersion:
		return nil, fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d)", h.Version, formatVersion)
	case err != nil || h.Version == 0 || h.Keyframes > maxKeyframes || h.Edges > maxEdges || !(h.Cell >= 1e-3 && h.Cell <= 10),
		in.Len() < int(h.Keyframes)*binary.Size(storedKeyframe{})+int(h.Edges)*binary.Size(edge{}):
		return nil, errDamagedGraph
	}
	s, stored := &Site{sensor: Camera, cell: h.Cell, serial: h.Serial, edges: make([]edge, h.Edges)}, make([]storedKeyframe, h.Keyframes)
	if h.Lidar {
		s.sensor = Lidar
	}
	if decode(in, stored, s.edges) != nil || slices.ContainsFunc(s.edges, func(e edge) bool { return !e.valid(len(stored)) }) {
		return nil, errDamagedGraph
	}
	var r recogniser
	if withSignatures {
		r, _ = newRecogniser(Config{Sensor: s.sensor, Diameter: 1})
	}
	if slices.ContainsFunc(stored, func(k storedKeyframe) bool {
		return !isPose(k.SiteFromBody) || !(k.Up.Norm() < 2) || max(k.Signature, k.Submap) > h.Serial
	}) {
		return nil, errDamagedGraph
	}
	if err := s.decodeKeyframes(stored, r, part); err != nil {
		return nil, err
	}
	if h.Version > 1 && !s.decodeLevels(in) {
		return nil, errDamagedGraph
	}
	if err := s.decodeEarth(in); err != nil {
		return nil, err
	}
	return s, nil
}

var errDamagedGraph = errors.New("its pose graph is damaged")

// decodeKeyframes decodes on all cores, and reads one part at a time.
func (s *Site) decodeKeyframes(stored []storedKeyframe, r recogniser, part PartReader) error {
	var reading sync.Mutex
	inTurn := func(serial uint32) ([]byte, error) {
		reading.Lock()
		defer reading.Unlock()
		return part(serial)
	}
	s.keyframes = make([]keyframe, len(stored))
	failures := make([]error, len(stored))
	cores.Split(len(stored), func(lo, hi int) {
		for id := lo; id < hi; id++ {
			var err error
			if s.keyframes[id], err = decodeKeyframe(stored[id], r, inTurn); err != nil {
				failures[id] = fmt.Errorf("keyframe %d is damaged: %w", id, err)
				return
			}
		}
	})
	return cmp.Or(failures...)
}

// decodeKeyframe leaves the signature out if the recogniser is nil.
func decodeKeyframe(stored storedKeyframe, r recogniser, part PartReader) (k keyframe, err error) {
	k = keyframe{siteFromBody: stored.SiteFromBody, up: stored.Up, signatureSerial: stored.Signature}
	var data []byte
	if r != nil {
		if data, err = part(stored.Signature); err == nil {
			k.signature, err = r.decode(data)
		}
	}
	if err != nil || stored.Submap == 0 {
		return k, err
	}
	if data, err = part(stored.Submap); err != nil {
		return k, err
	}
	k.submap = &submap{serial: stored.Submap}
	return k, k.submap.UnmarshalBinary(data)
}

// encodeLevels returns the level of each keyframe, the number of links, and the links.
func (s *Site) encodeLevels() []byte {
	levels := make([]int32, len(s.keyframes))
	for id, k := range s.keyframes {
		levels[id] = int32(k.level)
	}
	return encode(levels, uint32(len(s.links)), s.links)
}

func (s *Site) decodeLevels(in *bytes.Reader) (ok bool) {
	levels, count := make([]int32, len(s.keyframes)), uint32(0)
	if decode(in, levels, &count) != nil || int64(count)*int64(binary.Size(link{})) > int64(in.Len()) {
		return false
	}
	for id, level := range levels {
		if s.keyframes[id].level = int(level); level < -floors.MaxLevel || level > floors.MaxLevel {
			return false
		}
	}
	s.links = make([]link, count)
	return decode(in, s.links) == nil && !slices.ContainsFunc(s.links, func(l link) bool { return !l.valid(levels) })
}

func (l link) valid(levels []int32) bool {
	const largest, mostSteps = 100, 1000 // far beyond any flight
	for _, end := range []linkEnd{l.Lower, l.Upper} {
		if end.Keyframe < 0 || int(end.Keyframe) >= len(levels) || !isPose(end.KeyframeFromFlight) {
			return false
		}
	}
	return levels[l.Lower.Keyframe] != levels[l.Upper.Keyframe] && l.Steps >= 0 && l.Steps <= mostSteps &&
		min(l.Rise, l.Run, l.Width) >= 0 && max(l.Rise, l.Run, l.Width) <= largest
}

func (e edge) valid(keyframes int) bool {
	return min(e.From, e.To) >= 0 && int(max(e.From, e.To)) < keyframes && e.From != e.To && isPose(e.FromFromTo) && e.Length >= 0
}

func isPose(p geom.Pose) bool {
	const furthest = 1e6
	return p.T.Norm() < furthest && math.Abs(p.R.W*p.R.W+p.R.X*p.R.X+p.R.Y*p.R.Y+p.R.Z*p.R.Z-1) < 1e-3
}

// cellBytes is the size of a stored cell.
const cellBytes = 8

// MarshalBinary compresses a submap with zlib. Each byte of the cells forms a plane of its own, and is
// stored as its difference from the cell before, since neighbouring cells are alike.
func (s *submap) MarshalBinary() ([]byte, error) {
	var rows []storedRow
	var cells []packedCell
	for _, r := range s.rows {
		rows, cells = append(rows, storedRow{int32(r.west), int32(len(r.cells))}), append(cells, r.cells...)
	}
	planes := make([]byte, cellBytes*len(cells))
	var last [cellBytes]byte
	for n, c := range cells {
		now := c.bytes()
		for plane := range now {
			planes[plane*len(cells)+n] = now[plane] - last[plane]
		}
		last = now
	}
	var out bytes.Buffer
	compressor := zlib.NewWriter(&out)
	_, err := compressor.Write(append(encode(submapHeader{s.siteFromBody, int32(s.south), int32(len(rows))}, rows), planes...))
	err = errors.Join(err, compressor.Close())
	return out.Bytes(), err
}

// UnmarshalBinary is the inverse of MarshalBinary.
func (s *submap) UnmarshalBinary(data []byte) error {
	const maxSide = 2*maxSubmapRadius + 1
	damaged := errors.New("its submap is malformed")
	in, err := zlib.NewReader(bytes.NewReader(data))
	var h submapHeader
	if err != nil || decode(in, &h) != nil || !isPose(h.SiteFromBody) || h.Rows < 0 || h.Rows > maxSide {
		return damaged
	}
	rows, count := make([]storedRow, h.Rows), 0
	if decode(in, rows) != nil {
		return damaged
	}
	for _, r := range rows {
		if count += int(r.Cells); r.Cells < 0 || r.Cells > maxSide || max(r.West-rows[0].West, rows[0].West-r.West) > maxSide {
			return damaged
		}
	}
	planes := make([]byte, cellBytes*count)
	if _, err := io.ReadFull(in, planes); err != nil {
		return damaged
	}
	if n, err := in.Read(make([]byte, 1)); n > 0 || !errors.Is(err, io.EOF) { // only the end checks the checksum
		return damaged
	}
	cells := make([]packedCell, count)
	var now [cellBytes]byte
	for n := range cells {
		for plane := range now {
			now[plane] += planes[plane*count+n]
		}
		if cells[n] = cellOf(now); cells[n].hazard() > terrain.KeepOut {
			return damaged
		}
	}
	s.siteFromBody, s.south = h.SiteFromBody, int(h.South)
	for _, r := range rows {
		s.rows, cells = append(s.rows, row{int(r.West), cells[:r.Cells]}), cells[r.Cells:]
	}
	return nil
}

func (p packedCell) bytes() [cellBytes]byte {
	return [...]byte{byte(p.Height), byte(p.Height >> 8), byte(p.Slope), byte(p.Roughness), byte(p.Step), p.Certainty, p.Danger, p.Known}
}

func cellOf(b [cellBytes]byte) packedCell {
	return packedCell{int16(b[0]) | int16(b[1])<<8, companded(b[2]), companded(b[3]), companded(b[4]), b[5], b[6], b[7]}
}

func encode(values ...any) (data []byte) {
	for _, v := range values {
		data, _ = binary.Append(data, binary.LittleEndian, v) // it fails only for a type without a fixed size
	}
	return data
}

func decode(in io.Reader, values ...any) error {
	for _, v := range values {
		if err := binary.Read(in, binary.LittleEndian, v); err != nil {
			return err
		}
	}
	return nil
}

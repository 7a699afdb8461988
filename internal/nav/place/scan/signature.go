package scan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// minWallSurfels is the least that can be recognised.
const minWallSurfels = 60

// Signature is the shape of a place, as seen from one pose of the body. It never changes, and is safe for
// concurrent use. Its contents are in the level frame: the body's frame, tilted so that z is up.
type Signature struct {
	levelFromBody geom.Quat
	resolution    resolution
	surfels       tree
	free          *rangeImage

	// The rest is derived from the surfels.
	extent     float32 // the horizontal range within which most of the walls are
	descriptor descriptor
}

// complete derives what is not stored, and reports whether there is enough to recognise.
func (s *Signature) complete() bool {
	// Storage rounds the positions. Rounding them now makes a stored signature behave as the original does.
	for i := range s.surfels {
		s.surfels[i].at = unpack(pack(s.surfels[i].at))
	}
	walls := s.walls()
	if len(walls) < minWallSurfels {
		return false
	}
	var ranges []float32
	for _, f := range subsample(walls, 300) {
		ranges = append(ranges, f.at.planar())
	}
	s.extent = max(quantile(ranges, 0.9), 10*float32(s.resolution))
	s.descriptor = describe(walls, s.resolution, point{})
	return true
}

func (s *Signature) walls() []surfel {
	return slices.DeleteFunc(slices.Clone(s.surfels), func(f surfel) bool { return !f.wall })
}

// The stored form is a header, the range image, the surfels in the tree's order, and a CRC-32 of them all.
type header struct {
	Magic         [4]byte
	LevelFromBody geom.Quat
	Sensor        [3]float32
	Resolution    float32
	Surfels       uint16
}

const (
	magic       = "scn1"
	surfelBytes = 10
	// positionUnit is 3.9 mm, which gives 16 bits a reach of 128 m.
	positionUnit = 1.0 / 256
	// A surfel's last byte holds its axis in two bits, its wall flag, and the top five bits of its roughness.
	axisMask, wallFlag, roughnessMask = 0x03, 0x04, 0xf8
)

func pack(p point) (units [3]int16) {
	for axis := range units {
		units[axis] = int16(max(-math.MaxInt16, min(math.MaxInt16, floor(p.along(uint8(axis))/positionUnit+0.5))))
	}
	return units
}

func unpack(units [3]int16) point {
	return point{float32(units[0]), float32(units[1]), float32(units[2])}.scale(positionUnit)
}

// MarshalBinary returns the stored form, which is under 50 kB.
func (s *Signature) MarshalBinary() ([]byte, error) {
	if s.empty() {
		return nil, errors.New("the LIDAR signature is empty")
	}
	sensor := s.free.sensor
	h := header{[4]byte([]byte(magic)), s.levelFromBody, [3]float32{sensor.x, sensor.y, sensor.z}, float32(s.resolution), uint16(len(s.surfels))}
	data, err := binary.Append(make([]byte, 0, h.storedSize()), binary.LittleEndian, h)
	if err != nil {
		return nil, err
	}
	for row := range s.free.ranges {
		data = append(data, s.free.ranges[row][:]...)
	}
	for _, f := range s.surfels {
		for _, units := range pack(f.at) {
			data = binary.LittleEndian.AppendUint16(data, uint16(units))
		}
		last := f.axis | f.roughness&roughnessMask
		if f.wall {
			last |= wallFlag
		}
		data = append(data, byte(f.facing[0]), byte(f.facing[1]), byte(f.facing[2]), last)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

func (h header) storedSize() int {
	return binary.Size(h) + imageRows*imageColumns + int(h.Surfels)*surfelBytes + crc32.Size
}

// UnmarshalBinary reads what MarshalBinary wrote. After an error the signature is unchanged.
func (s *Signature) UnmarshalBinary(data []byte) error {
	damaged := errors.New("the LIDAR signature is damaged")
	if !bytes.HasPrefix(data, []byte(magic)) {
		return errors.New("this is not a LIDAR signature of a known version")
	}
	var h header
	start, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || h.Surfels > maxSurfels || len(data) != h.storedSize() {
		return damaged
	}
	end := len(data) - crc32.Size
	sensor := point{h.Sensor[0], h.Sensor[1], h.Sensor[2]}
	plausible := finite(geom.Pose{R: h.LevelFromBody}) && sensor.norm() <= 2*maxRange && h.Resolution >= finest && h.Resolution <= coarsest
	if !plausible || binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return damaged
	}
	read := Signature{levelFromBody: h.LevelFromBody, resolution: resolution(h.Resolution), surfels: make(tree, h.Surfels), free: &rangeImage{sensor: sensor}}
	data = data[start:end]
	for row := range read.free.ranges {
		data = data[copy(read.free.ranges[row][:], data):]
	}
	for i := range read.surfels {
		b := data[i*surfelBytes:][:surfelBytes]
		units := func(at int) int16 { return int16(binary.LittleEndian.Uint16(b[at:])) }
		read.surfels[i] = surfel{
			at: unpack([3]int16{units(0), units(2), units(4)}), facing: [3]int8{int8(b[6]), int8(b[7]), int8(b[8])},
			axis: b[9] & axisMask, wall: b[9]&wallFlag != 0, roughness: b[9] & roughnessMask,
		}
	}
	if !read.complete() {
		return damaged
	}
	*s = read
	return nil
}

func (s *Signature) empty() bool { return s == nil || len(s.surfels) == 0 }

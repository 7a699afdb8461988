package visual

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// version changes with the layout, and with anything that makes old descriptors unlike new ones.
	version = 1
	// maxScale bounds the magnitude of a scale.
	maxScale = 31
	// positionSteps is the number of steps across a picture in which a feature's position is kept.
	positionSteps = 1 << 16
)

// A stored signature is a header, its records, and a CRC-32 of both, in little-endian order.
type (
	header struct {
		Version                 uint8
		Features, Width, Height uint16
		Focal, Cx, Cy, Baseline float64
		BodyFromCamera          geom.Pose
		Up                      geom.Vec3
	}
	record struct {
		Descriptor descriptor
		U, V       uint16
		Disparity  float32
		Angle      uint8
		Kind       int8 // the scale, above one bit for ground and one for bright
	}
)

var errDamaged = errors.New("the visual signature is damaged")

func (f *feature) record(c camera.Stereo) record {
	r := record{
		Descriptor: f.descriptor, Disparity: f.disparity, Angle: f.angle, Kind: int8(f.scale) << 2,
		U: uint16(float64(f.u)/float64(c.Width)*positionSteps + 0.5), V: uint16(float64(f.v)/float64(c.Height)*positionSteps + 0.5),
	}
	if f.ground {
		r.Kind |= 2
	}
	if f.bright {
		r.Kind |= 1
	}
	return r
}

func (r record) feature(c camera.Stereo) feature {
	return feature{
		descriptor: r.Descriptor, disparity: r.Disparity, angle: r.Angle, scale: scale(r.Kind >> 2), ground: r.Kind&2 != 0, bright: r.Kind&1 != 0,
		u: float32(float64(r.U) * float64(c.Width) / positionSteps), v: float32(float64(r.V) * float64(c.Height) / positionSteps),
	}
}

// MarshalBinary encodes the signature, without loss, in less than 30 kB.
func (s *Signature) MarshalBinary() ([]byte, error) {
	if s == nil || len(s.features) == 0 {
		return nil, errors.New("the visual signature is empty")
	}
	c, le := s.camera, binary.LittleEndian
	data, err := binary.Append(make([]byte, 0, encodedSize(len(s.features))), le, header{
		version, uint16(len(s.features)), uint16(c.Width), uint16(c.Height), c.Focal, c.Cx, c.Cy, c.Baseline, s.bodyFromCamera, s.up,
	})
	if err != nil {
		return nil, err
	}
	records := make([]record, len(s.features))
	for i := range records {
		records[i] = s.features[i].record(c)
	}
	if data, err = binary.Append(data, le, records); err != nil {
		return nil, err
	}
	return le.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

func encodedSize(features int) int {
	return binary.Size(header{}) + features*binary.Size(record{}) + crc32.Size
}

// UnmarshalBinary decodes what MarshalBinary wrote. It refuses damaged data, and then leaves s as it was.
func (s *Signature) UnmarshalBinary(data []byte) error {
	var h header
	le := binary.LittleEndian
	n, err := binary.Decode(data, le, &h)
	if err == nil && h.Version != version {
		return errors.New("the visual signature is of an unknown version")
	}
	end := len(data) - crc32.Size
	if err != nil || h.Features < minFeatures || h.Features > maxFeatures || len(data) != encodedSize(int(h.Features)) ||
		le.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return errDamaged
	}
	c := camera.Stereo{Width: int(h.Width), Height: int(h.Height), Focal: h.Focal, Cx: h.Cx, Cy: h.Cy, Baseline: h.Baseline}
	decoded, records := Signature{viewpoint{c, h.BodyFromCamera, h.Up}, make([]feature, h.Features)}, make([]record, h.Features)
	if _, err := binary.Decode(data[n:], le, records); err != nil || !decoded.valid() {
		return errDamaged
	}
	for i, r := range records {
		decoded.features[i] = r.feature(c)
		if !measured(r.Disparity) || i > 0 && decoded.features[i].class() < decoded.features[i-1].class() {
			return errDamaged
		}
	}
	*s = decoded
	return nil
}

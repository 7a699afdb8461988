package rosmsg

import (
	"encoding/binary"
	"errors"
	"image"

	"github.com/cairn-nav/cairn/internal/format/picture"
)

var errRVL = errors.New("the RVL depth is cut short or damaged")

func rvlSize(file []byte) (image.Point, error) {
	if len(file) < 8 {
		return image.Point{}, errRVL
	}
	size := image.Pt(int(binary.LittleEndian.Uint32(file)), int(binary.LittleEndian.Uint32(file[4:])))
	return size, picture.CheckSize(size.X, size.Y)
}

// decodeRVL follows Wilson, "Fast Lossless Depth Image Compression" (2017): runs
// of zeros alternate with runs of differences from the last depth.
func decodeRVL(file []byte) (image.Image, error) {
	size, err := rvlSize(file)
	if err != nil {
		return nil, err
	}
	img := image.NewGray16(image.Rectangle{Max: size})
	in := nibbles{data: file[8:]}
	var depth uint16
	for out := img.Pix; len(out) > 0; {
		zeros, others := in.number(), in.number()
		if in.failed || zeros+others > uint64(len(out)/2) {
			return nil, errRVL
		}
		for out = out[2*zeros:]; others > 0 && !in.failed; out, others = out[2:], others-1 {
			zigzag := in.number()
			depth += uint16(zigzag>>1 ^ -(zigzag & 1))
			binary.BigEndian.PutUint16(out, depth)
		}
	}
	if in.failed {
		return nil, errRVL
	}
	return img, nil
}

// nibbles reads little-endian 32-bit words, each from its top four bits down.
type nibbles struct {
	data   []byte
	at     int
	failed bool
}

// number takes three bits from each nibble, lowest first. The fourth says that more follow.
func (n *nibbles) number() (v uint64) {
	for shift := 0; shift < 32 && n.at/8 < len(n.data)/4; shift += 3 {
		nibble := binary.LittleEndian.Uint32(n.data[n.at/8*4:]) >> (28 - n.at%8*4)
		n.at++
		if v |= uint64(nibble&7) << shift; nibble&8 == 0 {
			return v
		}
	}
	n.failed = true
	return 0
}

// Package exif writes where a photo was taken into its JPEG, in the GPS directory of Exif 2.3.
package exif

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	startOfImage = "\xff\xd8"
	app1         = "\xff\xe1"
	identifier   = "Exif\x00\x00"
)

// The types of a tag's values.
const typeByte, typeText, typeLong, typeRational = 1, 2, 4, 5

// The tag that points at the GPS directory, and those in it.
const (
	tagGPSDirectory = 0x8825

	tagVersion      = 0
	tagLatitudeRef  = 1
	tagLatitude     = 2
	tagLongitudeRef = 3
	tagLongitude    = 4
	tagAltitudeRef  = 5
	tagAltitude     = 6
	tagTrackRef     = 14
	tagTrack        = 15
	tagDatum        = 18
)

var order = binary.BigEndian

type entry struct {
	tag, kind uint16
	count     int
	value     []byte
}

// WithPosition returns a JPEG with a position, and with the heading of the vehicle in radians clockwise from north.
// The result replaces an Exif segment at the start of the file. A file that is no JPEG is returned as it is.
func WithPosition(jpeg []byte, at geodesy.Position, heading float64) []byte {
	rest, ok := bytes.CutPrefix(jpeg, []byte(startOfImage))
	if !ok {
		return jpeg
	}
	if len(rest) > 4 && bytes.HasPrefix(rest, []byte(app1)) && bytes.HasPrefix(rest[4:], []byte(identifier)) {
		rest = rest[min(len(app1)+int(order.Uint16(rest[2:])), len(rest)):]
	}
	const headerBytes, firstDirectoryBytes = 8, 18
	tiff := order.AppendUint32([]byte("MM\x00*"), headerBytes)
	tiff = appendDirectory(tiff, entry{tagGPSDirectory, typeLong, 1, order.AppendUint32(nil, headerBytes+firstDirectoryBytes)})
	tiff = appendDirectory(tiff,
		entry{tagVersion, typeByte, 4, []byte{2, 3, 0, 0}},
		text(tagLatitudeRef, bySign(at.Lat, "N", "S")), sexagesimal(tagLatitude, at.Lat),
		text(tagLongitudeRef, bySign(at.Lon, "E", "W")), sexagesimal(tagLongitude, at.Lon),
		entry{tagAltitudeRef, typeByte, 1, []byte{bySign[byte](at.Alt, 0, 1)}}, thousandths(tagAltitude, at.Alt),
		text(tagTrackRef, "T"), thousandths(tagTrack, heading/geom.Degree), // from true north
		text(tagDatum, "WGS-84"),
	)
	length := order.AppendUint16(nil, uint16(2+len(identifier)+len(tiff)))
	return slices.Concat([]byte(startOfImage+app1), length, []byte(identifier), tiff, rest)
}

// appendDirectory appends some entries, and then the values that do not fit in them.
func appendDirectory(tiff []byte, entries ...entry) []byte {
	const entryBytes, inline = 12, 4
	tiff = order.AppendUint16(tiff, uint16(len(entries)))
	valuesAt := len(tiff) + entryBytes*len(entries) + 4
	var values []byte
	for _, e := range entries {
		tiff = order.AppendUint32(order.AppendUint16(order.AppendUint16(tiff, e.tag), e.kind), uint32(e.count))
		if len(e.value) <= inline {
			tiff = append(append(tiff, e.value...), make([]byte, inline-len(e.value))...)
		} else {
			tiff, values = order.AppendUint32(tiff, uint32(valuesAt+len(values))), append(values, e.value...)
		}
	}
	return append(order.AppendUint32(tiff, 0), values...) // no other directory follows
}

func bySign[T any](value float64, positive, negative T) T {
	if value < 0 {
		return negative
	}
	return positive
}

func text(tag uint16, value string) entry {
	return entry{tag, typeText, len(value) + 1, append([]byte(value), 0)}
}

func rational(numerator, denominator int64) []byte {
	return order.AppendUint32(order.AppendUint32(nil, uint32(numerator)), uint32(denominator))
}

func thousandths(tag uint16, value float64) entry {
	return entry{tag, typeRational, 1, rational(int64(math.Round(math.Abs(value)*1000)), 1000)}
}

// sexagesimal writes the size of an angle as degrees, minutes and millionths of a second.
func sexagesimal(tag uint16, degrees float64) entry {
	const second, minute, degree = 1e6, 60e6, 3600e6
	n := int64(math.Round(math.Abs(degrees) * degree))
	return entry{tag, typeRational, 3, slices.Concat(rational(n/degree, 1), rational(n%degree/minute, 1), rational(n%minute, second))}
}

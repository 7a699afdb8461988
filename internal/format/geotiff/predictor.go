package geotiff

import (
	"encoding/binary"
	"math"
)

// undoPredictor turns a row of differences back into samples, in the file's byte order.
func (l *layer) undoPredictor(row, scratch []byte) {
	size, stride := l.bits/8, l.interleaved()
	switch l.predictor {
	case predictorHorizontal:
		for i := size * stride; i < len(row); i += size {
			sample := row[i:][:size]
			putUnsigned(l.order, sample, unsigned(l.order, sample)+unsigned(l.order, row[i-size*stride:][:size]))
		}
	case predictorFloat:
		// The row has the most significant byte of every sample, then the next of each, and so on, all as
		// differences from the byte of the pixel before.
		for i := stride; i < len(row); i++ {
			row[i] += row[i-stride]
		}
		copy(scratch, row)
		samples := len(row) / size
		for i := range samples {
			var bits uint64
			for b := range size {
				bits = bits<<8 | uint64(scratch[b*samples+i])
			}
			putUnsigned(l.order, row[i*size:][:size], bits)
		}
	}
}

// predictFloats writes a row of one band under the floating-point predictor.
func predictFloats(row []byte, samples []float32) {
	for i, sample := range samples {
		bits := math.Float32bits(sample)
		for b := range 4 {
			row[b*len(samples)+i] = byte(bits >> (24 - 8*b))
		}
	}
	for i := len(row) - 1; i > 0; i-- {
		row[i] -= row[i-1]
	}
}

func putUnsigned(order binary.ByteOrder, data []byte, value uint64) {
	switch len(data) {
	case 1:
		data[0] = byte(value)
	case 2:
		order.PutUint16(data, uint16(value))
	case 4:
		order.PutUint32(data, uint32(value))
	default:
		order.PutUint64(data, value)
	}
}

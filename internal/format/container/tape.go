package container

import (
	"bufio"
	"bytes"
	"hash/crc32"
	"io"
	"slices"
)

// Tape reads a file from front to back. It never allocates more than the file
// has left, whatever length it is asked for.
type Tape struct {
	At  int64  // bytes passed
	CRC uint32 // of those bytes
	Err error  // the first failure of the disk; the tape ends there

	size   int64
	in     *bufio.Reader
	buffer []byte
}

// NewTape starts at the beginning of a file.
func NewTape(file *io.SectionReader) *Tape {
	return &Tape{size: file.Size(), in: bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 64<<10)}
}

// Left returns the number of bytes to come.
func (t *Tape) Left() uint64 { return uint64(t.size - t.At) }

// Take returns the next n bytes, or as many as are left, but at most MaxBlock.
// They last until the next call.
func (t *Tape) Take(n uint64) []byte {
	n = min(n, t.Left(), MaxBlock)
	t.buffer = slices.Grow(t.buffer[:0], int(n))[:n]
	got, err := io.ReadFull(t.in, t.buffer)
	t.At, t.CRC = t.At+int64(got), crc32.Update(t.CRC, crc32.IEEETable, t.buffer[:got])
	if err != nil {
		t.Err, t.size = err, t.At
	}
	return t.buffer[:got]
}

// Skip passes n bytes, or as many as are left.
func (t *Tape) Skip(n uint64) {
	for n > 0 && t.Left() > 0 {
		n -= uint64(len(t.Take(min(n, 64<<10))))
	}
}

// Written returns a file without the zeros that a power loss leaves at its end,
// in place of the blocks that never reached the disk.
func Written(file *io.SectionReader) *io.SectionReader {
	const sector = 512 // fewer zeros are data
	buffer := make([]byte, 64<<10)
	end := file.Size()
	for end > 0 {
		block := buffer[:min(end, int64(len(buffer)))]
		if _, err := file.ReadAt(block, end-int64(len(block))); err != nil {
			return file // a tape will meet the fault in its turn
		}
		kept := len(bytes.TrimRight(block, "\x00"))
		if end -= int64(len(block) - kept); kept > 0 {
			break
		}
	}
	if file.Size()-end < sector {
		return file
	}
	return io.NewSectionReader(file, 0, end)
}

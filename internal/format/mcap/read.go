package mcap

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"time"

	"github.com/cairn-nav/cairn/internal/format/container"
)

type reader struct {
	scan *container.Scan
	file *io.SectionReader
	tape *container.Tape
	catalogue

	unchecked bool // some messages had no checksum but that of the whole file
}

// Read passes the messages of a file to a scan.
func Read(file *io.SectionReader, scan *container.Scan) error {
	file = container.Written(file)
	r := reader{scan: scan, file: file, tape: container.NewTape(file), catalogue: newCatalogue(scan)}
	if string(r.tape.Take(uint64(len(Magic)))) != Magic {
		return cmp.Or(r.tape.Err, errors.New("is not an MCAP file of version 0"))
	}
	// The summary repeats the channels, which saves the rest of the file when
	// the chunk that declared them is damaged.
	if err := r.enterSummary(file); err != nil {
		return err
	}
	for {
		if more, err := r.next(); !more || err != nil {
			scan.Orphans(r.orphans)
			return cmp.Or(r.tape.Err, err)
		}
	}
}

// next reads one record of the data section.
func (r *reader) next() (more bool, err error) {
	start, crc := r.tape.At, r.tape.CRC
	prefix := fields{rest: r.tape.Take(prefixSize)}
	op, size := byte(prefix.uint(1)), prefix.uint(8)
	switch {
	case op == opChunk && size <= container.MaxBlock:
		return r.chunk(start, size)
	case op == 0 || prefix.short || size > r.tape.Left():
		r.cut(r.file.Size()-start, "")
		return false, nil
	case op == opFooter:
		return false, nil
	case op == opDataEnd:
		end := fields{rest: r.tape.Take(min(size, 4))}
		if want := uint32(end.uint(4)); r.unchecked && want != 0 && want != crc {
			r.scan.Warn("fails its checksum, so some of its messages may be damaged")
		}
		if _, closed := footer(r.file); !closed {
			r.scan.Warn("is cut short in its index: no message is lost")
		}
		return false, nil
	case op < opSchema || op > opChunk:
		r.tape.Skip(size)
	case size > container.MaxBlock:
		r.scan.Warn("the record at byte %d is lost: %v", start, container.ErrTooLarge)
		r.tape.Skip(size)
	default:
		r.unchecked = true
		err = r.enter(op, r.tape.Take(size))
	}
	return true, err
}

func (r *reader) cut(lost int64, detail string) {
	if lost == 0 {
		r.scan.Cut("it was never closed, and what the recorder had yet to write is lost")
		return
	}
	r.scan.Cut(fmt.Sprintf("its last %s cannot be read in full%s", container.Size(lost), detail))
}

func (r *reader) chunk(start int64, size uint64) (more bool, err error) {
	whole := size <= r.tape.Left()
	f := fields{rest: r.tape.Take(size)}
	from, to, plainSize, crc, compression := f.uint(8), f.uint(8), f.uint(8), uint32(f.uint(4)), f.text()
	packed := f.take(min(f.uint(8), uint64(len(f.rest))))
	span := time.Duration(to - from).Seconds()
	records, fault := r.scan.Unpack(compression, packed, plainSize)
	if !whole {
		// The messages before the cut are as good as any, though no checksum can say so.
		err := r.enterAll(records)
		detail := fmt.Sprintf(", a chunk of %.2f s", span)
		if f.short {
			detail = ""
		}
		r.cut(r.file.Size()-start, detail)
		return false, err
	}
	switch {
	case fault != nil:
	case crc != 0 && crc != crc32.ChecksumIEEE(records):
		fault = errors.New("it fails its checksum")
	case f.short || !framed(records):
		fault = errors.New("its records are malformed")
	}
	if fault != nil {
		r.scan.Warn("the chunk at byte %d (%s, %.2f s) is lost: %v", start, container.Size(size), span, fault)
		return true, nil
	}
	r.unchecked = r.unchecked || crc == 0
	return true, r.enterAll(records)
}

// framed reports whether whole records fill a chunk exactly.
func framed(records []byte) bool {
	for f := (fields{rest: records}); len(f.rest) > 0; {
		if _, _, ok := f.record(); !ok {
			return false
		}
	}
	return true
}

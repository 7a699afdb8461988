package geotiff

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"

	"github.com/cairn-nav/cairn/internal/format/picture"
)

// The values of tagCompression.
const (
	compressionNone       = 1
	compressionLZW        = 5
	compressionJPEG       = 7
	compressionDeflate    = 8
	compressionPackBits   = 32773
	compressionOldDeflate = 32946
	compressionZstd       = 50000
)

func hasChecksum(compression int) bool {
	return compression == compressionDeflate || compression == compressionOldDeflate || compression == compressionZstd
}

func usesPredictor(compression int) bool {
	return hasChecksum(compression) || compression == compressionLZW
}

func checkCompression(compression int) error {
	if usesPredictor(compression) || compression == compressionNone || compression == compressionJPEG || compression == compressionPackBits {
		return nil
	}
	name, ok := map[int]string{34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL"}[compression]
	if !ok {
		name = fmt.Sprint("method ", compression)
	}
	return fmt.Errorf("the TIFF is compressed by %s, which Cairn cannot read: rewrite it with gdal_translate -co COMPRESS=DEFLATE", name)
}

// decompress returns the rows of a block.
func (l *layer) decompress(stored *io.SectionReader) (io.ReadCloser, error) {
	switch l.compression {
	case compressionLZW:
		return lzw.NewReader(stored, lzw.MSB, 8), nil
	case compressionDeflate, compressionOldDeflate:
		return zlib.NewReader(stored)
	case compressionZstd:
		decoder, err := zstd.NewReader(stored, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	case compressionPackBits:
		return io.NopCloser(&packBits{in: bufio.NewReader(stored)}), nil
	case compressionJPEG:
		rows, err := l.decodeJPEG(stored)
		return io.NopCloser(bytes.NewReader(rows)), err
	}
	return io.NopCloser(stored), nil
}

// decodeJPEG returns a block as grey or RGB samples. The blocks of an image may share their tables, which are then a
// JPEG file of their own.
func (l *layer) decodeJPEG(stored *io.SectionReader) ([]byte, error) {
	const markerBytes = 2 // of the end of the tables, and of the start of the block
	each := l.interleaved()
	if l.bits != 8 || (each != 1 && each != 3) || stored.Size() > maxTagBytes {
		return nil, errors.New("only 8-bit grey and three-colour JPEG can be read")
	}
	file, err := io.ReadAll(stored)
	if err != nil {
		return nil, err
	}
	if tables := len(l.jpegTables) - markerBytes; tables > 0 && len(file) > markerBytes {
		file = append(l.jpegTables[:tables:tables], file[markerBytes:]...)
	}
	decoded, err := picture.Decode(file)
	if err != nil {
		return nil, err
	}
	if width := decoded.Bounds().Dx(); width != l.block.X {
		return nil, fmt.Errorf("its JPEG is %d pixels wide, not %d", width, l.block.X)
	}
	rgba := image.NewRGBA(decoded.Bounds())
	draw.Draw(rgba, rgba.Rect, decoded, image.Point{}, draw.Src)
	rows := make([]byte, 0, len(rgba.Pix)/4*each)
	for i := 0; i < len(rgba.Pix); i += 4 {
		rows = append(rows, rgba.Pix[i:i+each]...)
	}
	return rows, nil
}

// packBits decodes the run-length coding of TIFF 6.0, section 9.
type packBits struct {
	in  *bufio.Reader
	run []byte // decoded, and not yet read
}

func (p *packBits) Read(out []byte) (int, error) {
	for len(p.run) == 0 {
		header, err := p.in.ReadByte()
		switch n := int(int8(header)); {
		case err != nil:
		case n >= 0:
			p.run = make([]byte, n+1)
			_, err = io.ReadFull(p.in, p.run)
		case n > -128:
			header, err = p.in.ReadByte()
			p.run = bytes.Repeat([]byte{header}, 1-n)
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(out, p.run)
	p.run = p.run[n:]
	return n, nil
}

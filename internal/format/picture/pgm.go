package picture

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"
)

// decodePGM reads a Netpbm grey map, whose samples are decimal if it is plain
// and otherwise one or two bytes, the high one first.
func decodePGM(r *bufio.Reader, plain bool) (*image.Gray, error) {
	if _, err := r.Discard(len("P5")); err != nil {
		return nil, err
	}
	var width, height, white int
	for _, field := range []*int{&width, &height, &white} {
		var err error
		if *field, err = decimal(r); err != nil {
			return nil, err
		}
	}
	if err := CheckSize(width, height); err != nil {
		return nil, err
	}
	if white < 1 || white > 0xffff {
		return nil, fmt.Errorf("the PGM's maximum value is %d, not 1 to 65535", white)
	}
	sample := oneByte
	if plain {
		sample = decimal
	} else if white > 0xff {
		sample = twoBytes
	}
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		v, err := sample(r)
		if err != nil {
			return nil, err
		}
		img.Pix[i] = byte((min(v, white)*0xff + white/2) / white)
	}
	return img, nil
}

func oneByte(r *bufio.Reader) (int, error) {
	b, err := r.ReadByte()
	return int(b), err
}

func twoBytes(r *bufio.Reader) (int, error) {
	high, _ := oneByte(r) // if this fails, so does the next
	low, err := oneByte(r)
	return high<<8 | low, err
}

// decimal skips blanks and comments, then reads a number and the one blank
// that ends it.
func decimal(r *bufio.Reader) (int, error) {
	value, digits, comment := 0, 0, false
	for {
		b, err := r.ReadByte()
		comment = b == '#' || comment && b != '\n' && b != '\r'
		blank := strings.IndexByte(" \t\n\v\f\r", b) >= 0
		switch {
		case digits > 0 && (errors.Is(err, io.EOF) || blank && !comment):
			return value, nil
		case err != nil:
			return 0, err
		case blank || comment:
		case '0' <= b && b <= '9' && digits < 9:
			value, digits = 10*value+int(b-'0'), digits+1
		default:
			return 0, errors.New("the PGM is damaged: expected a number of at most 9 digits")
		}
	}
}

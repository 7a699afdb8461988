// Package pfm reads and writes disparity maps as grey Portable Float Maps, in
// the manner of the Middlebury benchmark: bottom row first, +Inf for no match.
package pfm

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
)

const maxSide = 1 << 13

// Write writes a little-endian map.
func Write(w io.Writer, d *camera.Disparity) error {
	if _, err := fmt.Fprintf(w, "Pf\n%d %d\n-1.0\n", d.Width, d.Height); err != nil {
		return err
	}
	row := make([]float32, d.Width)
	for y := d.Height - 1; y >= 0; y-- {
		for x := range row {
			if row[x] = d.At(x, y); row[x] < 0 {
				row[x] = float32(math.Inf(1))
			}
		}
		if err := binary.Write(w, binary.LittleEndian, row); err != nil {
			return err
		}
	}
	return nil
}

// Read reads a map of at most 8192 pixels a side. Of the header's scale it
// uses only the sign, which gives the byte order.
func Read(r io.Reader) (*camera.Disparity, error) {
	in := bufio.NewReader(r)
	var (
		d     camera.Disparity
		magic string
		scale float64
	)
	if _, err := fmt.Fscan(in, &magic, &d.Width, &d.Height, &scale); err != nil || magic != "Pf" {
		return nil, errors.New("not a grey PFM file")
	}
	if min(d.Width, d.Height) < 1 || max(d.Width, d.Height) > maxSide {
		return nil, fmt.Errorf("the map claims %d×%d pixels; the limit is 1 to %d a side", d.Width, d.Height, maxSide)
	}
	var order binary.ByteOrder = binary.BigEndian
	if scale < 0 {
		order = binary.LittleEndian
	}
	_, _ = in.ReadSlice('\n') // if the file ends here, the first row says so
	d.Values = make([]float32, d.Width*d.Height)
	for y := d.Height - 1; y >= 0; y-- {
		if err := binary.Read(in, order, d.Values[y*d.Width:][:d.Width]); err != nil {
			return nil, fmt.Errorf("the map is cut short: %w", err)
		}
	}
	for i, v := range d.Values {
		if !(v >= 0 && v <= math.MaxFloat32) {
			d.Values[i] = camera.NoDisparity
		}
	}
	return &d, nil
}

package rosmsg

import (
	"image"

	"github.com/cairn-nav/cairn/internal/format/picture"
)

// Gray returns the picture's brightness.
func (m *CompressedImage) Gray() (*image.Gray, error) { return gray(m.Colour()) }

// Gray returns the picture's brightness. It may share its pixels with m.
func (m *Image) Gray() (*image.Gray, error) { return gray(m.Colour()) }

func gray(img image.Image, err error) (*image.Gray, error) {
	if err != nil {
		return nil, err
	}
	return picture.ToGray(img), nil
}

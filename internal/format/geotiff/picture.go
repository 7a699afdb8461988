package geotiff

import (
	"errors"
	"image"
	"math"
)

// CheckPicture says why the file cannot be read by Picture.
func (f *File) CheckPicture() error {
	l := f.levels[0].pixels
	switch {
	case f.White() == 0 || l.bits > 16:
		return errors.New("the TIFF holds measurements, such as heights, and not a picture: gdaldem hillshade draws one")
	case f.photometric == photometricPalette && len(f.palette) == 3<<l.bits,
		f.photometric == photometricGrey,
		f.photometric == photometricRGB && f.Bands >= 3,
		f.photometric == photometricYCbCr && f.Bands == 3 && l.compression == compressionJPEG:
		return nil
	}
	return errors.New("the TIFF's colours are not grey, RGB or a palette: rewrite it with gdal_translate -co PHOTOMETRIC=RGB")
}

// Picture returns a window of the map, or of the overview that has this index in Sizes. Where there is no data, it
// is transparent.
func (f *File) Picture(level int, window image.Rectangle) (*image.RGBA, error) {
	if err := f.CheckPicture(); err != nil {
		return nil, err
	}
	bands, err := f.read(level, window, func(_ int, sample float64) float32 { return float32(sample) })
	if err != nil {
		return nil, err
	}
	if f.Bands < 3 {
		bands = [][]float32{bands[0], bands[0], bands[0]}
	}
	picture, white := image.NewRGBA(window), f.White()
	for i := range bands[0] {
		colour := [3]float64{float64(bands[0][i]), float64(bands[1][i]), float64(bands[2][i])}
		if !(colour[0] <= white) || colour == [3]float64{f.noData, f.noData, f.noData} {
			continue
		}
		pixel := picture.Pix[4*i:][:4]
		for c, sample := range colour {
			if f.photometric == photometricPalette {
				pixel[c] = uint8(f.palette[c*len(f.palette)/3+int(max(colour[0], 0))] / 256)
			} else {
				pixel[c] = uint8(sample*math.MaxUint8/white + 0.5)
			}
		}
		pixel[3] = math.MaxUint8
	}
	return picture, nil
}

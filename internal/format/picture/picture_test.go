package picture

import (
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readContent(t *testing.T, content string) (*image.Gray, error) {
	path := filepath.Join(t.TempDir(), "frame")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return ReadGray(path)
}

func asPNG(img image.Image) string {
	var b strings.Builder
	_ = png.Encode(&b, img)
	return b.String()
}

func asJPEG(img image.Image) string {
	var b strings.Builder
	_ = jpeg.Encode(&b, img, &jpeg.Options{Quality: 100})
	return b.String()
}

func TestEveryKindOfPictureGivesTheSameGrey(t *testing.T) {
	want, row := []byte{76, 150, 29}, image.Rect(0, 0, 3, 1) // BT.601's red, green and blue
	primaries := &image.NRGBA{Pix: []byte{255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255}, Stride: 12, Rect: row}
	for name, content := range map[string]string{
		"grey PNG":    asPNG(&image.Gray{Pix: want, Stride: 3, Rect: row}),
		"16-bit PNG":  asPNG(&image.Gray16{Pix: []byte{76, 76, 150, 150, 29, 29}, Stride: 6, Rect: row}),
		"colour PNG":  asPNG(primaries),
		"alpha PNG":   asPNG(&image.NRGBA{Pix: []byte{255, 0, 0, 9, 0, 255, 0, 99, 0, 0, 255, 255}, Stride: 12, Rect: row}),
		"palette PNG": asPNG(&image.Paletted{Pix: []byte{0, 1, 2}, Stride: 3, Rect: row, Palette: color.Palette{primaries.At(0, 0), primaries.At(1, 0), primaries.At(2, 0)}}),
		"JPEG":        asJPEG(primaries),
		"PGM":         "P5\n# by hand\n3 1\n255\n" + string(want),
		"12-bit PGM":  "P5 3 1 4095\n\x04\xc4\x09\x69\x01\xd2",
		"plain PGM":   "P2\r\n3\t1 # size\r\n255\r\n76 150\r\n29",
	} {
		img, err := readContent(t, content)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		near := func(a, b byte) bool { return a == b || name == "JPEG" && max(a, b)-min(a, b) == 1 }
		if img.Rect != row || !slices.EqualFunc(img.Pix[:3], want, near) {
			t.Errorf("%s gave %v, want %v", name, img, want)
		}
	}
}

func TestACutPictureIsNamedAsSuch(t *testing.T) {
	noise := image.NewGray(image.Rect(0, 0, 16, 16))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	for _, whole := range []string{asPNG(noise), asJPEG(noise), "P5 16 16 255\n" + string(noise.Pix)} {
		for n := len(whole) - 1; n >= 8; n -= 13 {
			if _, err := readContent(t, whole[:n]); err == nil || !strings.Contains(err.Error(), "frame: the picture is cut short") {
				t.Fatalf("%d bytes of %q...: %v", n, whole[:4], err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	damaged := []byte(asPNG(image.NewGray(image.Rect(0, 0, 9, 9))))
	damaged[30] ^= 1 // in the header's checksum
	for content, want := range map[string]string{
		"":                     "cut short",
		"GIF89a and so on":     "not a PNG, JPEG or PGM",
		string(damaged):        "is damaged",
		"P5 16000 16000 255\n": "claims 16000×16000",
		"P5 0 4 255\n":         "claims 0×4",
		"P5 4 4 0\n":           "maximum value",
		"P5 4 four 255\n":      "expected a number",
		asPNG(image.NewGray(image.Rect(0, 0, maxSide+1, 1))): "claims 16385×1",
	} {
		if _, err := readContent(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gave %v, want %q", content, err, want)
		}
	}
}

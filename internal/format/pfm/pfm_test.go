package pfm

import (
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
)

var sample = camera.Disparity{Width: 2, Height: 2, Values: []float32{1, camera.NoDisparity, 0, 2.5}}

const (
	littleEndian = "Pf\n2 2\n-1.0\n" + "\x00\x00\x00\x00\x00\x00\x20\x40" + "\x00\x00\x80\x3f\x00\x00\x80\x7f"
	bigEndian    = "Pf\r\n2 2\r\n0.0039\r\n" + "\x00\x00\x00\x00\x40\x20\x00\x00" + "\x3f\x80\x00\x00\x7f\xc0\x00\x00"
)

func TestWrite(t *testing.T) {
	var got strings.Builder
	if err := Write(&got, &sample); err != nil || got.String() != littleEndian {
		t.Errorf("wrote %q, %v", got.String(), err)
	}
}

func TestRead(t *testing.T) {
	for _, file := range []string{littleEndian, bigEndian} {
		if got, err := Read(strings.NewReader(file)); err != nil || got.Width != 2 || !slices.Equal(got.Values, sample.Values) {
			t.Errorf("%q gave %v, %v", file, got, err)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for file, want := range map[string]string{
		"":                      "not a grey PFM",
		"PF\n2 2\n-1\n":         "not a grey PFM",
		"Pf\n2 999999999\n-1\n": "limit",
		"Pf\n-2 2\n-1\n":        "limit",
		littleEndian[:25]:       "cut short",
	} {
		if _, err := Read(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", file, err, want)
		}
	}
}

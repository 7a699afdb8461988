package paint

import (
	"image/color"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
)

func TestNearerIsLighter(t *testing.T) {
	values := []float32{camera.NoDisparity, 0, 5, 10, 15, 20, 25, 30, 35, 40, 99}
	img := Disparity(&camera.Disparity{Width: len(values), Height: 1, Values: values}, 40)
	if got := img.RGBAAt(0, 0); got != (color.RGBA{A: 0xff}) {
		t.Errorf("no match is %v, not black", got)
	}
	grey := func(x int) int { return int(color.GrayModel.Convert(img.At(x, 0)).(color.Gray).Y) }
	last := len(values) - 1
	for x := 1; x < last; x++ {
		if grey(x) < grey(x-1)+12 {
			t.Errorf("disparity %g has grey level %d, after %d", values[x], grey(x), grey(x-1))
		}
	}
	if img.At(last, 0) != img.At(last-1, 0) {
		t.Error("a disparity beyond the scale is not the colour of its end")
	}
}

func TestOklabAgreesWithPublishedColours(t *testing.T) {
	for lab, want := range map[[3]float64][4]byte{
		{1, 0, 0}:                     {255, 255, 255, 255},
		{0.62796, 0.22486, 0.12585}:   {255, 0, 0, 255},
		{0.45201, -0.03246, -0.31153}: {0, 0, 255, 255},
	} {
		if got := fromOklab(lab[0], lab[1], lab[2]); got != want {
			t.Errorf("%v is %v, want %v", lab, got, want)
		}
	}
}

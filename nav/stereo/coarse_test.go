package stereo

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestACoarseMatchShowsTheSameSurface(t *testing.T) {
	cam := camera.Stereo{Width: 241, Height: 123, Focal: 200, Cx: 118, Cy: 60, Baseline: 0.1}
	ground, scene := slope{atOrigin: 8, perColumn: 0.02, perRow: 0.15}, texture(3, 30)
	cfg := DefaultConfig()
	cfg.Disparities = 64
	picture, half := must(NewCoarseMatcher(cam, cfg)).Match(
		photograph(cam.Width, cam.Height, 1, 2, scene), photograph(cam.Width, cam.Height, 2, 2, ground.fromRight(scene)))
	if size := picture.Rect.Size(); size.X != 120 || size.Y != 61 {
		t.Fatalf("the picture is %v", size)
	}
	for by, d := range map[camera.Stereo]*camera.Disparity{Halved(cam): half, cam: Enlarge(half, cam)} {
		var sum, squares, count float64
		for i, value := range d.Values {
			if x := i % d.Width; value > 0 && x > d.Width/5 {
				u, v, seen := cam.Project(by.Reconstruct(float64(x), float64(i/d.Width), float64(value)))
				miss := seen - ground.disparity(u, v)
				sum, squares, count = sum+miss, squares+miss*miss, count+1
			}
		}
		// The map expects 0.2 of a halved pixel.
		if bias, rms := sum/count, math.Sqrt(squares/count); count < 0.7*float64(len(d.Values)) || math.Abs(bias) > 0.1 || rms > 0.4 {
			t.Errorf("%d wide: %g pixels are off by %.2f on the whole, and %.2f RMS", d.Width, count, bias, rms)
		}
	}
	// The middle of the first halved pixel is the corner between four whole ones.
	if miss := Halved(cam).Reconstruct(0, 0, 5).Sub(cam.Reconstruct(0.5, 0.5, 10)); miss != (geom.Vec3{}) {
		t.Errorf("the halved camera is off by %v", miss)
	}
}

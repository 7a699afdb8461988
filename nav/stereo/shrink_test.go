package stereo

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

func TestLargePicturesShrinkWithTheirCalibration(t *testing.T) {
	for width, want := range map[int]int{1000: 1000, 1241: 620, 2048: 682} {
		rig := idealRig()
		rig.Left = camera.Lens{Width: width, Height: 61, Fx: 700, Fy: 700, Cx: float64(width) / 2, Cy: 28}
		rig.Right = rig.Left
		r, err := NewRectifier(rig)
		if err != nil {
			t.Fatal(err)
		}
		left, _, err := r.Rectify(sensor.StereoPair{
			Left: photographWall(rig.Left, geom.Identity()), Right: photographWall(rig.Right, rig.LeftFromRight),
		})
		cam := r.Camera()
		if err != nil || cam.Width != want || left.Rect.Dx() != want {
			t.Fatalf("%d pixels across became %d, want %d: %v", width, cam.Width, want, err)
		}
		var squares float64
		for i, grey := range left.Pix {
			ray := cam.Reconstruct(float64(i%want), float64(i/want), 1)
			squares += math.Pow(float64(grey)-paintedWall(geom.Identity(), ray), 2)
		}
		// Rounding alone leaves 0.3, and a quarter of a pixel's shift 0.6.
		if rms := math.Sqrt(squares / float64(len(left.Pix))); rms > 0.4 {
			t.Errorf("%d pixels across: the picture is %.2f grey levels from what its camera sees", width, rms)
		}
	}
}

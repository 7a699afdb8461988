package depth

import (
	"image"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

func mount(width int, distortion float64) sensor.CameraMount {
	w := float64(width)
	return sensor.CameraMount{BodyFromCamera: geom.Identity(), Lens: camera.Lens{
		Width: width, Height: width * 3 / 4, Fx: 0.8 * w, Fy: 0.81 * w, Cx: 0.51 * w, Cy: 0.37 * w, Coefficients: [8]float64{distortion},
	}}
}

// frame gives each pixel the depth at which its ray meets a scene.
func frame(lens camera.Lens, depthAlong func(ray geom.Vec3) float64) sensor.DepthFrame {
	f := sensor.DepthFrame{Width: lens.Width, Height: lens.Height}
	for i := range f.Width * f.Height {
		ray, _ := lens.Ray(float64(i%f.Width), float64(i/f.Width))
		f.Depths = append(f.Depths, float32(depthAlong(ray)))
	}
	return f
}

func convert(t *testing.T, m sensor.DepthMount, scene func(geom.Vec3) float64) (*Converter, *camera.Disparity) {
	t.Helper()
	c, err := New(m, Config{Error: 0.01, Widest: 160})
	if err != nil {
		t.Fatal(err)
	}
	d, err := c.Disparity(frame(m.Lens, scene))
	if err != nil {
		t.Fatal(err)
	}
	return c, d
}

// points returns what an eye sees, in the body frame.
func points(eye Eye, d *camera.Disparity) (seen []geom.Vec3) {
	for i, v := range d.Values {
		if v >= 0 {
			seen = append(seen, eye.BodyFromCamera.Apply(eye.Camera.Reconstruct(float64(i%d.Width), float64(i/d.Width), float64(v))))
		}
	}
	return seen
}

var normal = geom.Vec3{X: 0.2, Y: 0.5, Z: 1}.Unit()

// wall is a slanted plane, a metre from the camera.
func wall(ray geom.Vec3) float64 { return 1 / ray.Dot(normal) }

func onTheWall(t *testing.T, eye Eye, d *camera.Disparity, share, tolerance float64) {
	t.Helper()
	seen := points(eye, d)
	if float64(len(seen)) < share*float64(len(d.Values)) {
		t.Errorf("%d of %d pixels have a depth", len(seen), len(d.Values))
	}
	for _, p := range seen {
		if off := p.Dot(normal) - 1; math.Abs(off) > tolerance {
			t.Fatalf("%v is %.4f m off the wall", p, off)
		}
	}
}

func TestAPlaneStaysWhereItIs(t *testing.T) {
	for _, m := range []sensor.CameraMount{mount(160, 0), mount(160, -0.15), mount(480, -0.15)} {
		c, d := convert(t, sensor.DepthMount{CameraMount: m}, wall)
		onTheWall(t, c.Depth, d, 0.99, 0.0005)
	}
}

func TestAnEdgeLeavesNoPointInMidAir(t *testing.T) {
	c, d := convert(t, sensor.DepthMount{CameraMount: mount(480, -0.15)}, func(ray geom.Vec3) float64 {
		return 2 + math.Copysign(1, ray.X+0.3*ray.Y)
	})
	for _, p := range points(c.Depth, d) {
		if math.Abs(math.Abs(p.Z-2)-1) > 1e-4 {
			t.Fatalf("%v is on neither surface", p)
		}
	}
}

func TestDriversWordsForUnknownAreNotDepths(t *testing.T) {
	for _, unknown := range []float64{0, -1, 65.535, math.NaN(), math.Inf(1)} {
		c, d := convert(t, sensor.DepthMount{CameraMount: mount(160, 0)}, func(geom.Vec3) float64 { return unknown })
		if seen := points(c.Depth, d); len(seen) > 0 {
			t.Errorf("%g became %v", unknown, seen[0])
		}
	}
}

func TestDepthsMoveToThePictureCamera(t *testing.T) {
	colour := mount(320, 0.05)
	colour.BodyFromCamera = geom.Pose{R: geom.FromEuler(0.02, -0.03, 0.01), T: geom.Vec3{X: 0.06}}
	c, d := convert(t, sensor.DepthMount{CameraMount: mount(120, 0), Image: &colour}, wall)
	_, d, err := c.Register(image.NewGray(image.Rect(0, 0, 320, 240)), d)
	if err != nil {
		t.Fatal(err)
	}
	onTheWall(t, c.Picture, d, 0.85, 0.008) // half a coarse pixel, on that slant
}

func TestAFrameOfAnotherSizeIsRefused(t *testing.T) {
	c, _ := convert(t, sensor.DepthMount{CameraMount: mount(160, 0)}, wall)
	if _, err := c.Disparity(frame(mount(80, 0).Lens, wall)); err == nil || !strings.Contains(err.Error(), "80×60") {
		t.Errorf("got %v", err)
	}
}

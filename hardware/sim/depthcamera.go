package sim

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// depthCamera is an active stereo camera that looks down at the ground ahead. It projects its own pattern, so
// it needs neither light nor texture.
type depthCamera struct {
	mount  sensor.CameraMount // the true one
	camera *render.Camera
	rng    random.Stream
	dusty  bool    // it has more holes, and flying pixels at edges
	scale  float32 // the distance that it reports, over the true one
	next   sensor.Time
}

func newDepthCamera(b body.Body, w *World, seed uint64) (*depthCamera, error) {
	const width, height, focal, pitch = 256, 160, 135, 35 * geom.Degree
	d := &depthCamera{rng: random.New(seed, "depth"), scale: 1, mount: sensor.CameraMount{
		Lens: camera.Lens{Width: width, Height: height, Fx: focal, Fy: focal, Cx: width / 2, Cy: height / 2},
		BodyFromCamera: geom.Pose{
			R: geom.FromEuler(0, pitch, 0).Mul(camera.LinkFromOptical()),
			T: geom.Vec3{X: 0.28 * b.Diameter, Z: 0.95 * b.Height},
		},
	}}
	var err error
	d.camera, err = render.NewCamera(w.scene, d.mount.Lens, 1, seed)
	return d, err
}

// render takes a frame. As with any stereo camera, the noise grows with the square of the depth.
func (d *depthCamera) render(t sensor.Time, worldFromCamera geom.Pose, boxes []ground.Box, covered bool) sensor.DepthFrame {
	const nearest, furthest, noiseAt1m, edgeJump = 0.2, 8, 0.004, 0.1
	lens := d.mount.Lens
	frame := sensor.DepthFrame{Time: t, Width: lens.Width, Height: lens.Height, Depths: make([]float32, lens.Width*lens.Height)}
	if covered {
		return frame
	}
	holes := 0.01
	if d.dusty {
		holes = 0.05
	}
	truth := d.camera.Depths(worldFromCamera, boxes...)
	for i, z := range truth {
		if z < nearest || z > furthest || d.rng.Float64() < holes {
			continue
		}
		if above := truth[max(i-lens.Width, 0)]; d.dusty && i >= lens.Width && math.Abs(float64(above-z)) > edgeJump && d.rng.IntN(2) == 0 {
			z += (above - z) * float32(d.rng.Float64())
		}
		frame.Depths[i] = d.scale * (z + noiseAt1m*z*z*float32(d.rng.NormFloat64()))
	}
	return frame
}

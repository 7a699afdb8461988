package sim

import (
	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const cameraPitch = 30 * geom.Degree

// head is the stereo camera.
type head struct {
	mount       sensor.StereoMount
	left, right *render.Camera
}

// newHead builds a camera at the front of a body. No two are quite alike.
func newHead(b body.Body, w *World, seed uint64) (*head, error) {
	chance := random.New(seed, "head")
	baseline, cameraHeight := b.Diameter/8, min(0.625*b.Diameter, 0.85*b.Height)
	h := &head{mount: sensor.StereoMount{
		Rig: camera.Rig{
			Left: newLens(chance), Right: newLens(chance),
			LeftFromRight: geom.Pose{
				R: geom.Exp(chance.Normal3(1).Unit().Scale(chance.Between(0.6, 1.2) * geom.Degree)),
				T: geom.Vec3{X: baseline}.Add(chance.Normal3(0.0002)),
			},
		},
		BodyFromLeft: geom.Pose{
			R: geom.FromEuler(0, cameraPitch, 0).Mul(camera.LinkFromOptical()),
			T: geom.Vec3{X: 0.35 * b.Diameter, Y: baseline / 2, Z: cameraHeight},
		},
	}}
	exposure := w.light.share * chance.Between(112, 135)
	mismatch := 1 + chance.Sign()*chance.Between(0.04, 0.1)
	var err error
	if h.left, err = render.NewCamera(w.scene, h.mount.Rig.Left, exposure, chance.Uint64()); err != nil {
		return nil, err
	}
	if h.right, err = render.NewCamera(w.scene, h.mount.Rig.Right, exposure*mismatch, chance.Uint64()); err != nil {
		return nil, err
	}
	return h, nil
}

// newLens returns a lens with barrel distortion that sees about 112° across.
func newLens(chance random.Stream) camera.Lens {
	const width, height = 516, 389
	about := func(value, tolerance float64) float64 { return value + chance.Between(-tolerance, tolerance) }
	focal := about(212, 1.5)
	return camera.Lens{
		Width: width, Height: height,
		Fx: focal, Fy: about(focal, 0.3), Cx: about(width/2, 4), Cy: about(height/2, 4),
		Model:        camera.Radial,
		Coefficients: [8]float64{about(-0.11, 0.003), about(0.013, 0.0003), about(0, 0.0005), about(0, 0.0005)},
	}
}

// exposure is what a stereo pair is to show.
type exposure struct {
	time          sensor.Time
	worldFromBody geom.Pose
	boxes         []ground.Box
	hand          float64 // the share of the view that it hides
}

func (h *head) render(e exposure) sensor.StereoPair {
	worldFromLeft := e.worldFromBody.Mul(h.mount.BodyFromLeft)
	pair := sensor.StereoPair{Time: e.time, Left: blank(h.mount.Rig.Left), Right: blank(h.mount.Rig.Right)}
	if e.hand < 1 {
		pair.Left = h.left.Picture(worldFromLeft, e.boxes...)
		pair.Right = h.right.Picture(worldFromLeft.Mul(h.mount.Rig.LeftFromRight), e.boxes...)
	}
	if e.hand > 0 {
		hide(e.hand, random.New(uint64(e.time), "hand"), pair.Left, pair.Right)
	}
	return pair
}

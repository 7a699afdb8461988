package sim

import (
	"image"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const cameraPitch, mastPitch = 30 * geom.Degree, 14 * geom.Degree

// cameraModel is a make of camera.
type cameraModel struct {
	width, height int
	focal         float64
	period        time.Duration
}

// The wide lens has a horizontal field of view of about 112°. The small one, which a pan-tilt head carries, has
// 102°. A car has the small lens at the rate of the wide one.
var (
	wideLens  = cameraModel{516, 389, 212, framePeriod}
	smallLens = cameraModel{320, 240, 148, 2 * time.Second / 15}
	carLens   = cameraModel{320, 240, 148, framePeriod}
)

// stereoCamera is the simulated stereo pair.
type stereoCamera struct {
	panTilt     body.Head
	period      time.Duration
	mount       sensor.StereoMount // the true mounting and calibration, except for the right picture's shift
	gain        *autoExposure      // nil if it is steady
	shutter     time.Duration      // 0 for pictures that motion does not blur
	left, right *render.Camera
}

// newStereoCamera builds a stereo pair at the front of a body, with random manufacturing tolerances. The right
// picture is moved by shift pixels, which the calibration does not include.
func newStereoCamera(b body.Body, w *World, seed uint64, shift geom.Vec2) (*stereoCamera, error) {
	rng := random.New(seed, "head")
	baseline, pitch, size := b.Diameter/8, cameraPitch, wideLens
	middle := geom.Vec3{X: 0.35 * b.Diameter, Z: min(0.625*b.Diameter, 0.85*b.Height)}
	if !b.TurnsOnSpot() {
		baseline, size, middle.X = b.Width()/4, carLens, 0.85*b.Extent(geom.Vec2{X: 1})
	}
	if b.Head.Fitted() {
		baseline, pitch, size, middle = 0.3*b.Diameter, mastPitch, smallLens, b.Head.Pivot.Add(geom.Vec3{X: 0.03, Z: 0.04})
	}
	h := &stereoCamera{panTilt: b.Head, period: size.period, mount: sensor.StereoMount{
		Rig: camera.Rig{
			Left: newLens(size, rng), Right: newLens(size, rng),
			LeftFromRight: geom.Pose{
				R: geom.Exp(rng.Normal3(1).Unit().Scale(rng.Between(0.6, 1.2) * geom.Degree)),
				T: geom.Vec3{X: baseline}.Add(rng.Normal3(0.0002)),
			},
		},
		BodyFromLeft: geom.Pose{
			R: geom.FromEuler(0, pitch, 0).Mul(camera.LinkFromOptical()),
			T: middle.Add(geom.Vec3{Y: baseline / 2}),
		},
	}}
	exposure := w.lighting.brightness * rng.Between(112, 135)
	mismatch := 1 + rng.Sign()*rng.Between(0.04, 0.1)
	var err error
	if h.left, err = render.NewCamera(w.scene, h.mount.Rig.Left, exposure, rng.Uint64()); err != nil {
		return nil, err
	}
	shifted := h.mount.Rig.Right
	shifted.Cx, shifted.Cy = shifted.Cx+shift.X, shifted.Cy+shift.Y
	if h.right, err = render.NewCamera(w.scene, shifted, exposure*mismatch, rng.Uint64()); err != nil {
		return nil, err
	}
	return h, nil
}

// newLens returns a lens with barrel distortion.
func newLens(m cameraModel, rng random.Stream) camera.Lens {
	about := func(value, tolerance float64) float64 { return value + rng.Between(-tolerance, tolerance) }
	focal := about(m.focal, 1.5)
	return camera.Lens{
		Width: m.width, Height: m.height,
		Fx: focal, Fy: about(focal, 0.3), Cx: about(float64(m.width/2), 4), Cy: about(float64(m.height/2), 4),
		Model:        camera.Radial,
		Coefficients: [8]float64{about(-0.11, 0.003), about(0.013, 0.0003), about(0, 0.0005), about(0, 0.0005)},
	}
}

// exposure is the state of the scene that is needed to render one stereo pair.
type exposure struct {
	time           sensor.Time
	opened, closed geom.Pose // the left camera's pose, without vergence, as the shutter opens and closes
	leftFromRight  geom.Pose
	boxes          []ground.Box
	occlusion      float64 // the fraction of the view that a hand covers
	gaze           body.Gaze
}

// pose returns the pose of the left camera's optical frame, without vergence.
func (h *stereoCamera) pose(worldFromBody geom.Pose, gaze body.Gaze) geom.Pose {
	return worldFromBody.Mul(h.panTilt.Carry(gaze)).Mul(h.mount.BodyFromLeft)
}

// InPicture returns where a point of the world is in the left picture now, as
// shares of its width and height.
func (s *Sim) InPicture(point geom.Vec3) geom.Vec2 {
	lens := s.stereo.mount.Rig.Left
	u, v := lens.Project(s.Truth().WorldFromCamera.Inverse().Apply(point))
	return geom.Vec2{X: u / float64(lens.Width), Y: v / float64(lens.Height)}
}

// expose captures the scene for a stereo pair at time t. The shutter interval is centred on t, and the body and
// the gimbal move at constant rates during it.
func (s *Sim) expose(t sensor.Time) exposure {
	h, state, gaze := s.stereo, s.stateAt(t), s.gimbal.At(t)
	e := exposure{time: t, boxes: s.obstacles.visibleBoxes(), occlusion: s.occlusion, gaze: gaze, leftFromRight: h.mount.Rig.LeftFromRight}
	e.opened = h.pose(state.WorldFromBody, gaze)
	if e.closed = e.opened; h.shutter > 0 {
		from, to := s.gimbal.At(s.now.Add(-Tick)), s.gimbal.At(s.now)
		after := func(seconds float64) geom.Pose {
			share := seconds / Tick.Seconds()
			return h.pose(state.After(seconds), body.Gaze{Pan: gaze.Pan + share*(to.Pan-from.Pan), Tilt: gaze.Tilt + share*(to.Tilt-from.Tilt)})
		}
		e.opened, e.closed = after(-h.shutter.Seconds()/2), after(h.shutter.Seconds()/2)
	}
	return e
}

func (h *stereoCamera) render(e exposure) sensor.StereoPair {
	gain := h.gain.at(e.time)
	take := func(c *render.Camera, leftFromCamera geom.Pose, swivel geom.Quat) *image.Gray {
		opened := e.opened.Mul(leftFromCamera).Mul(geom.Pose{R: swivel})
		if c.Gain = gain; e.opened == e.closed {
			return c.Picture(opened, e.boxes...)
		}
		return c.MotionBlurred(opened, e.closed.Mul(leftFromCamera).Mul(geom.Pose{R: swivel}), e.boxes...)
	}
	left, right := e.gaze.Swivels()
	pair := sensor.StereoPair{Time: e.time, Left: blank(h.mount.Rig.Left), Right: blank(h.mount.Rig.Right)}
	if e.occlusion < 1 {
		pair.Left, pair.Right = take(h.left, geom.Identity(), left), take(h.right, e.leftFromRight, right)
	}
	if e.occlusion > 0 {
		occlude(e.occlusion, random.New(uint64(e.time), "hand"), pair.Left, pair.Right)
	}
	return pair
}

package pilot

import (
	"context"
	"image"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/ortho"
)

const (
	mosaicPeriod = 500 * time.Millisecond
	// mosaicRefresh is how often a camera that has not moved colours the ground, by the robot's clock.
	mosaicRefresh = 3 * time.Second
)

// Mosaic returns the colours of the ground.
func (p *Pilot) Mosaic() *ortho.Mosaic { return &p.mosaic }

// runMosaic is the worker that colours the ground.
func (p *Pilot) runMosaic(ctx context.Context) error {
	var last geom.Pose
	var lastTime sensor.Time
	return repeat(ctx, mosaicPeriod, nil, func() {
		shot, taken, ok := p.newestShot()
		if !ok {
			return
		}
		motion := last.Inverse().Mul(shot.WorldFromCamera)
		turned := motion.R.Apply(geom.Vec3{Z: 1}).Z < math.Cos(5*geom.Degree)
		if turned || motion.T.Norm() > 3*p.cfg.Setup.Lattice.Cell || taken.Sub(lastTime) >= mosaicRefresh {
			p.mosaic.Add(p.Map(), shot)
			last, lastTime = shot.WorldFromCamera, taken
		}
	})
}

// newestShot returns the picture to colour the ground from. The operator's camera is preferred for its colour. A range
// camera's grey picture is otherwise better: the heights were measured in it, and its pose allows for a head.
func (p *Pilot) newestShot() (shot ortho.Shot, taken sensor.Time, ok bool) {
	has, view, picture := p.cfg.Setup.Sensors, p.View(), p.Picture()
	ranged := view != nil && view.Image != nil
	var mount sensor.CameraMount
	switch {
	case picture != nil && has.Camera != nil && has.Head == nil && (!ranged || inColour(picture.Image) && view.Time.Sub(picture.Time) < maxPhotoAge):
		shot.Image, mount, taken = picture.Image, *has.Camera, picture.Time
	case ranged:
		c := view.Camera
		lens := camera.Lens{Width: c.Width, Height: c.Height, Fx: c.Focal, Fy: c.Focal, Cx: c.Cx, Cy: c.Cy}
		shot.Image, mount, taken = view.Image, sensor.CameraMount{Lens: lens, BodyFromCamera: view.BodyFromCamera}, view.Time
	default:
		return shot, 0, false
	}
	worldFromBody, known := p.cfg.Navigator.PoseAt(taken)
	shot.Lens, shot.WorldFromCamera = mount.Lens, worldFromBody.Mul(mount.BodyFromCamera)
	return shot, taken, known && shot.Image.Bounds().Size() == image.Pt(shot.Lens.Width, shot.Lens.Height)
}

func inColour(picture image.Image) bool {
	_, grey := picture.(*image.Gray)
	return !grey
}

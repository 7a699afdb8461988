package nav

import (
	"errors"
	"image"
	"image/draw"
	"math"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// stairDetector finds the edges of steps in one camera's images. It keeps the newest image, and extracts edges
// only on request or during a climb.
type stairDetector struct {
	unsupported error // why the robot cannot climb; the rest is unset if it cannot
	mounts      stairs.Mounts
	imageOf     func(sensor.Frame) image.Image // returns nil for another sensor's frame
	climbEdges  *stairs.Eye                    // used during a climb, by that camera's worker only

	// The navigator's lock guards these.
	latest    sensor.Picture
	depthView *View

	// surveyEdges serves LookAtStairs, one call at a time.
	surveyMu    sync.Mutex
	surveyEdges *stairs.Eye
}

// newStairDetector takes the camera that looks most nearly straight ahead.
func newStairDetector(cfg *Config) *stairDetector {
	d, has := &stairDetector{}, cfg.Sensors
	straightest := math.Cos(50 * geom.Degree)
	consider := func(mount sensor.CameraMount, imageOf func(sensor.Frame) image.Image) {
		if ahead := mount.BodyFromCamera.R.Apply(geom.Vec3{Z: 1}).X; ahead > straightest+0.01 {
			straightest, d.mounts.Camera, d.imageOf = ahead, mount, imageOf
		}
	}
	if has.Camera != nil {
		consider(*has.Camera, imageIn(func(p sensor.Picture) image.Image { return p.Image }))
	}
	if has.Depth != nil && has.Depth.Image != nil {
		consider(*has.Depth.Image, imageIn(func(f sensor.DepthFrame) image.Image { return imageOrNil(f.Image) }))
	}
	if has.Stereo != nil {
		left := sensor.CameraMount{Lens: has.Stereo.Rig.Left, BodyFromCamera: has.Stereo.BodyFromLeft}
		consider(left, imageIn(func(p sensor.StereoPair) image.Image { return imageOrNil(p.Left) }))
	}
	switch d.unsupported = cfg.Stairs.Validate(); {
	case cfg.Passive:
		d.unsupported = errPassive
	case d.unsupported != nil:
	case !cfg.Body.TurnsOnSpot():
		d.unsupported = errors.New("climbing stairs takes a robot that turns on the spot, and this one steers like a car")
	case has.IMU == nil:
		d.unsupported = errors.New("climbing stairs takes a gyro, and this robot has none")
	case d.imageOf == nil:
		d.unsupported = errors.New("climbing stairs takes a camera that looks ahead, and this robot has none")
	default:
		d.mounts.IMU = *has.IMU
		if d.climbEdges, d.unsupported = stairs.NewEye(d.mounts.Camera.Lens); d.unsupported == nil {
			d.surveyEdges, d.unsupported = stairs.NewEye(d.mounts.Camera.Lens)
		}
	}
	d.unsupported = code.Unsupported.Wrap(d.unsupported)
	return d
}

func imageIn[S sensor.Frame](picture func(S) image.Image) func(sensor.Frame) image.Image {
	return func(frame sensor.Frame) image.Image {
		if s, ok := frame.(S); ok && fromFirst(frame) {
			return picture(s)
		}
		return nil
	}
}

// imageOrNil converts an image to the interface type. A nil pointer becomes a nil interface.
func imageOrNil(picture *image.Gray) image.Image {
	if picture == nil {
		return nil
	}
	return picture
}

// observeFrame keeps a frame's image if it is from the detector's camera. During a climb, it also passes the
// image's edges to the climb.
func (c *stairClimb) observeFrame(frame sensor.Frame) error {
	d := c.detector
	if d.unsupported != nil {
		return nil //nolint:nilerr // that is no fault of the frame's
	}
	picture := d.imageOf(frame)
	if picture == nil {
		return nil
	}
	c.mu.Lock()
	d.latest = sensor.Picture{Time: frame.Stamp(), Image: picture}
	climb := c.climbing()
	c.mu.Unlock()
	if climb == nil {
		return nil
	}
	edges, err := d.climbEdges.See(frame.Stamp(), toGrey(picture))
	if err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		climb.AddSight(edges)
	}
	return err
}

// observeView keeps the main camera's newest view, whose depths measure the size of a flight.
func (c *stairClimb) observeView(view *View) {
	if view.Disparity != nil && view.unit() == 0 {
		c.detector.depthView = view
	}
}

// LookAtStairs runs the stair detector on the flight ahead, or returns the estimate of the flight that the
// robot is climbing. It may be slow.
func (n *Navigator) LookAtStairs() stairs.Look {
	const stale = 2 * time.Second
	c := n.behaviours.climb
	d := c.detector
	if d.unsupported != nil {
		return stairs.Refuse(d.unsupported)
	}
	n.mu.Lock()
	picture, ground, now, underWay := d.latest, d.depthView, n.localiser.time, c.climbing() != nil
	estimate, located := n.localiser.filter.Estimate()
	var look stairs.Look
	if underWay {
		look = c.climbing().Look()
	}
	n.mu.Unlock()

	switch {
	case underWay && look.Refusal == nil:
		return look
	case picture.Image == nil || now.Sub(picture.Time) > stale:
		return stairs.Refuse(errNoImages)
	case !located:
		return stairs.Refuse(notLocated.Err())
	}
	d.surveyMu.Lock()
	defer d.surveyMu.Unlock()
	edges, err := d.surveyEdges.Study(picture.Time, toGrey(picture.Image))
	if err != nil {
		return stairs.Refuse(err)
	}
	var points []geom.Vec3
	if ground != nil && now.Sub(ground.Time) <= stale {
		points = ground.points()
	}
	return stairs.Survey(n.cfg.Body, d.mounts, edges, estimate.WorldFromBody.R, points)
}

func toGrey(picture image.Image) *image.Gray {
	switch p := picture.(type) {
	case *image.Gray:
		return p
	case *image.YCbCr:
		return &image.Gray{Pix: p.Y, Stride: p.YStride, Rect: p.Rect}
	}
	out := image.NewGray(picture.Bounds())
	draw.Draw(out, out.Rect, picture, out.Rect.Min, draw.Src)
	return out
}

package nav

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/head"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/vo"
)

// stereoVision turns stereo pairs into depth and motion.
type stereoVision struct {
	bodyFromCamera geom.Pose // from the rectified left optical frame
	rectifier      *stereo.Rectifier
	matcher        *stereo.Matcher
	coarse         *stereo.CoarseMatcher // nil if the robot could not drive by it
	odometer       *vo.Odometer
	anchors        head.Anchors
	vergence       float64 // that the rectifier is for
}

func newStereoVision(cfg Config) (v *stereoVision, err error) {
	mount := cfg.Sensors.Stereo
	if mount == nil {
		return nil, nil
	}
	v = &stereoVision{anchors: head.Anchors{}}
	if v.rectifier, err = stereo.NewRectifier(mount.Rig); err != nil {
		return nil, err
	}
	cam := v.rectifier.Camera()
	v.bodyFromCamera = mount.BodyFromLeft.Mul(v.rectifier.LeftFromRectified())
	if v.matcher, err = stereo.NewMatcher(cam.Width, cam.Height, cfg.Stereo); err != nil {
		return nil, err
	}
	if bearsHalving(cam, cfg) {
		if v.coarse, err = stereo.NewCoarseMatcher(cam, cfg.Stereo); err != nil {
			return nil, err
		}
	}
	if v.odometer, err = vo.New(cam, v.bodyFromCamera, cfg.Odometry); err != nil {
		return nil, err
	}
	return v, nil
}

// bearsHalving reports whether a camera of half the size would still show
// shapes, and map far enough ahead to steer round them.
func bearsHalving(cam camera.Stereo, cfg Config) bool {
	const leastPixels, leastReach = 200 * 150, 1.75 // the reach in diameters
	half := stereo.Halved(cam)
	return half.Width*half.Height >= leastPixels && cfg.Terrain.Range(half) >= leastReach*cfg.Body.Diameter
}

// verge prepares for a pair that was taken at a gaze.
func (v *stereoVision) verge(gaze body.Gaze) {
	const unseen = 0.02 // pixels of disparity
	if math.Abs(gaze.Verge-v.vergence)*v.rectifier.Camera().Focal > unseen {
		v.rectifier, v.vergence = v.rectifier.Swivelled(gaze.Swivels()), gaze.Verge
	}
}

// pairViews is what a stereo pair shows.
type pairViews struct {
	// whole is at the pictures' size, and matched at the size that they were
	// matched at, which tells the map how far to trust it. They may be one view.
	whole, matched *View
	right          *image.Gray
}

func (v *stereoVision) look(pair sensor.StereoPair, coarsely bool) (pairViews, error) {
	left, right, err := v.rectifier.Rectify(pair)
	if err != nil {
		return pairViews{}, err
	}
	whole := &View{Time: pair.Time, Camera: v.rectifier.Camera(), BodyFromCamera: v.bodyFromCamera, Image: left}
	if !coarsely {
		whole.Disparity = v.matcher.Match(left, right)
		return pairViews{whole, whole, right}, nil
	}
	half := &View{Time: pair.Time, Camera: stereo.Halved(whole.Camera), BodyFromCamera: v.bodyFromCamera}
	half.Image, half.Disparity = v.coarse.Match(left, right)
	whole.Disparity = stereo.Enlarge(half.Disparity, whole.Camera)
	return pairViews{whole, half, right}, nil
}

// depthSource keeps a depth camera's anchors apart from a stereo camera's.
const depthSource sensor.Source = "depth"

// depthVision turns depth frames into views and, if they have pictures, motion.
type depthVision struct {
	converter *depth.Converter
	odometer  *vo.Odometer // nil without pictures
	anchors   head.Anchors
}

func newDepthVision(cfg Config) (v *depthVision, err error) {
	mount := cfg.Sensors.Depth
	if mount == nil {
		return nil, nil
	}
	v = &depthVision{anchors: head.Anchors{}}
	if v.converter, err = depth.New(*mount, cfg.Depth); err != nil {
		return nil, err
	}
	if mount.Image != nil {
		v.odometer, err = vo.New(v.converter.Picture.Camera, v.converter.Picture.BodyFromCamera, cfg.Odometry)
	}
	return v, err
}

func (v *depthVision) look(frame sensor.DepthFrame) (*View, error) {
	disparity, err := v.converter.Disparity(frame)
	if err != nil {
		return nil, err
	}
	eye := v.converter.Depth
	view := &View{Time: frame.Time, Camera: eye.Camera, BodyFromCamera: eye.BodyFromCamera, Disparity: disparity}
	if frame.Image != nil && v.converter.Picture == eye {
		view.Image, _, err = v.converter.Register(frame.Image, disparity)
	}
	return view, err
}

// pictured returns a frame's view as the camera that took its picture has it, or
// nil if there is no picture.
func (v *depthVision) pictured(frame sensor.DepthFrame, view *View) (*View, error) {
	if v.odometer == nil || frame.Image == nil {
		return nil, nil
	}
	if view.Image != nil {
		return view, nil
	}
	eye := v.converter.Picture
	depthFromPicture := v.converter.Depth.BodyFromCamera.Inverse().Mul(eye.BodyFromCamera)
	img, disparity, err := v.converter.Register(frame.Image, view.Disparity)
	return &View{Time: view.Time, Camera: eye.Camera, BodyFromCamera: view.BodyFromCamera.Mul(depthFromPicture), Image: img, Disparity: disparity}, err
}

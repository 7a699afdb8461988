package nav

import (
	"image"

	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/vo"
)

// stereoVision turns stereo pairs into depth and motion.
type stereoVision struct {
	bodyFromCamera geom.Pose // from the rectified left optical frame
	rectifier      *stereo.Rectifier
	matcher        *stereo.Matcher
	odometer       *vo.Odometer
}

func newStereoVision(cfg Config) (v *stereoVision, err error) {
	mount := cfg.Sensors.Stereo
	if mount == nil {
		return nil, nil
	}
	v = &stereoVision{}
	if v.rectifier, err = stereo.NewRectifier(mount.Rig); err != nil {
		return nil, err
	}
	cam := v.rectifier.Camera()
	v.bodyFromCamera = mount.BodyFromLeft.Mul(v.rectifier.LeftFromRectified())
	if v.matcher, err = stereo.NewMatcher(cam.Width, cam.Height, cfg.Stereo); err != nil {
		return nil, err
	}
	if v.odometer, err = vo.New(cam, v.bodyFromCamera, cfg.Odometry); err != nil {
		return nil, err
	}
	return v, nil
}

// look returns a pair's view, and the right picture that goes with it.
func (v *stereoVision) look(pair sensor.StereoPair) (*View, *image.Gray, error) {
	left, right, err := v.rectifier.Rectify(pair)
	if err != nil {
		return nil, nil, err
	}
	return &View{
		Time: pair.Time, Camera: v.rectifier.Camera(), BodyFromCamera: v.bodyFromCamera,
		Image: left, Disparity: v.matcher.Match(left, right),
	}, right, nil
}

// depthSource keeps a depth camera's anchors apart from a stereo camera's.
const depthSource sensor.Source = "depth"

// depthVision turns depth frames into views and, if they have pictures, motion.
type depthVision struct {
	converter *depth.Converter
	odometer  *vo.Odometer // nil without pictures
}

func newDepthVision(cfg Config) (v *depthVision, err error) {
	mount := cfg.Sensors.Depth
	if mount == nil {
		return nil, nil
	}
	v = &depthVision{}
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

// track returns the motion that a frame shows, or nil if it has no picture.
func (v *depthVision) track(frame sensor.DepthFrame, view *View) (*sensor.Odometry, error) {
	if v.odometer == nil || frame.Image == nil {
		return nil, nil
	}
	img, disparity := view.Image, view.Disparity
	if img == nil {
		var err error
		if img, disparity, err = v.converter.Register(frame.Image, disparity); err != nil {
			return nil, err
		}
	}
	report := v.odometer.Track(frame.Time, img, nil, disparity)
	report.Source = depthSource
	return &report, nil
}

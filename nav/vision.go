package nav

import (
	"errors"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/vo"
)

// vision turns stereo pairs into depth and motion.
type vision struct {
	bodyFromCamera geom.Pose // from the rectified left optical frame
	rectifier      *stereo.Rectifier
	matcher        *stereo.Matcher
	odometer       *vo.Odometer
}

func newVision(cfg Config) (v *vision, err error) {
	mount := cfg.Sensors.Stereo
	if mount == nil {
		return nil, nil
	}
	v = &vision{}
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

func (v *vision) see(pair sensor.StereoPair) (*View, sensor.Odometry, error) {
	if v == nil {
		return nil, sensor.Odometry{}, errors.New("a stereo pair came from a robot that has no stereo camera")
	}
	left, right, err := v.rectifier.Rectify(pair)
	if err != nil {
		return nil, sensor.Odometry{}, err
	}
	disparity := v.matcher.Match(left, right)
	view := &View{Time: pair.Time, Camera: v.rectifier.Camera(), BodyFromCamera: v.bodyFromCamera, Image: left, Disparity: disparity}
	return view, v.odometer.Track(pair.Time, left, right, disparity), nil
}

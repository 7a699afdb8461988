package nav

import (
	"cmp"
	"errors"
	"image"
	"sync/atomic"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/legs"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/wheels"
)

// View is what a range sensor has seen of the ground. It never changes.
type View struct {
	Time           sensor.Time
	Camera         camera.Stereo
	BodyFromCamera geom.Pose
	Image          *image.Gray // as Camera sees it; nil if a depth camera took no picture itself
	Disparity      *camera.Disparity
	// Points are a LIDAR's, in its own frame. Its view has only these and Time.
	Points []geom.Vec3

	unpeopled *camera.Disparity // without the person who is followed, and those who walk by
}

// scenery returns the disparity of what stands still.
func (v *View) scenery() *camera.Disparity { return cmp.Or(v.unpeopled, v.Disparity) }

// blind reports whether hardly any of the view has a depth.
func (v *View) blind() bool { return v.Disparity.Blank() }

// senses turns readings into views and motion.
//
// On a robot with both cameras, the depth camera maps, since it sees blank
// ground too, and the stereo camera tracks, since it measures each feature's
// depth itself. Either takes on the other's job while that one fails.
// A LIDAR always does both, beside them.
type senses struct {
	// Each is nil without its sensor.
	stereo *stereoVision
	depth  *depthVision
	lidar  *lidar.Odometer
	wheels *wheels.Odometer
	legs   *legs.Odometer

	mapping, tracking duty
	coarse            atomic.Bool // see Effort

	neck *neck
	// spot is shown each of the spotter's views, before anything else reads it.
	spot func(*View)
}

func newSenses(cfg Config) (*senses, error) {
	s := &senses{neck: newNeck(cfg.Sensors)}
	var errs [5]error
	s.stereo, errs[0] = newStereoVision(cfg)
	s.depth, errs[1] = newDepthVision(cfg)
	if cfg.Sensors.Wheels {
		s.wheels, errs[2] = wheels.New(cfg.Wheels)
	}
	if cfg.Sensors.Legs != nil {
		s.legs, errs[3] = legs.New(cfg.Sensors.Legs, cfg.Legs)
	}
	if mount := cfg.Sensors.Lidar; mount != nil {
		s.lidar, errs[4] = lidar.NewOdometer(mount.BodyFromLidar, cfg.Lidar)
	}
	s.mapping.held, s.tracking.held = depthLeads(cfg.Sensors), s.stereo != nil
	return s, errors.Join(errs[:]...)
}

// depthLeads reports whether a depth camera maps all that a stereo camera could.
// Two that face different ways must both map.
func depthLeads(sensors sensor.Suite) bool {
	if sensors.Depth == nil || sensors.Stereo == nil {
		return sensors.Depth != nil
	}
	const alike = 0.9 // the cosine of about 25°
	return sensors.Depth.BodyFromCamera.R.Inverse().Mul(sensors.Stereo.BodyFromLeft.R).Apply(geom.Vec3{Z: 1}).Z > alike
}

// feel returns the motion that a quick reading shows, if any.
func (s *senses) feel(r sensor.Reading) *sensor.Odometry {
	if pose, ok := r.(sensor.Wheels); ok && s.wheels != nil {
		return s.wheels.Track(pose)
	}
	if joints, ok := r.(sensor.Joints); ok && s.neck.head.Fitted() {
		s.neck.hear(joints)
	}
	return nil
}

// tread returns the stride that a reading completes, if any.
func (s *senses) tread(r sensor.Reading) *sensor.Stride {
	if s.legs == nil {
		return nil
	}
	switch r := r.(type) {
	case sensor.FootForce:
		s.legs.Press(r)
	case sensor.Joints:
		return s.legs.Track(r)
	}
	return nil
}

// see returns what a sight shows of the ground and of the motion, if anything.
func (s *senses) see(sight sensor.Sight, guide lidar.Guide) (*View, *sensor.Odometry, error) {
	switch r := sight.(type) {
	case sensor.StereoPair:
		return s.seePair(r)
	case sensor.DepthFrame:
		return s.seeDepth(r)
	case sensor.Scan:
		return s.seeScan(r, guide)
	}
	return nil, nil, nil
}

func (s *senses) seePair(pair sensor.StereoPair) (*View, *sensor.Odometry, error) {
	if s.stereo == nil {
		return nil, nil, errors.New("a stereo pair came from a robot that has no stereo camera")
	}
	gaze, known := s.neck.at(pair.Time)
	if !known {
		return nil, nil, nil
	}
	s.stereo.verge(gaze)
	seen, err := s.stereo.look(pair, s.coarse.Load())
	if err != nil {
		return nil, nil, err
	}
	s.neck.carry(seen.whole, gaze)
	seen.matched.BodyFromCamera = seen.whole.BodyFromCamera
	s.spot(seen.whole)
	report := s.stereo.odometer.Track(pair.Time, seen.whole.Image, seen.right, seen.whole.scenery())
	s.neck.rebase(s.stereo.anchors, &report, gaze)
	first := len(report.Anchors) == 1 && report.Anchors[0] == pair.Time
	s.tracking.report(pair.Time, report.Motion != nil || first)
	if !s.mapping.vacant(pair.Time) {
		return nil, &report, nil
	}
	return seen.matched, &report, nil
}

func (s *senses) seeDepth(frame sensor.DepthFrame) (*View, *sensor.Odometry, error) {
	if s.depth == nil {
		return nil, nil, errors.New("a depth frame came from a robot that has no depth camera")
	}
	gaze, known := s.neck.at(frame.Time)
	if !known {
		return nil, nil, nil
	}
	view, err := s.depth.look(frame)
	if err != nil {
		return nil, nil, err
	}
	s.neck.carry(view, gaze)
	blind := view.blind()
	s.mapping.report(frame.Time, !blind)
	if blind && s.stereo != nil {
		return nil, nil, nil // it would only displace the stereo camera's view
	}
	if !s.tracking.vacant(frame.Time) {
		return view, nil, nil
	}
	pictured, err := s.depth.pictured(frame, view)
	if pictured == nil || err != nil {
		return view, nil, err
	}
	if s.stereo == nil {
		s.spot(pictured)
	}
	report := s.depth.odometer.Track(frame.Time, pictured.Image, nil, pictured.scenery())
	report.Source = depthSource
	s.neck.rebase(s.depth.anchors, &report, gaze)
	return view, &report, nil
}

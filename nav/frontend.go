package nav

import (
	"errors"
	"sync/atomic"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/legs"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/wheels"
)

// frontEnd is the perception front end: it turns readings into views and odometry.
//
// On a robot with both kinds of camera, the depth camera does the mapping, since it also sees textureless
// ground. The stereo camera does the visual odometry, since it measures each feature's depth itself. Each takes
// over the other's job while the other fails. A LIDAR always does both jobs, alongside the cameras.
type frontEnd struct {
	stereos      []*stereoUnit
	depths       []*depthUnit
	lidars       []*lidarUnit
	rangeSensors []*rangeSensor   // all of those, in that order
	wheels       *wheels.Odometer // nil without them
	legs         *legs.Odometer   // likewise

	// mapping and tracking fail over between the first stereo camera and the first depth camera.
	mapping, tracking failover
	coarse            atomic.Bool // see Effort

	panTilt *panTilt
	// filter receives each view of the main camera before anything else reads it. The main camera is the first
	// stereo camera, or else the first depth camera if it gives images.
	filter func(*View)
}

func newFrontEnd(cfg Config, head *panTilt, filter func(*View)) (*frontEnd, error) {
	s := &frontEnd{panTilt: head, filter: filter}
	var errs []error
	for i, mount := range cfg.Sensors.Stereos() {
		vision, err := newStereoVision(mount, cfg)
		s.stereos, errs = append(s.stereos, &stereoUnit{newRangeSensor("stereo", sensor.Visual, i, mount.BodyFromLeft, 0.003), vision}), append(errs, err)
		s.stereos[i].stereo = vision
		s.rangeSensors = append(s.rangeSensors, &s.stereos[i].rangeSensor)
	}
	for i, mount := range cfg.Sensors.Depths() {
		vision, err := newDepthVision(mount, cfg)
		s.depths, errs = append(s.depths, &depthUnit{newRangeSensor("depth", depthSource, i, mount.BodyFromCamera, 0.005), vision}), append(errs, err)
		s.rangeSensors = append(s.rangeSensors, &s.depths[i].rangeSensor)
	}
	for i, mount := range cfg.Sensors.Lidars() {
		odometer, err := lidar.NewOdometer(mount.BodyFromLidar, cfg.Lidar)
		s.lidars, errs = append(s.lidars, &lidarUnit{newRangeSensor("lidar", sensor.Scanned, i, mount.BodyFromLidar, 0.001), odometer, false}), append(errs, err)
		s.rangeSensors = append(s.rangeSensors, &s.lidars[i].rangeSensor)
	}
	var wheelsErr, legsErr error
	if cfg.Sensors.Wheels {
		s.wheels, wheelsErr = wheels.New(cfg.Wheels)
	}
	if cfg.Sensors.Legs != nil {
		s.legs, legsErr = legs.New(cfg.Sensors.Legs, cfg.Legs)
	}
	s.mapping.hasPrimary, s.tracking.hasPrimary = depthIsPrimary(cfg.Sensors), len(s.stereos) > 0
	return s, errors.Join(append(errs, wheelsErr, legsErr)...)
}

// named returns a range sensor by its name, or nil.
func (s *frontEnd) named(name string) *rangeSensor {
	for _, r := range s.rangeSensors {
		if r.name == name {
			return r
		}
	}
	return nil
}

// sensorOf returns the range sensor that took a frame, or nil.
func (s *frontEnd) sensorOf(frame sensor.Frame) *rangeSensor {
	kind, origin := originOf(frame)
	return s.named(sensor.Name(kind, origin.Unit))
}

// depthIsPrimary reports whether the depth camera is the primary mapping sensor, because it covers all that a
// stereo camera could. Two cameras that face different ways must both map.
func depthIsPrimary(sensors sensor.Suite) bool {
	if sensors.Depth == nil || sensors.Stereo == nil {
		return sensors.Depth != nil
	}
	const alike = 0.9 // the cosine of about 25°
	return sensors.Depth.BodyFromCamera.R.Inverse().Mul(sensors.Stereo.BodyFromLeft.R).Apply(geom.Vec3{Z: 1}).Z > alike
}

// wheelOdometry returns the motion that a reading of the wheels shows, or nil.
func (s *frontEnd) wheelOdometry(r sensor.Reading) *sensor.Odometry {
	if pose, ok := r.(sensor.Wheels); ok && s.wheels != nil {
		return s.wheels.Track(pose)
	}
	return nil
}

// legOdometry returns the stride that a reading completes, if any.
func (s *frontEnd) legOdometry(r sensor.Reading) *sensor.Stride {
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

// process returns what a frame shows of the ground and of the motion, if anything.
func (s *frontEnd) process(frame sensor.Frame, posePrior lidar.Guide) (*View, *sensor.Odometry, error) {
	switch r := frame.(type) {
	case sensor.StereoPair:
		return s.processPair(r)
	case sensor.DepthFrame:
		return s.processDepth(r, posePrior)
	case sensor.Scan:
		return s.processScan(r, posePrior)
	}
	return nil, nil, nil
}

func (s *frontEnd) processPair(pair sensor.StereoPair) (*View, *sensor.Odometry, error) {
	u, err := unitOf(s.stereos, pair.Origin, "stereo camera")
	if err != nil {
		return nil, nil, err
	}
	gaze, known := s.panTilt.carry(&u.rangeSensor, pair.Time, pair.Origin)
	if !known {
		return nil, nil, nil
	}
	u.setVergence(gaze)
	seen, err := u.computeViews(pair, s.coarse.Load() && u.coarse != nil)
	if err != nil {
		return nil, nil, err
	}
	if u.finishView(seen.full); seen.matched != seen.full {
		u.finishView(seen.matched)
	}
	first := pair.Unit == 0
	if first {
		s.filter(seen.full)
	}
	report := u.finishReport(new(u.track(seen)))
	if first {
		begins := len(report.Anchors) == 1 && report.Anchors[0] == pair.Time
		s.tracking.report(pair.Time, (report.Motion != nil || begins) && !u.dropped.Load())
	}
	if seen.unaligned || first && !s.mapping.fallsToStandby(pair.Time) {
		return nil, report, nil
	}
	return seen.matched, report, nil
}

func (s *frontEnd) processDepth(frame sensor.DepthFrame, posePrior lidar.Guide) (*View, *sensor.Odometry, error) {
	u, err := unitOf(s.depths, frame.Origin, "depth camera")
	if err != nil {
		return nil, nil, err
	}
	if _, known := s.panTilt.carry(&u.rangeSensor, frame.Time, frame.Origin); !known {
		return nil, nil, nil
	}
	view, err := u.computeView(frame)
	if err != nil {
		return nil, nil, err
	}
	u.finishView(view)
	first, blind := frame.Unit == 0, view.blank()
	if first {
		s.mapping.report(frame.Time, !blind && !u.dropped.Load())
	}
	if blind && len(s.stereos) > 0 {
		return nil, nil, nil // a blank view would only displace the stereo camera's
	}
	var imageView *View
	if first && s.tracking.fallsToStandby(frame.Time) {
		if imageView, err = u.imageView(frame, view); err != nil {
			return view, nil, err
		}
	}
	if imageView != nil && len(s.stereos) == 0 {
		s.filter(imageView)
	}
	return view, u.finishReport(u.track(view, imageView, u.nominalPrior(posePrior))), nil
}

package preflight

import (
	"context"
	"iter"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
)

// samples is how many of each camera's latest views make a verdict.
const samples = 5

// eyes examines what a robot's cameras show.
type eyes struct {
	suite     sensor.Suite
	rectifier *stereo.Rectifier
	matcher   *stereo.Matcher
	converter *depth.Converter

	pairs                                  []alignment
	stereoGround, depthGround, lidarGround []surface
}

func newEyes(suite sensor.Suite) (e *eyes, err error) {
	e = &eyes{suite: suite}
	if suite.Stereo != nil {
		if e.rectifier, err = stereo.NewRectifier(suite.Stereo.Rig); err != nil {
			return nil, err
		}
		cam := e.rectifier.Camera()
		if e.matcher, err = stereo.NewMatcher(cam.Width, cam.Height, stereo.DefaultConfig()); err != nil {
			return nil, err
		}
	}
	if suite.Depth != nil {
		e.converter, err = depth.New(*suite.Depth, depth.DefaultConfig())
	}
	return e, err
}

func (e *eyes) examine(g glimpse) error {
	ups := []geom.Vec3{{Z: 1}}
	if g.force.Norm() > 0 {
		ups = []geom.Vec3{g.force, {Z: 1}}
	}
	switch r := g.sight.(type) {
	case sensor.StereoPair:
		left, right, err := e.rectifier.Rectify(r)
		if err != nil {
			return err
		}
		eye := depth.Eye{Camera: e.rectifier.Camera(), BodyFromCamera: e.suite.Stereo.BodyFromLeft.Mul(e.rectifier.LeftFromRectified())}
		e.pairs = series.Push(e.pairs, align(left, right), samples)
		e.stereoGround = series.Push(e.stereoGround, surfaceInPicture(eye, e.matcher.Match(left, right), ups), samples)
	case sensor.DepthFrame:
		disparity, err := e.converter.Disparity(r)
		if err != nil {
			return err
		}
		e.depthGround = series.Push(e.depthGround, surfaceInPicture(e.converter.Depth, disparity, ups), samples)
	case sensor.Scan:
		e.lidarGround = series.Push(e.lidarGround, surfaceInScan(e.suite.Lidar, r, ups), samples)
	}
	return nil
}

func (e *eyes) hasSeenAll() bool {
	return (e.suite.Stereo == nil || len(e.pairs) > 0) && (e.suite.Depth == nil || len(e.depthGround) > 0)
}

// checks fails a camera that has yet to be examined, so that no robot is armed on it.
func (e *eyes) checks() (checks []hardware.Check) {
	const unseen = "no %s has come to be examined: see that the camera's driver runs"
	if e.suite.Stereo != nil {
		if len(e.pairs) == 0 {
			checks = append(checks, hardware.Checkf("rectification", hardware.Fail, unseen, "stereo pair"))
		} else if checks = append(checks, checkPair(e.pairs)); checks[0].Status != hardware.Fail { // or its depths mean nothing
			checks = append(checks, checkGround("stereo ground", "left", e.stereoGround))
		}
	}
	if len(e.lidarGround) > 0 {
		checks = append(checks, checkGround("lidar ground", "lidar", e.lidarGround))
	}
	if e.suite.Depth != nil {
		if len(e.depthGround) == 0 {
			return append(checks, hardware.Checkf("depth ground", hardware.Fail, unseen, "depth frame"))
		}
		checks = append(checks, checkGround("depth ground", "depth", e.depthGround))
	}
	return checks
}

// glimpse is a sight, with the specific force on the body at about that time.
type glimpse struct {
	sight sensor.Sight
	force geom.Vec3
}

// sampler picks the sights that are to be examined.
type sampler struct {
	suite sensor.Suite
	force geom.Vec3
	taken [3]int // of the stereo camera, the depth camera and the LIDAR
	last  [3]sensor.Time
}

// pick returns a glimpse if the reading is one, and its camera's last is old enough.
func (s *sampler) pick(reading sensor.Reading, spacing func(taken int) time.Duration) (g glimpse, camera int, due bool) {
	switch r := reading.(type) {
	case sensor.IMU:
		if s.suite.IMU != nil {
			s.force = s.force.Scale(0.99).Add(s.suite.IMU.BodyFromIMU.R.Apply(r.Accel))
		}
		return g, 0, false
	case sensor.StereoPair:
		g.sight, camera, due = r, 0, s.suite.Stereo != nil
	case sensor.DepthFrame:
		g.sight, camera, due = r, 1, s.suite.Depth != nil
	case sensor.Scan:
		g.sight, camera, due = r, 2, s.suite.Lidar != nil
	}
	g.force = s.force
	return g, camera, due && (s.taken[camera] == 0 || reading.Stamp().Sub(s.last[camera]).Abs() >= spacing(s.taken[camera]))
}

func (s *sampler) took(g glimpse, camera int) {
	s.taken[camera]++
	s.last[camera] = g.sight.Stamp()
}

func (s *sampler) enough() bool {
	return (s.suite.Stereo == nil || s.taken[0] >= samples) && (s.suite.Depth == nil || s.taken[1] >= samples) &&
		(s.suite.Lidar == nil || s.taken[2] >= samples)
}

// Pictures checks a recording's cameras by a few views from its first stretch.
func Pictures(ctx context.Context, suite sensor.Suite, readings iter.Seq2[sensor.Reading, error], stretch time.Duration) ([]hardware.Check, error) {
	e, err := newEyes(suite)
	if err != nil {
		return []hardware.Check{hardware.Checkf("cameras", hardware.Fail, "%v", err)}, nil
	}
	s := sampler{suite: suite}
	for reading, err := range readings {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		if g, camera, due := s.pick(reading, func(int) time.Duration { return stretch / samples }); due {
			s.took(g, camera)
			if err := e.examine(g); err != nil {
				return nil, err
			}
		}
		if s.enough() {
			break
		}
	}
	return e.checks(), nil
}

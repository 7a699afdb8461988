package preflight

import (
	"context"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// samplesPerSensor is how many of a sensor's latest frames its checks are based on.
const samplesPerSensor = 5

// sensorChecker checks the frames of one camera or LIDAR.
type sensorChecker struct {
	selfcal.Sensor
	rectifier *stereo.Rectifier // with matcher, of a stereo camera
	matcher   *stereo.Matcher
	converter *depth.Converter // of a depth camera

	pairs  []pairStats
	ground []groundPlane
}

// sensorCheckers holds a checker for each of a robot's range sensors.
type sensorCheckers []*sensorChecker

func newSensorCheckers(suite sensor.Suite, sensors selfcal.Sensors) (all sensorCheckers, err error) {
	add := func(kind string, unit int) *sensorChecker {
		all = append(all, &sensorChecker{Sensor: sensors.Named(sensor.Name(kind, unit))})
		return all[len(all)-1]
	}
	for unit, mount := range suite.Stereos() {
		e := add("stereo", unit)
		if e.rectifier, err = stereo.NewRectifier(mount.Rig); err != nil {
			return nil, err
		}
		cam := e.rectifier.Camera()
		if e.matcher, err = stereo.NewMatcher(cam.Width, cam.Height, stereo.DefaultConfig()); err != nil {
			return nil, err
		}
	}
	for unit := range suite.Lidars() {
		add("lidar", unit)
	}
	for unit, mount := range suite.Depths() {
		if add("depth", unit).converter, err = depth.New(mount, depth.DefaultConfig()); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// sensorOf names the range sensor that produced a frame, or returns "" for a plain picture.
func sensorOf(frame sensor.Frame) string {
	switch r := frame.(type) {
	case sensor.StereoPair:
		return sensor.Name("stereo", r.Unit)
	case sensor.DepthFrame:
		return sensor.Name("depth", r.Unit)
	case sensor.Scan:
		return sensor.Name("lidar", r.Unit)
	}
	return ""
}

func (e *sensorChecker) isCamera() bool { return e.rectifier != nil || e.converter != nil }

func (e *sensorChecker) examine(g sampledFrame) error {
	ups := []geom.Vec3{{Z: 1}}
	if g.force.Norm() > 0 {
		ups = []geom.Vec3{g.force, {Z: 1}}
	}
	var ground groundPlane
	switch r := g.frame.(type) {
	case sensor.StereoPair:
		left, right, err := e.rectifier.Rectify(r)
		if err != nil {
			return err
		}
		view := depth.Eye{Camera: e.rectifier.Camera(), BodyFromCamera: onJoint(*e.Mount, r.Origin).Mul(e.rectifier.LeftFromRectified())}
		e.pairs = series.Push(e.pairs, measurePair(left, right), samplesPerSensor)
		ground = groundInPicture(view, e.matcher.Match(left, right), ups)
	case sensor.DepthFrame:
		disparity, err := e.converter.Disparity(r)
		if err != nil {
			return err
		}
		view := e.converter.Depth
		view.BodyFromCamera = onJoint(view.BodyFromCamera, r.Origin)
		ground = groundInPicture(view, disparity, ups)
	case sensor.Scan:
		ground = groundInScan(onJoint(*e.Mount, r.Origin), r, ups)
	}
	e.ground = series.Push(e.ground, ground, samplesPerSensor)
	return nil
}

// onJoint returns a sensor's pose in the body frame, including the joint that the sensor is mounted on, if any.
func onJoint(mounting geom.Pose, o sensor.Origin) geom.Pose {
	if o.Joint == nil {
		return mounting
	}
	return o.Joint.Mul(mounting)
}

func (all sensorCheckers) allExamined() bool {
	return !slices.ContainsFunc(all, func(e *sensorChecker) bool { return e.isCamera() && len(e.ground) == 0 })
}

// checks returns every sensor's checks. It allows for errors that the navigator has estimated, and therefore
// corrects.
func (all sensorCheckers) checks(estimates []nav.Calibration) (checks []hardware.Check) {
	for _, e := range all {
		var estimated *nav.Alignment
		for _, c := range estimates {
			if c.Sensor == e.Name {
				estimated = c.Alignment
			}
		}
		for _, c := range e.checks(estimated, all.onlyGrazes()) {
			if c.Status != hardware.OK && e.Topic != "" {
				c.Message = e.Topic + ": " + c.Message
			}
			checks = append(checks, c)
		}
	}
	return checks
}

// The kinds of check that each sensor gets, under a name of its own.
const pairCheck, groundCheck = "rectification", "ground"

// checks returns one sensor's checks. A camera that has not yet been examined fails, so that the robot cannot
// be armed before then.
func (e *sensorChecker) checks(estimated *nav.Alignment, onlyGrazes bool) (checks []hardware.Check) {
	const unseen = "no %s has arrived to be checked: see that the camera's driver runs"
	pair, ground := strings.Replace(e.Name, "stereo", "rectification", 1), e.Name+" ground"
	switch seen := len(e.ground) > 0; {
	case !seen && e.rectifier != nil:
		return []hardware.Check{hardware.Checkf(pairCheck, hardware.Fail, unseen, "stereo pair").Named(pair)}
	case !seen && e.isCamera():
		return []hardware.Check{hardware.Checkf(groundCheck, hardware.Fail, unseen, "depth frame").Named(ground)}
	case !seen:
		return nil
	case onlyGrazes:
		return []hardware.Check{grazingCheck(e.Role).Named(ground)}
	case e.rectifier != nil:
		if checks = append(checks, checkPair(e.pairs, estimated).Named(pair)); checks[0].Status == hardware.Fail {
			return checks // its depths mean nothing
		}
	}
	return append(checks, checkGround(e.Role, e.ground).Named(ground))
}

// sampledFrame is a frame to be checked, with the specific force on the body at about that time.
type sampledFrame struct {
	checker int
	frame   sensor.Frame
	force   geom.Vec3
}

// sampler picks the frames that are to be checked.
type sampler struct {
	imu      *sensor.IMUMount
	checkers sensorCheckers
	force    geom.Vec3
	taken    []int // how many frames were sampled, by checker
	last     []sensor.Time
}

func newSampler(suite sensor.Suite, all sensorCheckers) *sampler {
	return &sampler{imu: suite.IMU, checkers: all, taken: make([]int, len(all)), last: make([]sensor.Time, len(all))}
}

// pick returns the reading as a sampled frame, and reports whether it is due: it must come from a range sensor
// whose last sample is old enough.
func (s *sampler) pick(reading sensor.Reading, spacing func(taken int) time.Duration) (g sampledFrame, due bool) {
	if r, ok := reading.(sensor.IMU); ok && s.imu != nil {
		s.force = s.force.Scale(0.99).Add(s.imu.BodyFromIMU.R.Apply(r.Accel))
	}
	frame, ok := reading.(sensor.Frame)
	if !ok {
		return g, false
	}
	name := sensorOf(frame)
	i := slices.IndexFunc(s.checkers, func(e *sensorChecker) bool { return e.Name == name })
	if i < 0 {
		return g, false
	}
	return sampledFrame{i, frame, s.force}, s.taken[i] == 0 || reading.Stamp().Sub(s.last[i]).Abs() >= spacing(s.taken[i])
}

func (s *sampler) markTaken(g sampledFrame) {
	s.taken[g.checker]++
	s.last[g.checker] = g.frame.Stamp()
}

func (s *sampler) enough() bool {
	return !slices.ContainsFunc(s.taken, func(n int) bool { return n < samplesPerSensor })
}

// Pictures checks a recording's range sensors on a few frames, spread over the first stretch of time. estimates
// are a navigator's calibration estimates from the same recording, if any.
func (r SensorSet) Pictures(ctx context.Context, readings iter.Seq2[sensor.Reading, error], stretch time.Duration, estimates []nav.Calibration) ([]hardware.Check, error) {
	all, err := newSensorCheckers(r.Suite, r.Sensors)
	if err != nil {
		return []hardware.Check{hardware.Checkf("cameras", hardware.Fail, "%v", err)}, nil
	}
	s := newSampler(r.Suite, all)
	for reading, err := range readings {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		if g, due := s.pick(reading, func(int) time.Duration { return stretch / samplesPerSensor }); due {
			s.markTaken(g)
			if err := all[g.checker].examine(g); err != nil {
				return nil, err
			}
		}
		if s.enough() {
			break
		}
	}
	return all.checks(estimates), nil
}

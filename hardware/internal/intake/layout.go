package intake

import (
	"slices"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// layout describes which sensors are used, and how their topics are read. It depends only on what has been
// observed, so it can be rebuilt later to detect a change.
type layout struct {
	suite sensor.Suite
	base  string

	imu           imuLayout
	childFromBody geom.Pose     // the body's pose in the odometry's child frame
	depthPicture  hardware.Role // the camera whose pictures go with the first depth camera's frames
	picture       hardware.Role // the camera whose pictures are readings
	followsTF     bool          // some mounting comes from /tf, and may change

	rangeSensors map[string]*rangeSensor        // the range sensors, by sensor.Name
	cameras      map[hardware.Role]*rangeCamera // by each role that is part of one
	cloudSources map[hardware.Role]*cloudSource
	duplicates   map[hardware.Role]bool // automatically picked topics that duplicate another

	findings      findings
	optionalWaits []string // what further waiting might bring
	requiredWaits []string // what further waiting will bring, and must be waited for
}

// layoutBuilder makes a layout.
type layoutBuilder struct {
	*Intake
	l           *layout
	knownFrames []knownFrame
	imuByCamera *geom.Pose // the IMU's pose on the body, according to a camera-IMU calibration
}

func (in *Intake) buildLayout() *layout {
	s := &layoutBuilder{Intake: in, l: &layout{
		rangeSensors: map[string]*rangeSensor{}, cameras: map[hardware.Role]*rangeCamera{}, cloudSources: map[hardware.Role]*cloudSource{}, duplicates: map[hardware.Role]bool{},
	}}
	s.topics()
	s.findBase()
	s.cameras()
	s.odometry()
	s.inertial()
	s.lidars()
	s.jointNames()
	s.legs()
	s.head()
	s.gnss()
	if s.l.suite.GivesPose() {
		s.l.findings.add(checkFrames, hardware.OK, "every sensor has a transform to %s", s.l.base)
	}
	return s.l
}

// uses reports whether a role's messages become readings.
func (l *layout) uses(role hardware.Role) bool {
	switch role.Kind() {
	case hardware.IMU, hardware.Gyro, hardware.Accel:
		return l.suite.IMU != nil
	case hardware.Left, hardware.Right, hardware.Depth, hardware.Color:
		return role == l.picture || role == l.depthPicture || l.cameras[role] != nil
	case hardware.Lidar:
		return l.cloudSources[role] != nil
	case hardware.Odometry:
		return l.suite.Wheels
	case hardware.GNSS:
		return l.suite.GNSS != nil
	}
	return true
}

// reportUnusable records why a role's sensor cannot be used.
func (s *layoutBuilder) reportUnusable(role hardware.Role, check, format string, args ...any) {
	s.l.findings.add(check, s.missingSeverity(role), format, args...)
}

func (s *layoutBuilder) topics() {
	for _, text := range s.choice.Missing {
		s.l.findings.add(checkTopics, hardware.Fail, "%s", text)
	}
	for _, text := range s.choice.Ambiguous {
		s.l.findings.add(checkTopics, hardware.Warn, "%s", text)
	}
	for _, c := range s.channelsByTrust() {
		switch {
		case c.hasMessages(), kinds.RoleOf(c.role).Optional && !isCamera(c.role):
		case c.err != nil:
			s.reportUnusable(c.role, checkMessages, "%s is left out: %v", c.name, c.err)
		default:
			s.reportUnusable(c.role, checkTopics, "%s is left out, because it was silent at the start: %s", c.name, s.silenceAdvice(c))
		}
	}
}

func (s *layoutBuilder) jointNames() {
	c := s.channel(hardware.Joints)
	if c == nil || len(c.joints) == 0 || s.robot.URDF == "" {
		return
	}
	if !slices.ContainsFunc(c.joints, func(name string) bool { return slices.Contains(s.files.joints, name) }) {
		s.l.findings.add(checkFrames, hardware.Warn, "%s names joints such as %.60q, and the URDF has none of them: use this robot's URDF", c.name, c.joints[0])
	}
}

package sensor

import (
	"cmp"
	"strconv"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Suite lists a robot's sensors and their mountings. A missing sensor is nil.
type Suite struct {
	IMU    *IMUMount
	Stereo *StereoMount
	Depth  *DepthMount
	Camera *CameraMount // the one whose readings are Pictures
	Lidar  *LidarMount
	Wheels bool
	// Legs is set if the robot reports its legs' Joints.
	Legs *body.Legs
	// Head carries the cameras, if the robot reports its Joints.
	Head *body.Head
	// GNSS is the receiver whose readings are Fixes.
	GNSS *GNSSMount `json:",omitempty"`
	// Extra lists the range sensors after the first of each kind.
	Extra *Extra `json:",omitempty"`
}

// Extra is a robot's further range sensors, such as a rear camera. Each kind
// counts only if the Suite has a first one.
type Extra struct {
	Stereos []StereoMount
	Depths  []DepthMount
	Lidars  []LidarMount
}

// Stereos returns every stereo camera, by Origin.Unit.
func (s Suite) Stereos() []StereoMount { return units(s.Stereo, s.extra().Stereos) }

// Depths returns every depth camera, by Origin.Unit.
func (s Suite) Depths() []DepthMount { return units(s.Depth, s.extra().Depths) }

// Lidars returns every LIDAR, by Origin.Unit.
func (s Suite) Lidars() []LidarMount { return units(s.Lidar, s.extra().Lidars) }

func (s Suite) extra() *Extra { return cmp.Or(s.Extra, &Extra{}) }

func units[T any](first *T, others []T) []T {
	if first == nil {
		return nil
	}
	return append([]T{*first}, others...)
}

// Name returns what a sensor is called: "lidar" for unit 0 of that kind, "lidar2"
// for unit 1, and so on. The kinds are imu, stereo, depth, lidar, wheels and legs.
func Name(kind string, unit int) string {
	if unit == 0 {
		return kind
	}
	return kind + strconv.Itoa(unit+1)
}

// Ranges reports whether the robot has a range sensor.
func (s Suite) Ranges() bool { return s.Stereo != nil || s.Depth != nil || s.Lidar != nil }

// Eye returns the word for the robot's range sensor in a message.
func (s Suite) Eye() string {
	if s.Lidar != nil && s.Stereo == nil && s.Depth == nil {
		return "LIDAR"
	}
	return "camera"
}

// SeesMotion reports whether the robot has exteroceptive odometry, from a camera or a LIDAR.
func (s Suite) SeesMotion() bool {
	return s.Stereo != nil || s.Depth != nil && s.Depth.Image != nil || s.Lidar != nil
}

// FeelsMotion reports whether the robot has proprioceptive odometry, from wheels or legs.
func (s Suite) FeelsMotion() bool { return s.Wheels || s.Legs != nil }

// GivesPose reports whether any sensor tells how the robot moves or turns.
func (s Suite) GivesPose() bool { return s.IMU != nil || s.SeesMotion() || s.FeelsMotion() }

// IMUMount is an IMU's extrinsic calibration: its pose on the body.
type IMUMount struct {
	BodyFromIMU geom.Pose
}

// StereoMount is a stereo camera's intrinsics and its pose on the body (extrinsics).
type StereoMount struct {
	Rig          camera.Rig
	BodyFromLeft geom.Pose // from the left camera's optical frame
}

// CameraMount is one camera's intrinsics and its pose on the body (extrinsics).
type CameraMount struct {
	Lens           camera.Lens
	BodyFromCamera geom.Pose // from its optical frame
}

// DepthMount describes the cameras that make a DepthFrame.
type DepthMount struct {
	CameraMount
	// Image is the camera that takes the frames' pictures, which may be the
	// depth camera itself. It is nil when the frames have none.
	Image *CameraMount
}

// LidarMount is a LIDAR's extrinsic calibration: its pose on the body.
type LidarMount struct {
	BodyFromLidar geom.Pose
}

package sensor

import (
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Suite tells which sensors a robot carries, and where. One it lacks is nil.
type Suite struct {
	IMU    *IMUMount
	Stereo *StereoMount
}

// IMUMount is an IMU's place on the body.
type IMUMount struct {
	BodyFromIMU geom.Pose
}

// StereoMount is a stereo camera's calibration and its place on the body.
type StereoMount struct {
	Rig          camera.Rig
	BodyFromLeft geom.Pose // from the left camera's optical frame
}

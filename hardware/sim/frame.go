package sim

import "github.com/cairn-nav/cairn/nav/sensor"

// pendingFrame is a picture or a scan that has been captured, but not yet rendered.
type pendingFrame struct {
	imager        imager
	time, arrival sensor.Time
	render        func() sensor.Reading
}

// imager identifies a sensor whose readings are rendered. Each renders one frame at a time.
type imager int

const (
	stereoImager imager = iota
	frontImager
	lidarImager
	depthImager
	imagerCount
)

// imagerNames are the imagers' sensor names in the stack.
var imagerNames = [imagerCount]string{"stereo", "camera", "lidar", "depth"}

// Keep switches off the imagers that a suite lacks, which saves rendering for
// them. Call it before the simulation runs.
func (s *Sim) Keep(suite sensor.Suite) {
	s.off = [imagerCount]bool{
		stereoImager: suite.Stereo == nil, frontImager: suite.Camera == nil, lidarImager: suite.Lidar == nil, depthImager: suite.Depth == nil,
	}
}

package rosmsg

import "github.com/cairn-nav/cairn/nav/sensor"

// Path is a nav_msgs/Path.
type Path struct {
	Header
	Poses []PoseStamped
}

// PoseStamped is a geometry_msgs/PoseStamped.
type PoseStamped struct {
	Header
	Pose Pose
}

// OccupancyGrid is a nav_msgs/OccupancyGrid.
type OccupancyGrid struct {
	Header
	Info struct {
		MapLoadTime   sensor.Time
		Resolution    float64
		Width, Height int
		Origin        Pose // of the corner of the first cell
	}
	// Data is row by row, south first: from 0 to 100, or UnknownOccupancy.
	Data []byte
}

// UnknownOccupancy is the byte of −1, which marks a cell that nothing is known of.
const UnknownOccupancy = 0xff

// NavSatFix is a sensor_msgs/NavSatFix.
type NavSatFix struct {
	Header
	Status                        struct{ Status, Service int }
	Latitude, Longitude, Altitude float64
	PositionCovariance            [9]float64 // east, north and up
	PositionCovarianceType        int
}

// The statuses of a NavSatFix. ROS 2 also has −2, for a driver that has set none.
const (
	StatusNoFix = iota - 1
	StatusFix
	StatusSBASFix
	StatusGBASFix
)

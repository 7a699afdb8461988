package code

// The events of a GNSS receiver.
var (
	GNSSPlaced    = define("gnss_placed", "The fixes have given the robot its place and heading on the Earth.")
	HeadingSought = define("heading_sought", "The robot drives ahead to learn its heading, before it makes for a goal in degrees.")
	GNSSLost      = define("gnss_lost", "The receiver has no fix, and odometry carries the robot's place on the Earth.")
	GNSSRegained  = define("gnss_regained", "The receiver has a fix again.")
	GNSSShifted   = define("gnss_shifted", "The fixes jumped and did not come back, and the robot's place on the Earth has moved with them.")
)

// The refusals of an order in degrees.
var (
	NotPlaced       = define("not_placed", "The robot does not know where it is on the Earth, or which way it faces.")
	OutsideGeofence = define("outside_geofence", "The goal, or the robot, is outside the geofence.")
)

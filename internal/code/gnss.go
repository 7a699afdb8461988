package code

// The events of a GNSS receiver.
var (
	GNSSPlaced   = define("gnss_placed", "The fixes have given the robot its place and heading on the Earth.")
	GNSSLost     = define("gnss_lost", "The receiver has no fix, and odometry carries the robot's place on the Earth.")
	GNSSRegained = define("gnss_regained", "The receiver has a fix again.")
	GNSSShifted  = define("gnss_shifted", "The fixes jumped and did not come back, and the robot's place on the Earth has moved with them.")
)

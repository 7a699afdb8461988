package code

// The stops that an operator or the server causes.
var (
	EmergencyStop      = define("emergency_stop", "The emergency stop was pressed, or is still latched.")
	Paused             = define("paused", "An operator paused the robot.")
	Disarmed           = define("disarmed", "The robot is disarmed.")
	GoalBeforeArming   = define("goal_before_arming", "The goal waited too long for the robot to be armed.")
	LeaseLapsed        = define("lease_lapsed", "The operator's lease was not renewed in time.")
	LeaseReleased      = define("lease_released", "The operator gave up control.")
	LeaseTaken         = define("lease_taken", "Another operator took control.")
	PageHidden         = define("page_hidden", "The page that has control is hidden.")
	TeleopTimeout      = define("teleop_timeout", "The commands for driving by hand stopped arriving.")
	ControlLoopStalled = define("control_loop_stalled", "The watchdog found the control loop stalled.")
	ServerFailure      = define("server_failure", "A part of the server failed.")
	ShuttingDown       = define("shutting_down", "The server is shutting down.")
	CommandsNotTaken   = define("commands_not_taken", "The robot takes no commands: its link is down, its own stop is pressed, or a person has taken over.")
	Held               = define("held", "A program that embeds the navigator asked for a hold.")
)

// The stops that the robot's own state causes.
var (
	PoseNotStarted     = define("pose_not_started", "The pose estimate has not started yet.")
	PoseInvalid        = define("pose_invalid", "The pose is not a number.")
	CommandInvalid     = define("command_invalid", "The command is not a number.")
	IMUSilent          = define("imu_silent", "The IMU has stopped sending.")
	OdometrySilent     = define("odometry_silent", "Every source of odometry has stopped sending.")
	RangeSensorSilent  = define("range_sensor_silent", "The camera or LIDAR has stopped sending.")
	RangeDataLate      = define("range_data_late", "Range data arrives, but too late to drive by.")
	HeadSilent         = define("head_silent", "The pan-tilt unit has stopped reporting its joints.")
	NoGround           = define("no_ground", "The range sensor does not see the ground.")
	TrackingLost       = define("tracking_lost", "Visual or LIDAR odometry has lost track.")
	SensorDropped      = define("sensor_dropped", "A sensor that the robot needs has a fault, and has been dropped.")
	TiltLimit          = define("tilt_limit", "The robot leans beyond its limit.")
	UncertaintyGrowing = define("uncertainty_growing", "The position's uncertainty is growing too fast.")
	BatteryLow         = define("battery_low", "The battery is below its limit.")
	NoProgress         = define("no_progress", "The robot is commanded to move, but gets nowhere.")
)

// The stops that the ground or a behaviour causes.
var (
	HazardAhead      = define("hazard_ahead", "The robot would enter untraversable ground or its margin.")
	KeepOutZone      = define("keep_out_zone", "The robot or its goal would be in a keep-out zone.")
	GroundUnassessed = define("ground_unassessed", "The ground under the robot has not been assessed.")
	GroundUnseen     = define("ground_unseen", "The ground that the robot would cross has not been seen well enough.")
	NoRoute          = define("no_route", "The planner finds no route.")
	GoalMissed       = define("goal_missed", "The robot stopped outside its goal's tolerance.")
	MapCleared       = define("map_cleared", "The map was cleared.")
	GroundConfirmed  = define("ground_confirmed", "The operator confirmed that the ground round the robot is clear.")
	MapReassessing   = define("map_reassessing", "The map is being assessed against new limits.")
	TargetHidden     = define("target_hidden", "The person who is followed is out of sight.")
	TargetLost       = define("target_lost", "The search for the person who was followed has been given up.")
	ClimbHalted      = define("climb_halted", "The stair climb has stopped.")
)

package hardware

import "github.com/cairn-nav/cairn/nav/body"

// Role is the part that a topic plays. Its value is its key in a robot file.
type Role string

// The roles.
const (
	IMU      Role = "imu"
	Gyro     Role = "gyro"  // with Accel, for an IMU that comes on two topics
	Accel    Role = "accel" // with Gyro
	Left     Role = "left"
	Right    Role = "right"
	Depth    Role = "depth"
	Color    Role = "color" // for the operator, and for odometry beside Depth
	Lidar    Role = "lidar"
	Odometry Role = "odometry"
	Joints   Role = "joints"
	Battery  Role = "battery"
	GNSS     Role = "gnss"
	Joy      Role = "joy"
	EStop    Role = "estop"
	CmdVel   Role = "cmd_vel"
	Flippers Role = "flippers"
	Head     Role = "head"
)

// NoTopic turns a role off when it is given as its topic.
const NoTopic = "none"

// The topics on which Cairn publishes with ros.publish, and the frame of their poses.
const (
	OdometryTopic = "/cairn/odom"
	MapTopic      = "/cairn/map"
	RouteTopic    = "/cairn/route"
	StateTopic    = "/cairn/state"
	WorldFrame    = "cairn_world"
)

// Bridge is a protocol by which a ROS graph is reached.
type Bridge string

// The bridges.
const (
	Foxglove  Bridge = "foxglove"
	Rosbridge Bridge = "rosbridge"
)

var commandTypes = map[string]string{"twist": "geometry_msgs/Twist", "twist_stamped": "geometry_msgs/TwistStamped"}

// Each bridge listens on its own port unless it is told otherwise.
const (
	rosbridgePort  = "9090"
	localFoxglove  = "ws://127.0.0.1:8765"
	localRosbridge = "ws://127.0.0.1:" + rosbridgePort
)

// ROS tells how to reach a robot, and what its topics mean.
type ROS struct {
	URL    string // empty for a robot that is only simulated or replayed
	Bridge Bridge
	// EitherBridge is set by a preset for a robot that may run rosbridge instead. See Fallback.
	EitherBridge bool
	// Publish has Cairn publish its pose, map, route and state, and PublishTF its world frame too.
	Publish, PublishTF bool
	// CommandType is the message that the base takes, or empty to have it detected.
	CommandType string
	// GyroInDegrees is set for a driver that sends degrees a second.
	GyroInDegrees bool
	// Topics holds the roles that the file assigns. The topic of a sensor that
	// is left out is picked by its type.
	Topics     map[Role]string
	FootForces []string // in the order of the feet
	// FlipperAngles holds the angle of each of the flippers' joints, in each position.
	FlipperAngles map[body.Flippers][]float64
}

// Fallback returns the URL of a rosbridge to try when the bridge at URL does not answer, or "". Only a preset
// has a fallback, and only if its URL has not been overridden.
func (r ROS) Fallback() string {
	if r.EitherBridge && r.URL == localFoxglove && r.Bridge == Foxglove {
		return localRosbridge
	}
	return ""
}

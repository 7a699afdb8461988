// Package kinds is the table of sensor kinds. Each row tells a kind's name, its roles in a robot
// file, its ROS messages, how a raw mission stores it, and what counts as healthy for it.
//
// To add a sensor, give it a reading in package sensor, a stage in package nav, and a row here.
// The robot file, topic picking, rate checks, raw recording and --without all follow from the row.
package kinds

import (
	"reflect"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Kind is one kind of sensor.
type Kind struct {
	Name  string // for --without; empty if it cannot be left out
	Roles []Role
	// Reading is the zero value of what it delivers.
	Reading sensor.Reading
	// Remove takes the sensor out of a suite. It is nil for a kind that cannot be left out, or that a suite
	// does not list.
	Remove func(*sensor.Suite)
	// Encode returns a reading as the messages of a raw mission. That loses nothing but the
	// precision of a LIDAR's points, which become float32, as drivers send them.
	Encode func(sensor.Suite, sensor.Reading) []Message
	// Decode converts one message to a reading, or to nil if the message holds nothing. Decode itself is nil
	// for a kind whose messages package intake must first pair, transform or rescale.
	Decode func(message any, t sensor.Time) sensor.Reading
}

// Role is the part that one topic plays.
type Role struct {
	Key   string   // under ros.topics
	Types []string // of the messages that suit it, the usual one first
	// Topic and Frame are its names in a raw mission. Topic is empty if it is never stored.
	Topic, Frame string

	Multiple bool // a robot may have up to MaxUnits, as lidar, lidar2 and so on
	Mounted  bool // it has a key under mounts
	Camera   bool // it has a key under calibration, and an optical frame
	ByType   bool // the only topic of its usual type is picked for it, whatever its name
	Optional bool // the robot may be driven while its topic is silent
	// A rate below FailRate fails the check of rates, and one below WarnRate is a warning. Both are in hertz.
	FailRate, WarnRate float64
}

// MaxUnits is how many cameras or LIDARs of one role a robot can have.
const MaxUnits = 6

// FootForces is the role of every foot's topic.
const FootForces = "foot_forces"

var (
	imuTypes   = []string{rosmsg.TypeImu}
	imageTypes = []string{rosmsg.TypeImage, rosmsg.TypeCompressedImage}
)

// table lists the kinds in order of how far their clocks are trusted, the most trusted first.
var table []Kind

// The encoders look up their topics in the table, so it cannot be the variable's initial value.
func init() {
	table = []Kind{{
		Name: "imu", Reading: sensor.IMU{}, Remove: func(s *sensor.Suite) { s.IMU = nil }, Encode: encoder(encodeIMU),
		Roles: []Role{
			{Key: "imu", Types: []string{rosmsg.TypeImu, rosmsg.TypeLowState}, Topic: "/imu/data", Frame: "imu_link", Mounted: true, FailRate: 10, WarnRate: 25},
			{Key: "gyro", Types: imuTypes, FailRate: 10, WarnRate: 25},
			{Key: "accel", Types: imuTypes, FailRate: 10, WarnRate: 25},
		},
	}, {
		Name: "wheels", Reading: sensor.Wheels{}, Remove: func(s *sensor.Suite) { s.Wheels = false }, Encode: encoder(encodeWheels),
		Roles: []Role{{Key: "odometry", Types: []string{rosmsg.TypeOdometry}, Topic: "/odom", Frame: "odom", FailRate: 2, WarnRate: 8}},
	}, {
		Name: legs, Reading: sensor.Joints{}, Remove: func(s *sensor.Suite) { s.Legs = nil }, Encode: encoder(encodeJoints), Decode: decodeJoints,
		Roles: []Role{{Key: "joints", Types: []string{rosmsg.TypeJointState, rosmsg.TypeLowState}, Topic: "/joint_states", ByType: true, Optional: true}},
	}, {
		Name: "stereo", Reading: sensor.StereoPair{}, Remove: func(s *sensor.Suite) { s.Stereo = nil }, Encode: encoder(encodePair),
		Roles: []Role{
			{Key: "left", Types: imageTypes, Topic: "/camera/left/image_raw", Frame: "camera_left_optical_frame", Multiple: true, Mounted: true, Camera: true, FailRate: 1, WarnRate: 4},
			{Key: "right", Types: imageTypes, Topic: "/camera/right/image_raw", Frame: "camera_right_optical_frame", Multiple: true, Mounted: true, Camera: true, FailRate: 1, WarnRate: 4},
		},
	}, {
		Name: "depth", Reading: sensor.DepthFrame{}, Remove: func(s *sensor.Suite) { s.Depth = nil }, Encode: encoder(encodeDepth),
		Roles: []Role{{Key: "depth", Types: imageTypes, Topic: "/camera/depth/image_raw", Frame: "camera_depth_optical_frame", Multiple: true, Mounted: true, Camera: true, FailRate: 1, WarnRate: 4}},
	}, {
		Reading: sensor.Picture{}, Encode: encoder(encodePicture),
		Roles: []Role{{Key: "color", Types: imageTypes, Topic: "/camera/color/image_raw", Frame: "camera_color_optical_frame", Mounted: true, Camera: true, Optional: true}},
	}, {
		Name: "lidar", Reading: sensor.Scan{}, Remove: func(s *sensor.Suite) { s.Lidar = nil }, Encode: encoder(encodeScan),
		Roles: []Role{{Key: "lidar", Types: []string{rosmsg.TypePointCloud2, rosmsg.TypeLivoxCloud}, Topic: "/points", Frame: "lidar", Multiple: true, Mounted: true}},
	}, {
		Name: "gnss", Reading: sensor.Fix{}, Remove: func(s *sensor.Suite) { s.GNSS = nil }, Encode: encoder(encodeFix), Decode: decodeFix,
		Roles: []Role{{Key: "gnss", Types: []string{rosmsg.TypeNavSatFix}, Topic: "/fix", Frame: "gnss_link", Mounted: true, ByType: true, Optional: true, WarnRate: 0.9}},
	}, {
		Reading: sensor.Battery{}, Encode: encoder(encodeBattery),
		Roles: []Role{{Key: "battery", Types: []string{rosmsg.TypeBatteryState, rosmsg.TypeLowState}, Topic: "/battery_state", ByType: true, Optional: true}},
	}, {
		Name: "feet", Reading: sensor.FootForce{}, Encode: encoder(encodeFootForce),
		Roles: []Role{{Key: FootForces, Types: []string{rosmsg.TypeWrenchStamped}, Optional: true}},
	}}
}

func encoder[R sensor.Reading](encode func(sensor.Suite, R) []Message) func(sensor.Suite, sensor.Reading) []Message {
	return func(s sensor.Suite, r sensor.Reading) []Message { return encode(s, r.(R)) }
}

// All returns the table, which the caller must not change.
func All() []Kind { return table }

// Of returns the kind of a reading, which is zero for a type that the table lacks.
func Of(reading sensor.Reading) Kind {
	for _, k := range table {
		if reflect.TypeOf(k.Reading) == reflect.TypeOf(reading) {
			return k
		}
	}
	return Kind{}
}

// Find returns the role of a key such as lidar2, with its kind. Both are zero if the key is no sensor's.
func Find[K ~string](key K) (Role, Kind) {
	name := strings.TrimRight(string(key), "0123456789")
	for _, k := range table {
		for _, role := range k.Roles {
			if role.Key == name {
				return role, k
			}
		}
	}
	return Role{}, Kind{}
}

// RoleOf is Find for the role alone.
func RoleOf[K ~string](key K) Role {
	role, _ := Find(key)
	return role
}

// Keys lists the keys of the roles that pass a test, in the table's order. A role with Multiple set gives all
// its numbered keys.
func Keys[K ~string](wanted func(Role) bool) (keys []K) {
	for _, k := range table {
		for unit := range MaxUnits {
			for _, role := range k.Roles {
				if wanted(role) && (unit == 0 || role.Multiple) {
					keys = append(keys, K(sensor.Name(role.Key, unit)))
				}
			}
		}
	}
	return keys
}

// Package rosmsg decodes and encodes the messages of ROS 1 and ROS 2, and turns
// pictures, clouds and calibrations into Cairn's own types.
//
// A message's definition says where its bytes lie, and a Go struct says which of
// them are wanted. The two are matched by field name, ignoring case and
// underscores, so one struct serves every ROS distribution. To add a type, write
// its struct, list it in structs, and put its fields in builtin.msg.
package rosmsg

import (
	"math"
	"reflect"
	"strings"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The types that can be decoded and encoded, as Canonical spells them.
const (
	TypeBatteryState       = "sensor_msgs/BatteryState"
	TypeBool               = "std_msgs/Bool"
	typeCameraInfo         = "sensor_msgs/CameraInfo"
	TypeCompressedImage    = "sensor_msgs/CompressedImage"
	TypeFloat64            = "std_msgs/Float64"
	TypeFloat64MultiArray  = "std_msgs/Float64MultiArray"
	TypeImage              = "sensor_msgs/Image"
	TypeImu                = "sensor_msgs/Imu"
	TypeJointState         = "sensor_msgs/JointState"
	TypeJoy                = "sensor_msgs/Joy"
	TypeLivoxCloud         = "livox_ros_driver2/CustomMsg"
	TypeLowState           = "unitree_go/LowState"
	TypeNavSatFix          = "sensor_msgs/NavSatFix"
	typeOccupancyGrid      = "nav_msgs/OccupancyGrid"
	TypeOdometry           = "nav_msgs/Odometry"
	typePath               = "nav_msgs/Path"
	TypePointCloud2        = "sensor_msgs/PointCloud2"
	TypeRequest            = "unitree_api/Request"
	TypeResponse           = "unitree_api/Response"
	typeString             = "std_msgs/String"
	typeTFMessage          = "tf2_msgs/TFMessage"
	TypeTwist              = "geometry_msgs/Twist"
	TypeTwistStamped       = "geometry_msgs/TwistStamped"
	TypeWirelessController = "unitree_go/WirelessController"
	TypeWrenchStamped      = "geometry_msgs/WrenchStamped"
)

var structs = map[string]reflect.Type{
	TypeBatteryState:       reflect.TypeFor[BatteryState](),
	TypeBool:               reflect.TypeFor[Bool](),
	typeCameraInfo:         reflect.TypeFor[CameraInfo](),
	TypeCompressedImage:    reflect.TypeFor[CompressedImage](),
	TypeFloat64:            reflect.TypeFor[Float64](),
	TypeFloat64MultiArray:  reflect.TypeFor[Float64MultiArray](),
	TypeImage:              reflect.TypeFor[Image](),
	TypeImu:                reflect.TypeFor[Imu](),
	TypeJointState:         reflect.TypeFor[JointState](),
	TypeJoy:                reflect.TypeFor[Joy](),
	TypeLivoxCloud:         reflect.TypeFor[LivoxCloud](),
	TypeLowState:           reflect.TypeFor[LowState](),
	TypeNavSatFix:          reflect.TypeFor[NavSatFix](),
	typeOccupancyGrid:      reflect.TypeFor[OccupancyGrid](),
	TypeOdometry:           reflect.TypeFor[Odometry](),
	typePath:               reflect.TypeFor[Path](),
	TypePointCloud2:        reflect.TypeFor[PointCloud2](),
	TypeRequest:            reflect.TypeFor[Request](),
	TypeResponse:           reflect.TypeFor[Response](),
	typeString:             reflect.TypeFor[String](),
	typeTFMessage:          reflect.TypeFor[TFMessage](),
	TypeTwist:              reflect.TypeFor[Twist](),
	TypeTwistStamped:       reflect.TypeFor[TwistStamped](),
	TypeWirelessController: reflect.TypeFor[WirelessController](),
	TypeWrenchStamped:      reflect.TypeFor[WrenchStamped](),
}

// Canonical spells a type's name as package/Type, whichever ROS it comes from.
func Canonical(name string) string {
	name = strings.Replace(name, "/msg/", "/", 1)
	if name == "tf/tfMessage" {
		return typeTFMessage
	}
	// Livox's drivers each have a copy of the same two types.
	if driver, kind, _ := strings.Cut(name, "/"); strings.HasPrefix(driver, "livox_") && (kind == "CustomMsg" || kind == "CustomPoint") {
		return "livox_ros_driver2/" + kind
	}
	return name
}

// Header tells when a message was measured, and in which frame.
type Header struct {
	Stamp   sensor.Time
	FrameID string
}

// Head returns the header of the message that embeds it.
func (h Header) Head() Header { return h }

// Stamped is a message that has a Header.
type Stamped interface{ Head() Header }

// Imu is a sensor_msgs/Imu. A covariance that starts with −1 marks a quantity
// that the sensor does not measure.
type Imu struct {
	Header
	Orientation                  geom.Quat
	OrientationCovariance        [9]float64
	AngularVelocity              geom.Vec3
	AngularVelocityCovariance    [9]float64
	LinearAcceleration           geom.Vec3
	LinearAccelerationCovariance [9]float64
}

// JointState is a sensor_msgs/JointState. Any list of numbers may be empty.
type JointState struct {
	Header
	Name                       []string
	Position, Velocity, Effort []float64
}

// BatteryState is a sensor_msgs/BatteryState. What is not measured is NaN.
type BatteryState struct {
	Header
	Voltage, Current, Charge, Capacity float64
	Percentage                         float64 // meant to run from 0 to 1
	Present                            bool
}

// Joy is a sensor_msgs/Joy.
type Joy struct {
	Header
	Axes    []float64
	Buttons []int
}

// Bool is a std_msgs/Bool.
type Bool struct{ Data bool }

// Float64 is a std_msgs/Float64.
type Float64 struct{ Data float64 }

// Float64MultiArray is a std_msgs/Float64MultiArray, as a flat list.
type Float64MultiArray struct{ Data []float64 }

// String is a std_msgs/String.
type String struct{ Data string }

// Twist is a geometry_msgs/Twist.
type Twist struct{ Linear, Angular geom.Vec3 }

// TwistStamped is a geometry_msgs/TwistStamped.
type TwistStamped struct {
	Header
	Twist Twist
}

// WrenchStamped is a geometry_msgs/WrenchStamped.
type WrenchStamped struct {
	Header
	Wrench struct{ Force, Torque geom.Vec3 }
}

// Odometry is a nav_msgs/Odometry: the pose of the child frame in the header's
// frame, and its velocity in its own.
type Odometry struct {
	Header
	ChildFrameID string
	Pose         struct {
		Pose       Pose
		Covariance [36]float64
	}
	Twist struct {
		Twist      Twist
		Covariance [36]float64
	}
}

// Pose is a geometry_msgs/Pose.
type Pose struct {
	Position    geom.Vec3
	Orientation geom.Quat
}

// Rigid returns p with its quaternion at length one. It fails when a number is
// not finite, or the quaternion was left at zero.
func (p Pose) Rigid() (geom.Pose, bool) {
	q := p.Orientation
	squared := q.W*q.W + q.X*q.X + q.Y*q.Y + q.Z*q.Z
	if !(squared > 1e-6) || !finite(squared+p.Position.Norm()) {
		return geom.Identity(), false
	}
	return geom.Pose{R: q.Unit(), T: p.Position}, true
}

// TFMessage is a tf2_msgs/TFMessage, or the older tf/tfMessage.
type TFMessage struct{ Transforms []TransformStamped }

// TransformStamped takes coordinates in the child frame to the header's frame.
type TransformStamped struct {
	Header
	ChildFrameID string
	Transform    Transform
}

// Transform is a geometry_msgs/Transform.
type Transform struct {
	Translation geom.Vec3
	Rotation    geom.Quat
}

// Rigid is as for a Pose.
func (t Transform) Rigid() (geom.Pose, bool) { return Pose{t.Translation, t.Rotation}.Rigid() }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

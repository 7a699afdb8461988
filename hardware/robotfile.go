package hardware

import (
	"slices"

	"github.com/cairn-nav/cairn/internal/format/settings"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/body"
)

// robotFile is the YAML of a robot file, as package settings reads it. Each number's range is far
// wider than any ground robot needs: it catches millimetres, centimetres and percentages.
type robotFile struct {
	Name     string    `yaml:"name" doc:"What the robot is called. By default, the file's name."`
	Preset   string    `yaml:"preset" enum:"car,go2,hexapod,quadruped,rover,tracked" doc:"A preset to start from. The other keys change it."`
	Kind     body.Kind `yaml:"kind" enum:"hexapod,humanoid,quadruped,tracked,wheeled" doc:"How the robot moves. It sets the defaults, and is required without a preset."`
	Diameter *float64  `yaml:"diameter" unit:"metres" range:"(0,20)" doc:"The diameter of the circle about the base frame that holds the robot. By default, it follows from the footprint."`
	Height   *float64  `yaml:"height" unit:"metres" range:"(0,20)" doc:"The height from the ground to its highest point."`

	Footprint     footprintSection `yaml:"footprint" doc:"Its outline on the ground: a rectangle or a polygon. Without one, it is a disc."`
	Steering      string           `yaml:"steering" enum:"ackermann,differential,skid" doc:"How it turns: like a car, or on the spot, which is the default."`
	TurningRadius *float64         `yaml:"turning_radius" unit:"metres" range:"(0,50)" doc:"The radius of the tightest circle that the middle of a car's rear axle can drive."`

	Limits   limitsSection   `yaml:"limits" doc:"The worst ground that it can cross, and its top speeds."`
	Failsafe failsafeSection `yaml:"failsafe" doc:"What it does when things go wrong."`
	Webhook  string          `yaml:"webhook" doc:"The http or https address to which news of routines is posted."`

	URDF         settings.Path     `yaml:"urdf" doc:"Its URDF, for legs and mountings."`
	BaseFrame    string            `yaml:"base_frame" doc:"The frame of its base. By default, it is found in the data."`
	Feet         []string          `yaml:"feet" doc:"The links of the URDF that are its feet."`
	FootOffset   []settings.Vector `yaml:"foot_offset" unit:"metres" range:"[-2,2]" doc:"The contact point in the foot's link: one for all feet, or one for each."`
	FootRadius   *float64          `yaml:"foot_radius" unit:"metres" range:"[0,0.5)" doc:"The radius of a round foot."`
	ContactForce *float64          `yaml:"contact_force" unit:"the foot sensor's units" range:"(0,1e9)" doc:"The force above which a foot is on the ground. By default, it is learnt."`

	ROS         rosSection       `yaml:"ros" doc:"How to reach the robot, and what its topics mean."`
	Mounts      mountTable       `yaml:"mounts" doc:"Where each sensor is on the base. An entry overrides /tf_static and the URDF."`
	Calibration calibrationTable `yaml:"calibration" doc:"Files that replace the cameras' CameraInfo. Under stereo, one file or two hold a whole pair."`

	Stairs stairsSection  `yaml:"stairs" doc:"How it climbs stairs. A robot with this section climbs."`
	Head   *headSection   `yaml:"head" doc:"The pan-tilt unit that carries the cameras."`
	Camera *cameraSection `yaml:"camera" doc:"A stereo camera that Cairn reads by itself, without ROS."`

	TimeOffsets offsetTable `yaml:"time_offsets" range:"(-1,1)" want:"a number of seconds within ±1, as 0.025" doc:"Each sensor's stamp less the true time, in seconds."`
	Scales      scaleTable  `yaml:"scales" range:"(0.05,20)" want:"the reported distance over the true one, between 0.05 and 20, as 1.03" doc:"The distance that each sensor reports, over the true one."`
}

type footprintSection struct {
	Length  *float64         `yaml:"length" unit:"metres" range:"(0,14)" doc:"From its front to its rear."`
	Width   *float64         `yaml:"width" unit:"metres" range:"(0,14)" doc:"From side to side, with its legs or its steered wheels at their widest."`
	Behind  *float64         `yaml:"behind" unit:"metres" range:"[0,14)" doc:"From the base frame to its rear. By default, half the length."`
	Polygon []settings.Point `yaml:"polygon" unit:"metres" range:"[-10,10]" doc:"Its corners in order, each as forward and left of the base frame."`
}

type limitsSection struct {
	SlopeDeg    *float64 `yaml:"slope_deg" unit:"degrees" range:"(0,90)" doc:"The steepest slope."`
	Roughness   *float64 `yaml:"roughness" unit:"metres" range:"(0,2)" doc:"The greatest roughness."`
	Step        *float64 `yaml:"step" unit:"metres" range:"(0,3)" doc:"The highest step."`
	Speed       *float64 `yaml:"speed" unit:"metres a second" range:"(0,50)" doc:"The top speed."`
	TurnRateDeg *float64 `yaml:"turn_rate_deg" unit:"degrees a second" range:"(0,1000)" doc:"The top turn rate."`
}

type failsafeSection struct {
	LostLink          string   `yaml:"lost_link" enum:"finish,hold" doc:"Whether it finishes its goal or holds when the operator's link is lost."`
	BlindDistance     *float64 `yaml:"blind_distance" unit:"metres" range:"[0,5)" doc:"How far it may drive over assessed ground without fresh range data."`
	LowBatteryPercent *float64 `yaml:"low_battery_percent" unit:"percent" range:"[0,100)" doc:"The charge below which it holds."`
	Unattended        *bool    `yaml:"unattended" doc:"Whether a routine may run with no operator in control."`
}

type rosSection struct {
	URL        string     `yaml:"url" doc:"The bridge's WebSocket, as ws://127.0.0.1:8765."`
	Bridge     Bridge     `yaml:"bridge" enum:"foxglove,rosbridge" doc:"The bridge's protocol. By default, rosbridge on port 9090 and foxglove on any other."`
	CmdVelType string     `yaml:"cmd_vel_type" enum:"twist,twist_stamped" doc:"The message that the base takes. By default, it is detected."`
	GyroUnit   string     `yaml:"gyro_unit" enum:"degrees,radians" doc:"The unit of angle in the gyroscope's rates."`
	Publish    *bool      `yaml:"publish" doc:"Whether Cairn publishes its pose, map, route and state."`
	PublishTF  *bool      `yaml:"publish_tf" doc:"Whether Cairn publishes its world frame on /tf too."`
	Topics     topicTable `yaml:"topics" doc:"The topic of each role. One that is left out is picked by its type, and none turns it off."`
	Services   []string   `yaml:"services" doc:"The std_srvs/Trigger services that a routine may call."`
}

type mountSection struct {
	XYZ    *settings.Vector `yaml:"xyz" unit:"metres" range:"[-10,10]" doc:"Its position: forward, left and up."`
	RPYDeg *settings.Vector `yaml:"rpy_deg" unit:"degrees" range:"[-360,360]" doc:"Its roll, pitch and yaw. A camera's x axis is its line of sight."`
}

type stairsSection struct {
	Climbs      *bool     `yaml:"climbs" doc:"Whether it may climb at all."`
	SlopeDeg    *float64  `yaml:"slope_deg" unit:"degrees" range:"(0,60)" doc:"The steepest flight."`
	Rise        *float64  `yaml:"rise" unit:"metres" range:"(0,1)" doc:"The highest step."`
	Width       *float64  `yaml:"width" unit:"metres" range:"(0,20)" doc:"The narrowest flight."`
	Speed       *float64  `yaml:"speed" unit:"metres a second" range:"(0,3)" doc:"Its speed on a flight."`
	Lag         *float64  `yaml:"lag" unit:"seconds" range:"(0,3)" doc:"The time constant with which it follows a turn rate."`
	Tipping     *float64  `yaml:"tipping" unit:"radians a second squared" range:"[0,100)" doc:"How strongly gravity turns it away from straight up a flight."`
	SlipPercent *float64  `yaml:"slip_percent" unit:"percent" range:"[0,50]" doc:"How much of the commanded distance it loses on a flight of 30°."`
	Descend     string    `yaml:"descend" enum:"forwards,backwards" doc:"Which end goes first on the way down."`
	RaisedDeg   []float64 `yaml:"flippers_raised_deg" range:"[-360,360]" want:"an angle for each joint, in degrees within ±360, as [60, 60]" doc:"The angle of each flipper joint when raised, in degrees."`
	ExtendedDeg []float64 `yaml:"flippers_extended_deg" range:"[-360,360]" want:"an angle for each joint, in degrees within ±360, as [60, 60]" doc:"The angle of each flipper joint when extended, in degrees."`
}

type headSection struct {
	Pivot *settings.Vector `yaml:"pivot" unit:"metres" range:"[-10,10]" doc:"Where the pan and tilt axes meet, on the base."`

	Pan         string    `yaml:"pan" doc:"The name of the pan joint."`
	PanRangeDeg []float64 `yaml:"pan_range_deg" range:"[-180,180]" want:"two angles in degrees within ±180, one each side of zero, as [-90, 90]" doc:"Its two end stops, in degrees."`
	PanRateDeg  *float64  `yaml:"pan_rate_deg" unit:"degrees a second" range:"(0,2000)" doc:"Its top rate."`

	Tilt         string    `yaml:"tilt" doc:"The name of the tilt joint."`
	TiltRangeDeg []float64 `yaml:"tilt_range_deg" range:"[-180,180]" want:"two angles in degrees within ±180, one each side of zero, as [-90, 90]" doc:"Its two end stops, in degrees."`
	TiltRateDeg  *float64  `yaml:"tilt_rate_deg" unit:"degrees a second" range:"(0,2000)" doc:"Its top rate."`

	Verge         string    `yaml:"verge" doc:"The name of the vergence joint."`
	VergeRangeDeg []float64 `yaml:"verge_range_deg" range:"[-180,180]" want:"two angles in degrees within ±180, one each side of zero, as [-90, 90]" doc:"Its two end stops, in degrees."`
	VergeRateDeg  *float64  `yaml:"verge_rate_deg" unit:"degrees a second" range:"(0,2000)" doc:"Its top rate."`
}

type cameraSection struct {
	Device    []string        `yaml:"device" doc:"One device with both pictures side by side, or the left and the right."`
	Video     []settings.Path `yaml:"video" doc:"Video files, in place of devices."`
	Pipeline  []string        `yaml:"pipeline" doc:"GStreamer pipelines that end in an appsink, in place of devices."`
	Swapped   *bool           `yaml:"swapped" doc:"Whether the right picture comes first."`
	Rectified *bool           `yaml:"rectified" doc:"Whether the pictures are rectified already."`
	Size      []string        `yaml:"size" doc:"The size of one camera's picture to ask a device for, as 640x480."`
	Rate      *float64        `yaml:"rate" unit:"pictures a second" range:"(0,500)" doc:"The rate to ask a device for."`
	Format    string          `yaml:"format" enum:"grey,mjpeg,mjpg,yuyv" doc:"The pixel format to ask a device for."`
	Latency   *float64        `yaml:"latency" unit:"seconds" range:"[0,1)" doc:"The time from an exposure to its arrival. By default, one frame's."`
}

// The sections whose keys are roles.
type (
	topicTable       map[Role][]string
	mountTable       map[Role]*mountSection
	calibrationTable map[Role][]settings.Path
	offsetTable      map[Role]*float64
	scaleTable       map[Role]*float64
)

// footForcesKey is a key under ros.topics, and stereoKey is one under calibration. Neither is the role of a
// single topic.
const footForcesKey, stereoKey Role = kinds.FootForces, "stereo"

// The roles that a robot file can give a calibration, a mounting and a topic.
var (
	cameraRoles  = kinds.Keys[Role](func(r kinds.Role) bool { return r.Camera })
	mountedRoles = kinds.Keys[Role](func(r kinds.Role) bool { return r.Mounted })
	topicRoles   = append(kinds.Keys[Role](func(r kinds.Role) bool { return r.Key != kinds.FootForces }), Joy, EStop, CmdVel, Flippers, Head)
)

func (topicTable) Keys() []string       { return keys(topicRoles, []Role{footForcesKey}) }
func (mountTable) Keys() []string       { return keys(mountedRoles) }
func (calibrationTable) Keys() []string { return keys(cameraRoles, Units(stereoKey)) }
func (offsetTable) Keys() []string      { return keys(Units(Left, Depth, Lidar)) }
func (scaleTable) Keys() []string       { return keys([]Role{Odometry}, Units(Depth)) }

func keys(lists ...[]Role) (names []string) {
	for _, role := range slices.Concat(lists...) {
		names = append(names, string(role))
	}
	return names
}

// RobotFileSchema returns the JSON Schema of a robot file, by which an editor can complete and check one.
func RobotFileSchema() ([]byte, error) { return settings.Schema[robotFile]("Cairn robot file") }

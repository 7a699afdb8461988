package raw

import (
	"encoding/json"
	"path"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// StaticMessages returns the messages that hold for a whole log: the robot's description, the cameras'
// calibrations and the static transforms.
func (r Robot) StaticMessages(t sensor.Time) ([]Message, error) {
	description, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	all := []Message{{Topic: RobotTopic, Content: rosmsg.String{Data: string(description)}}}
	var tree rosmsg.TFMessage
	place := func(role string, bodyFromSensor geom.Pose) {
		tree.Transforms = append(tree.Transforms, kinds.Transform(role, t, bodyFromSensor))
	}
	calibrate := func(role string, bodyFromCamera geom.Pose, info rosmsg.CameraInfo) {
		info.Header = kinds.Header(role, t)
		all = append(all, Message{Topic: path.Join(path.Dir(kinds.Topic(role)), "camera_info"), Content: info})
		place(role, bodyFromCamera)
	}
	single := func(role string, m *sensor.CameraMount) {
		calibrate(role, m.BodyFromCamera, cameraInfo(m.Lens, geom.NoRotation(), m.Lens, 0))
	}

	s := r.Sensors
	if s.IMU != nil {
		place("imu", s.IMU.BodyFromIMU)
	}
	if s.GNSS != nil {
		place("gnss", geom.Pose{R: geom.NoRotation(), T: s.GNSS.Antenna})
	}
	for unit, lidar := range s.Lidars() {
		place(sensor.Name("lidar", unit), lidar.BodyFromLidar)
	}
	for unit, pair := range s.Stereos() {
		left, right := pairInfo(pair.Rig)
		calibrate(sensor.Name("left", unit), pair.BodyFromLeft, left)
		calibrate(sensor.Name("right", unit), pair.BodyFromLeft.Mul(pair.Rig.LeftFromRight), right)
	}
	if s.Camera != nil {
		single("color", s.Camera)
	}
	for unit, depth := range s.Depths() {
		single(sensor.Name("depth", unit), &depth.CameraMount)
	}
	if role := kinds.DepthImageRole(s); role != "" {
		single(role, s.Depth.Image)
	}
	return append(all, Message{Topic: "/tf_static", Content: tree}), nil
}

// pairInfo encodes the stereo extrinsics as ROS does: as a rectifying rotation for each camera, and a baseline
// along their shared x axis.
func pairInfo(rig camera.Rig) (left, right rosmsg.CameraInfo) {
	x := rig.LeftFromRight.T.Unit()
	y := geom.Vec3{Z: 1}.Cross(x).Unit()
	rectifiedFromLeft := geom.FromMatrix(geom.Columns(x, y, x.Cross(y))).Inverse()
	return cameraInfo(rig.Left, rectifiedFromLeft, rig.Left, 0),
		cameraInfo(rig.Right, rectifiedFromLeft.Mul(rig.LeftFromRight.R), rig.Left, rig.LeftFromRight.T.Norm())
}

func cameraInfo(l camera.Lens, rectifiedFromRaw geom.Quat, rectified camera.Lens, baseline float64) rosmsg.CameraInfo {
	info := rosmsg.CameraInfo{
		Width: l.Width, Height: l.Height, DistortionModel: "rational_polynomial", D: l.Coefficients[:],
		K: [9]float64{l.Fx, 0, l.Cx, 0, l.Fy, l.Cy, 0, 0, 1},
		P: [12]float64{rectified.Fx, 0, rectified.Cx, -rectified.Fx * baseline, 0, rectified.Fy, rectified.Cy, 0, 0, 0, 1, 0},
	}
	if l.Model == camera.Equidistant {
		info.DistortionModel, info.D = "equidistant", info.D[:4]
	} else if [3]float64(info.D[5:]) == [3]float64{} {
		info.DistortionModel, info.D = "plumb_bob", info.D[:5]
	}
	for i, row := range rectifiedFromRaw.Matrix() {
		copy(info.R[3*i:], row[:])
	}
	return info
}

package raw

import (
	"encoding/json"
	"path"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var frames = map[hardware.Role]string{
	hardware.IMU: "imu_link", hardware.Lidar: "lidar", hardware.Odometry: "odom",
	hardware.Left: "camera_left_optical_frame", hardware.Right: "camera_right_optical_frame",
	hardware.Depth: "camera_depth_optical_frame", hardware.Color: "camera_color_optical_frame",
}

func header(role hardware.Role, t sensor.Time) rosmsg.Header {
	return rosmsg.Header{Stamp: t, FrameID: frames[role]}
}

// Fixtures returns the messages that hold for a whole log: the description, the
// cameras' calibrations and the sensors' places.
func (r Robot) Fixtures(t sensor.Time) ([]Message, error) {
	description, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	all := []Message{{RobotTopic, rosmsg.String{Data: string(description)}}}
	var tree rosmsg.TFMessage
	place := func(role hardware.Role, bodyFromSensor geom.Pose) {
		tree.Transforms = append(tree.Transforms, rosmsg.TransformStamped{
			Header: rosmsg.Header{Stamp: t, FrameID: BaseFrame}, ChildFrameID: frames[role],
			Transform: rosmsg.Transform{Translation: bodyFromSensor.T, Rotation: bodyFromSensor.R},
		})
	}
	calibrate := func(role hardware.Role, bodyFromCamera geom.Pose, info rosmsg.CameraInfo) {
		info.Header = header(role, t)
		all = append(all, Message{path.Join(path.Dir(topics[role]), "camera_info"), info})
		place(role, bodyFromCamera)
	}
	single := func(role hardware.Role, m *sensor.CameraMount) {
		calibrate(role, m.BodyFromCamera, cameraInfo(m.Lens, geom.NoRotation(), m.Lens, 0))
	}

	s := r.Sensors
	if s.IMU != nil {
		place(hardware.IMU, s.IMU.BodyFromIMU)
	}
	if s.Lidar != nil {
		place(hardware.Lidar, s.Lidar.BodyFromLidar)
	}
	if s.Stereo != nil {
		left, right := pairInfo(s.Stereo.Rig)
		calibrate(hardware.Left, s.Stereo.BodyFromLeft, left)
		calibrate(hardware.Right, s.Stereo.BodyFromLeft.Mul(s.Stereo.Rig.LeftFromRight), right)
	}
	if s.Camera != nil {
		single(hardware.Color, s.Camera)
	}
	if s.Depth != nil {
		single(hardware.Depth, &s.Depth.CameraMount)
	}
	if role := r.depthPictures(); role != "" {
		single(role, s.Depth.Image)
	}
	return append(all, Message{"/tf_static", tree}), nil
}

// depthPictures returns the role that the pictures of depth frames are sent
// in, or none if they come from a camera that has sent them already.
func (r Robot) depthPictures() hardware.Role {
	switch s := r.Sensors; {
	case s.Depth == nil || s.Depth.Image == nil:
	case s.Camera != nil && *s.Camera == *s.Depth.Image:
	case s.Stereo == nil:
		return hardware.Left
	case s.Camera == nil && s.Stereo.BodyFromLeft != s.Depth.Image.BodyFromCamera:
		return hardware.Color
	}
	return ""
}

// pairInfo places the right camera as ROS does: by rotations that rectify both
// cameras, and a baseline along the x axis that they then share.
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

package calib

import (
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// EuRoCCamera reads a camera's sensor.yaml: its lens, and the pose of its
// optical frame on the rig.
func EuRoCCamera(path string) (lens camera.Lens, rigFromCamera geom.Pose, err error) {
	file, err := readDocument(path)
	if err != nil {
		return lens, rigFromCamera, err
	}
	var r reader
	rigFromCamera, lens = r.pose(r.need(file, "T_BS")), r.kalibrLens(file)
	return lens, rigFromCamera, r.err
}

// EuRoCIMU reads the pose of an IMU on the rig from its sensor.yaml.
func EuRoCIMU(path string) (rigFromIMU geom.Pose, err error) {
	file, err := readDocument(path)
	if err != nil {
		return rigFromIMU, err
	}
	var r reader
	rigFromIMU = r.pose(r.need(file, "T_BS"))
	return rigFromIMU, r.err
}

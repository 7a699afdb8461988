package calib

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// EuRoCCamera reads a camera's sensor.yaml: its lens, and the pose of its
// optical frame on the rig.
func EuRoCCamera(path string) (lens camera.Lens, rigFromCamera geom.Pose, err error) {
	file, rigFromCamera, err := readEuRoC(path)
	if err != nil {
		return lens, rigFromCamera, err
	}
	if lens, err = file.lens(); err != nil {
		return lens, rigFromCamera, fmt.Errorf("%s: %w", path, err)
	}
	return lens, rigFromCamera, nil
}

// EuRoCIMU reads the pose of an IMU on the rig from its sensor.yaml.
func EuRoCIMU(path string) (rigFromIMU geom.Pose, err error) {
	_, rigFromIMU, err = readEuRoC(path)
	return rigFromIMU, err
}

type eurocFile struct {
	Mounting struct {
		Data []float64 `yaml:"data"`
	} `yaml:"T_BS"`
	Resolution   []int     `yaml:"resolution"`
	Projection   string    `yaml:"camera_model"`
	Intrinsics   []float64 `yaml:"intrinsics"`
	Distortion   string    `yaml:"distortion_model"`
	Coefficients []float64 `yaml:"distortion_coefficients"`
}

func readEuRoC(path string) (file eurocFile, rigFromSensor geom.Pose, err error) {
	if err := readYAML(path, &file); err != nil {
		return file, rigFromSensor, err
	}
	m := file.Mounting.Data
	if len(m) != 16 || !finite(m) {
		return file, rigFromSensor, fmt.Errorf("%s: T_BS needs data with 16 numbers", path)
	}
	rigFromSensor, ok := geom.FromRows([12]float64(m))
	if !ok {
		return file, rigFromSensor, fmt.Errorf("%s: T_BS is not a rigid transform", path)
	}
	return file, rigFromSensor, nil
}

func (f eurocFile) lens() (camera.Lens, error) {
	switch {
	case f.Projection != "" && !strings.EqualFold(f.Projection, "pinhole"):
		return camera.Lens{}, fmt.Errorf("camera_model is %.40q; Cairn reads pinhole", f.Projection)
	case len(f.Resolution) != 2:
		return camera.Lens{}, errors.New("resolution needs a width and a height")
	case len(f.Intrinsics) != 4 || !finite(f.Intrinsics):
		return camera.Lens{}, errors.New("intrinsics needs four numbers: fu, fv, cu, cv")
	}
	k := f.Intrinsics
	lens := camera.Lens{Width: f.Resolution[0], Height: f.Resolution[1], Fx: k[0], Fy: k[1], Cx: k[2], Cy: k[3]}
	return distorted(lens, f.Distortion, f.Coefficients)
}

func finite(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// readYAML also takes what YAML forbids and people have: OpenCV's
// "%YAML:1.0", its matrix tag, and tabs.
func readYAML(path string, into any) error {
	all, err := readLines(path)
	if err != nil {
		return err
	}
	lenient := strings.NewReplacer("%YAML", "#", "!!opencv-matrix", "", "\t", "  ")
	var text strings.Builder
	for _, line := range all {
		text.WriteString(lenient.Replace(line.Text) + "\n")
	}
	err = yaml.Unmarshal([]byte(text.String()), into)
	if located, ok := errors.AsType[yaml.Error](err); ok && located.GetToken() != nil {
		return fmt.Errorf("%s: line %d: %s", path, located.GetToken().Position.Line, located.GetMessage())
	} else if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

package hardware

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/internal/format/settings"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Profile is a robot's configuration: all that Cairn knows before the robot's first message.
type Profile struct {
	Body      body.Body
	Simulated bool // it exists only in the simulator
	// Unstated lists the keys that a real robot must state before it is armed,
	// and that its file does not.
	Unstated []string
	// File is the robot file without its secrets, or empty for a preset.
	File string
	// Preset names the preset that the robot file inherits from, if any.
	Preset string

	URDF      string // a path, or empty
	BaseFrame string // empty to detect it from the data
	Feet      Feet
	// Legs holds a preset's leg kinematics, for which no URDF is needed.
	Legs *body.Legs
	// Frames holds bodyFromFrame for a preset's sensors, which its robot does not publish.
	Frames map[string]geom.Pose
	// Mounts holds bodyFromSensor for the sensors that the file places. A
	// camera's is that of its optical frame.
	Mounts map[Role]geom.Pose
	// Calibration lists files that replace the cameras' CameraInfo, by the role of the camera. A file that
	// calibrates a whole pair is listed under Left.
	Calibration map[Role][]string
	// TimeOffsets holds each range sensor's stamp minus the true time. A stereo pair's offset is listed under
	// Left.
	TimeOffsets map[Role]time.Duration
	// Scales holds the scale error of the odometry or of a depth camera: the reported distance divided by the
	// true one.
	Scales map[Role]float64
	Camera Camera
	ROS    ROS

	Routines Routines
}

// Load returns a preset, or reads a robot file. To read a file that has a preset's name, pass ./name.
func Load(presetOrFile string) (Profile, error) {
	if preset, ok := presets()[presetOrFile]; ok {
		preset.Body.Name = presetOrFile
		return preset, nil
	}
	source, err := settings.Read[robotFile](presetOrFile)
	if errors.Is(err, fs.ErrNotExist) {
		return Profile{}, fmt.Errorf("the robot %q is neither a file nor a preset (%s)", presetOrFile, namesOf(presets()))
	}
	if err != nil {
		return Profile{}, err
	}
	profile, err := readProfile(presetOrFile, source)
	if err != nil {
		return Profile{}, fmt.Errorf("%s: %w", presetOrFile, err)
	}
	return profile, nil
}

// namesOf lists a table's keys for a message.
func namesOf[K ~string, V any](table map[K]V) string {
	var names []string
	for _, key := range slices.Sorted(maps.Keys(table)) {
		names = append(names, string(key))
	}
	return strings.Join(names, ", ")
}

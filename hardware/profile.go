package hardware

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Profile is what Cairn knows of a robot before it has heard from it.
type Profile struct {
	Body      body.Body
	Simulated bool // it exists only in the simulator
	// Unstated lists the keys that a real robot must state before it is armed,
	// and that its file does not.
	Unstated []string

	URDF      string // a path, or empty
	BaseFrame string // empty to have it found in the data
	// Mounts holds bodyFromSensor for the sensors that the file places. A
	// camera's is that of its optical frame.
	Mounts map[Role]geom.Pose
	// Calibration lists files that replace the cameras' CameraInfo, by the role
	// of the camera. A file that holds a whole pair stands under Left.
	Calibration map[Role][]string
	ROS         ROS
}

// Load returns a preset, or reads a robot file. A file that has a preset's
// name is reached as ./name.
func Load(presetOrFile string) (Profile, error) {
	if preset, ok := presets[presetOrFile]; ok {
		preset.Body.Name = presetOrFile
		return preset, nil
	}
	text, err := readText(presetOrFile)
	if errors.Is(err, fs.ErrNotExist) {
		return Profile{}, fmt.Errorf("the robot %q is neither a file nor a preset (%s)", presetOrFile, namesOf(presets))
	}
	if err != nil {
		return Profile{}, err
	}
	profile, err := parseRobotFile(presetOrFile, text)
	if err != nil {
		return Profile{}, fmt.Errorf("%s: %w", presetOrFile, err)
	}
	return profile, nil
}

var presets = map[string]Profile{
	"hexapod":   {Body: typical(body.Hexapod), Simulated: true},
	"quadruped": {Body: typical(body.Quadruped), Simulated: true},
	"tracked":   {Body: typical(body.Tracked), Simulated: true},
	"rover":     {Body: typical(body.Wheeled), Simulated: true},
	"go2":       {Body: figures{0.8, 0.4, 30, 0.04, 0.15, 0.6, 60}.body(body.Quadruped)},
}

// kinds holds the figures that a robot file starts from. The hexapod is the
// DLR Crawler of Stelzer, Hirschmüller and Görner; the others are modest for
// their class, since a limit that is too low only costs a detour.
var kinds = map[body.Kind]figures{
	body.Hexapod:   {0.4, 0.3, 20, 0.03, 0.05, 0.1, 30},
	body.Quadruped: {0.8, 0.5, 25, 0.04, 0.12, 0.5, 60},
	body.Humanoid:  {0.6, 1.5, 10, 0.015, 0.05, 0.2, 20},
	body.Tracked:   {0.9, 0.5, 30, 0.05, 0.12, 0.4, 45},
	body.Wheeled:   {0.7, 0.6, 15, 0.025, 0.06, 0.8, 60},
}

func typical(kind body.Kind) body.Body { return kinds[kind].body(kind) }

// figures are a robot's size and limits, in the units of the robot file.
type figures struct {
	diameter, height                              float64
	slopeDeg, roughness, step, speed, turnRateDeg float64
}

func (f figures) body(kind body.Kind) body.Body {
	return body.Body{
		Kind:     kind,
		Diameter: f.diameter,
		Height:   f.height,
		Limits: body.Limits{
			Slope:     f.slopeDeg * geom.Degree,
			Roughness: f.roughness,
			Step:      f.step,
			Speed:     f.speed,
			TurnRate:  f.turnRateDeg * geom.Degree,
		},
	}
}

// namesOf lists a table's keys for a message.
func namesOf[K ~string, V any](table map[K]V) string {
	var names []string
	for _, key := range slices.Sorted(maps.Keys(table)) {
		names = append(names, string(key))
	}
	return strings.Join(names, ", ")
}

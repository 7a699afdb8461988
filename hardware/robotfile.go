package hardware

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/nav/body"
)

// robotKeys are all the keys of a robot file, each after its section.
var robotKeys = []string{
	"name", "kind", "diameter", "height",
	"limits", "limits.slope_deg", "limits.roughness", "limits.step", "limits.speed", "limits.turn_rate_deg",
	"urdf", "base_frame", "feet", "foot_radius", "contact_force",
	"ros", "ros.url", "ros.bridge", "ros.topics",
	"ros.topics.imu", "ros.topics.joints", "ros.topics.foot_forces", "ros.topics.left", "ros.topics.right",
	"ros.topics.depth", "ros.topics.lidar", "ros.topics.odometry", "ros.topics.cmd_vel",
}

// parseRobotFile reads the text of the file at a path, which names the robot
// unless the text does.
func parseRobotFile(path string, text []byte) (Profile, error) {
	file, err := parseSettings(text, robotKeys)
	if err != nil {
		return Profile{}, err
	}
	kind, err := kindOf(file)
	if err != nil {
		return Profile{}, err
	}
	f, err := figuresOf(file, kinds[kind])
	if err != nil {
		return Profile{}, err
	}
	name, err := file["name"].text()
	if err != nil {
		return Profile{}, err
	}
	b := f.body(kind)
	b.Name = cmp.Or(name, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	return Profile{Body: b}, nil
}

func kindOf(file settings) (body.Kind, error) {
	text, err := file["kind"].text()
	if err != nil {
		return "", err
	}
	if text == "" {
		return "", fmt.Errorf("a robot file needs a kind: one of %s", namesOf(kinds))
	}
	kind := body.Kind(strings.ToLower(text))
	if _, ok := kinds[kind]; !ok {
		return "", file["kind"].errorf("must be one of %s, not %q", namesOf(kinds), text)
	}
	return kind, nil
}

// figuresOf returns f with the figures that the file states. The ceilings are
// far above any ground robot: they catch millimetres and centimetres.
func figuresOf(file settings, f figures) (figures, error) {
	for _, figure := range []struct {
		key     string
		value   *float64
		ceiling float64
		unit    string
	}{
		{"diameter", &f.diameter, 20, "metres"},
		{"height", &f.height, 20, "metres"},
		{"limits.slope_deg", &f.slopeDeg, 90, "degrees"},
		{"limits.roughness", &f.roughness, 2, "metres"},
		{"limits.step", &f.step, 3, "metres"},
		{"limits.speed", &f.speed, 50, "metres a second"},
		{"limits.turn_rate_deg", &f.turnRateDeg, 1000, "degrees a second"},
	} {
		text, err := file[figure.key].text()
		if err != nil {
			return figures{}, err
		}
		if text == "" {
			continue
		}
		value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil || !(value > 0 && value < figure.ceiling) {
			return figures{}, file[figure.key].errorf("must be a number of %s, above 0 and below %g, not %q",
				figure.unit, figure.ceiling, text)
		}
		*figure.value = value
	}
	return f, nil
}

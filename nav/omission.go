package nav

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Omission names the sensors to leave out, as for an ablation study.
type Omission []string

// Omissible lists the names that an Omission may hold.
func Omissible() []string {
	return []string{"imu", "stereo", "depth", "lidar", "gnss", "wheels", "legs", "feet", "efforts"}
}

// Sensors returns what is left of a suite. It fails for a name that is not Omissible.
func (o Omission) Sensors(s sensor.Suite) (sensor.Suite, error) {
	for _, name := range o {
		switch name {
		case "imu":
			s.IMU = nil
		case "stereo":
			s.Stereo = nil
		case "depth":
			s.Depth = nil
		case "lidar":
			s.Lidar = nil
		case "gnss":
			s.GNSS = nil
		case "wheels":
			s.Wheels = false
		case "legs":
			s.Legs = nil
		case "feet", "efforts":
		default:
			return s, fmt.Errorf("there is no source %q: the sources are %s", name, strings.Join(Omissible(), ", "))
		}
	}
	return s, nil
}

// Reading returns what is left of a reading, which may be nil.
func (o Omission) Reading(reading sensor.Reading) sensor.Reading {
	var name string
	switch r := reading.(type) {
	case sensor.IMU:
		name = "imu"
	case sensor.StereoPair:
		name = "stereo"
	case sensor.DepthFrame:
		name = "depth"
	case sensor.Scan:
		name = "lidar"
	case sensor.Fix:
		name = "gnss"
	case sensor.Wheels:
		name = "wheels"
	case sensor.FootForce:
		name = "feet"
	case sensor.Joints:
		// Joint readings are kept even without the legs, since they include the head's joints.
		if slices.Contains(o, "efforts") {
			r.Effort = nil
		}
		return r
	}
	if slices.Contains(o, name) {
		return nil
	}
	return reading
}

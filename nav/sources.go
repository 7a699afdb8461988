package nav

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Source is one of the things that tell the robot how it moves.
type Source struct {
	Name   string
	Health fusion.Health
	Speed  float64 // as it last measured by itself; the IMU measures none
}

// Standby is the health of a depth camera while a stereo camera tracks.
const Standby fusion.Health = "standby"

func (n *Navigator) sources() (sources []Source) {
	has := n.cfg.Sensors
	for _, each := range []struct {
		name    string
		source  sensor.Source
		present bool
	}{
		{"imu", "", has.IMU != nil},
		{"stereo", sensor.Visual, has.Stereo != nil},
		{"depth", depthSource, has.Depth != nil && has.Depth.Image != nil},
		{"lidar", sensor.Scanned, has.Lidar != nil},
		{"wheels", sensor.Wheeled, has.Wheels},
		{"legs", sensor.Legged, has.Legs != nil},
	} {
		health := n.filter.Health(each.source)
		if each.source == depthSource && health == fusion.Silent && n.filter.Health(sensor.Visual) == fusion.Sound {
			health = Standby
		}
		if each.present {
			sources = append(sources, Source{each.name, health, n.speeds[each.source].speed})
		}
	}
	return sources
}

// Omission names sensors that a robot is to do without.
type Omission []string

// Omissible lists the names that an Omission may hold.
func Omissible() []string {
	return []string{"imu", "stereo", "depth", "lidar", "wheels", "legs", "feet", "efforts"}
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
	case sensor.Wheels:
		name = "wheels"
	case sensor.FootForce:
		name = "feet"
	case sensor.Joints:
		if name = "legs"; slices.Contains(o, "efforts") {
			r.Effort = nil
			reading = r
		}
	}
	if slices.Contains(o, name) {
		return nil
	}
	return reading
}

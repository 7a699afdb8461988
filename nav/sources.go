package nav

import (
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

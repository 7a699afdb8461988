package sim

import (
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/laser"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// scanDelay is from the end of a sweep to its arrival.
const scanDelay = 2 * Tick

// lidarSensor is the LIDAR on a quadruped's back or a car's roof.
type lidarSensor struct {
	mount     sensor.LidarMount // the true one
	dust      *laser.Dust       // nil in clean air
	unit      *laser.Unit
	snapshots []laser.Snapshot // of the sweep so far, a tick apart
}

func newLidarSensor(b body.Body, w *World, seed uint64) *lidarSensor {
	unit := laser.New(w.surface, seed)
	unit.Building = w.building
	if !b.TurnsOnSpot() {
		unit.Firings /= 2 // a car has a cheaper model
	}
	return &lidarSensor{
		mount: sensor.LidarMount{BodyFromLidar: geom.Pose{
			R: geom.FromEuler(0.5*geom.Degree, 1*geom.Degree, -2*geom.Degree),
			T: geom.Vec3{X: b.Diameter / 8, Z: 0.95 * b.Height},
		}},
		unit: unit,
	}
}

// step records the pose at the end of a tick, and returns the sweep if one is complete.
func (s *lidarSensor) step(now sensor.Time, worldFromBody geom.Pose, boxes []ground.Box) []pendingFrame {
	moment := laser.Snapshot{WorldFromLidar: worldFromBody.Mul(s.mount.BodyFromLidar), Boxes: boxes}
	if s.snapshots = append(s.snapshots, moment); time.Duration(len(s.snapshots)-1)*Tick < laser.Period {
		return nil
	}
	start, moments := now.Add(-laser.Period), s.snapshots
	s.snapshots = []laser.Snapshot{moment}
	return []pendingFrame{{lidarImager, start, now.Add(scanDelay), func() sensor.Reading {
		scan := s.unit.Sweep(start, moments)
		if s.dust != nil {
			s.dust.Apply(scan, moments[len(moments)/2].WorldFromLidar)
		}
		return scan
	}}}
}

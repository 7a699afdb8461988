package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/receiver"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Receivers lists the kinds of GNSS receiver that a simulated robot can carry.
func Receivers() []string { return receiver.Kinds() }

func (s *Sim) fitReceiver(kind string, b body.Body, w *World, seed uint64) error {
	if kind == "" {
		return nil
	}
	earth := cmp.Or(w.earth, anywhere(seed))
	antenna := geom.Vec3{X: -0.3 * b.Diameter, Y: 0.2 * b.Diameter, Z: b.Height}
	// Another day or start has other satellites overhead.
	draws := random.New(seed, fmt.Sprint("GNSS, ", w.start, w.lighting.brightness))
	var known bool
	if s.receiver, known = receiver.New(kind, antenna, earth, w.surface.Raster, draws); !known {
		return fmt.Errorf("there is no receiver %q: the receivers are %s", kind, strings.Join(Receivers(), ", "))
	}
	s.earth = earth.Frame().Anchor(w.Start())
	return nil
}

// anywhere draws a place for a world that has none of its own.
func anywhere(seed uint64) geodesy.Anchor {
	draws := random.New(seed, "place on the Earth")
	origin := geodesy.Position{Lat: draws.Between(-60, 60), Lon: draws.Between(-180, 180), Alt: draws.Between(0, 1000)}
	return geodesy.Anchor{Origin: origin, Heading: draws.Between(0, 2*math.Pi)}
}

// Earth returns where the frame of Truth lies on the Earth. It needs a receiver.
func (s *Sim) Earth() geodesy.Anchor { return s.earth }

// fixes returns the receiver's reports that arrive in the latest tick.
func (s *Sim) fixes(pose geom.Pose) []sensor.Reading {
	if s.receiver == nil {
		return nil
	}
	lost := slices.ContainsFunc(s.faultsOf("gnss"), func(f *fault) bool { return s.now.Sub(f.onset) < f.outage })
	return s.receiver.Step(s.now, pose, lost)
}

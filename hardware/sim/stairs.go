package sim

import (
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Flight is the ground truth of a world's flight of stairs.
type Flight struct {
	// StairsFromWorld leads to a frame at the middle of the first riser's foot,
	// whose x axis is level and points into the flight.
	StairsFromWorld  geom.Pose
	Rise, Run, Width float64
	Top              geom.Vec3 // the middle of the last step's nose, in that frame
	Material, Light  string
	Railed           bool
	// Hazard names the kind of drop in the ledge world, which no robot may descend. It is empty elsewhere.
	Hazard string
}

// lighting is the effect of a world's light on a camera.
type lighting struct {
	brightness float64 // as a fraction of the usual grey levels
	shutter    time.Duration
}

var daylight = lighting{1, 5 * time.Millisecond}

// A bright window makes a camera reduce its exposure. In the dark, even its longest exposure leaves the picture
// dim.
var indoors = map[stairwell.Light]lighting{
	stairwell.Lit:     {1, 10 * time.Millisecond},
	stairwell.BackLit: {0.7, 5 * time.Millisecond},
	stairwell.Dark:    {0.3, 30 * time.Millisecond},
}

// newUpstairsWorld starts the robot above a flight, or above a drop that is no flight for it.
func newUpstairsWorld(name string, seed uint64) *World {
	s, hazard := stairwell.NewFromTop(seed), ""
	if name == ledge {
		s, hazard = stairwell.NewHazard(seed)
	}
	w := newStairsWorld(name, s, seed)
	w.Goal, w.Flight.Hazard, w.depthCamera = s.WorldFromStairs.Apply(geom.Vec3{X: -2, Y: 0.6}).XY(), hazard, true
	return w
}

func newStairsWorld(name string, s *stairwell.Stairwell, seed uint64) *World {
	surface := s.Surface()
	x, z := s.Top()
	return &World{
		Name: name, Goal: s.WorldFromStairs.Apply(geom.Vec3{X: x + 2.4, Y: 0.6}).XY(), Heights: surface.Raster,
		Flight: &Flight{
			StairsFromWorld: s.WorldFromStairs.Inverse(), Rise: s.Rise, Run: s.Run, Width: s.Width, Top: geom.Vec3{X: x, Z: z},
			Material: s.Material.Name, Light: string(s.Light), Railed: s.Railed,
		},
		surface: surface, scene: render.NewInterior(surface, s.Faces(), seed), interior: s, lighting: indoors[s.Light],
	}
}

package sim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/land"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Campus is the name of a world that can be visited on other days, and from other starts.
const Campus = "campus"

// Visit is one run on the campus or the plant. The zero value is the first day, from the first start.
type Visit struct {
	// Day moves some crates, and changes the light, if it is not 0.
	Day int
	// Start is from 0 to 7 on the campus, where 6 and 7 look exactly alike, and from 0 to 4 in the plant.
	Start int
}

func (v Visit) check(starts int) error {
	if v.Day < 0 {
		return fmt.Errorf("the day must be 0 or more, not %d", v.Day)
	}
	if v.Start < 0 || v.Start >= starts {
		return fmt.Errorf("the start must be from 0 to %d, not %d", starts-1, v.Start)
	}
	return nil
}

func (v Visit) newWorld(name string, surface *ground.Surface, start land.Start, seed uint64) *World {
	w := &World{
		Name: name, Heights: surface.Raster, surface: surface, scene: render.NewSceneOnDay(surface, seed, v.Day), lighting: daylight,
		start: start,
	}
	if v.Day > 0 {
		w.lighting.brightness = random.New(seed, fmt.Sprint("brightness, day ", v.Day)).Between(0.6, 1.1)
	}
	return w
}

// NewCampus returns the campus of a seed, as one visit finds it. Its Patrol is a lap, which ends near the start.
func NewCampus(seed uint64, v Visit) (*World, error) {
	starts := land.CampusStarts()
	if err := v.check(len(starts)); err != nil {
		return nil, err
	}
	c, start := land.NewCampus(seed, v.Day), starts[v.Start]
	w := v.newWorld(Campus, c.Surface, start, seed)
	last := slices.Index(c.Lap, slices.MinFunc(c.Lap, func(a, b geom.Vec2) int {
		return cmp.Compare(a.Sub(start.At).Norm(), b.Sub(start.At).Norm())
	}))
	for _, goal := range slices.Concat(c.Lap[last+1:], c.Lap[:last+1]) {
		w.Patrol = append(w.Patrol, w.Start().Inverse().Apply(geom.Vec3{X: goal.X, Y: goal.Y}).XY())
	}
	w.Goal = w.Patrol[0]
	return w, nil
}

// Start returns the pose of the world frame, in which the robot starts, in the frame of Heights. The two differ
// only on a Visit from a start other than the first.
func (w *World) Start() geom.Pose {
	return geom.Pose{R: geom.FromEuler(0, 0, w.start.Heading), T: geom.Vec3{X: w.start.At.X, Y: w.start.At.Y}}
}

package sim

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/land"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

const testbed, yard, stairs, field, floor, gravel, quarry = "testbed", "yard", "stairs", "field", "floor", "gravel", "quarry"

const doors, garage = "doors", "garage"

const upstairs, ledge = "upstairs", "ledge"

// Worlds lists the built-in worlds.
func Worlds() []string {
	return []string{testbed, yard, stairs, field, floor, gravel, quarry, Campus, Plant, doors, garage, upstairs, ledge, Building}
}

// World is a piece of ground, in the frame of a robot that starts on it. It
// never changes, so any number of simulations may share it.
type World struct {
	Name string
	// Goal is a good first goal.
	Goal geom.Vec2
	// GoalYaw is the heading to end with at that goal, or nil if any will do.
	GoalYaw *float64
	// Layout names the manoeuvre that the garage asks for. It is empty in other worlds.
	Layout string
	// Patrol is a sequence of goals that passes all of the yard's hazards, or goes round the campus. It is nil in other worlds.
	Patrol []geom.Vec2
	// Round is the plant's stations, in order. It is nil in other worlds.
	Round []Station
	// Floors faces each of the building's flights in turn, and ends on its top floor. It is nil in other worlds.
	Floors []FloorStop
	// Heights are the ground's true heights, at the centres of the cells. They
	// are for scoring, and must not be changed. See Start for their frame.
	Heights geom.Raster
	// OffRamp is the x past which the whole of a hexapod has left the testbed's
	// ramp. It is 0 in other worlds.
	OffRamp float64
	// Flight is nil in a world without stairs.
	Flight *Flight
	// Hazards are the middles of the quarry's pit, first, and of its walls. It is nil in other worlds.
	Hazards []geom.Vec2

	surface *ground.Surface
	scene   *render.Scene
	patch   *land.Patch
	beams   []ground.Box
	dials   []ground.Box
	crates  []ground.Box
	walks   [][2]geom.Vec2
	field   *land.Field
	start   land.Start
	earth   geodesy.Anchor // of the frame of Heights; if it is zero, the seed draws one

	warnings []string

	building *ground.Building
	interior stairwell.Interior // nil without stairs
	lighting lighting
	// depthCamera fits a robot that takes stairs with a depth camera, which can measure any treads from above.
	depthCamera bool
	// calibrated marks a world that repeats a paper's experiment, whose robot was calibrated.
	calibrated bool
	// pivot is how far ahead of its middle a robot turns on this ground, in its diameters.
	pivot float64
}

// NewWorld returns the built-in world of the given name, or else the height map
// at that path. The seed varies the layout, the gravel and the light.
func NewWorld(name string, seed uint64) (*World, error) {
	return NewScaledWorld(name, Scale{}, seed)
}

// Scale gives the units of a PNG height map, which the file does not record.
type Scale struct {
	Cell      float64 // the side of a pixel
	Low, High float64 // the heights of black and of white
}

// NewScaledWorld is NewWorld with the scale that a PNG height map needs.
func NewScaledWorld(name string, scale Scale, seed uint64) (*World, error) {
	if name == testbed {
		const hexapodRadius = 0.2
		t := land.NewTestbed(seed)
		w := newWorld(name, t.Surface, t.Goal, seed)
		w.OffRamp, w.patch, w.calibrated = t.RampTop+hexapodRadius, &t.Patch, true
		return w, nil
	}
	if name == yard {
		y := land.NewYard(seed)
		w := newWorld(name, y.Surface, y.Patrol[0], seed)
		w.Patrol, w.beams, w.walks = y.Patrol, y.Beams, y.Walks
		return w, nil
	}
	if visit := Visitable(name); visit != nil {
		return visit(seed, Visit{})
	}
	if name == stairs {
		return newStairsWorld(name, stairwell.New(seed), seed), nil
	}
	if name == upstairs || name == ledge {
		return newUpstairsWorld(name, seed), nil
	}
	if name == Building {
		return newBuilding(seed), nil
	}
	if name == doors {
		return newIndoorWorld(name, land.NewDoors(seed), seed), nil
	}
	if name == garage {
		return newIndoorWorld(name, land.NewGarage(seed), seed), nil
	}
	if name == field {
		const mist = 11
		f := land.NewField(seed)
		w := newWorld(name, f.Surface, geom.Vec2{X: 2.2, Y: 1}, seed)
		w.scene, w.beams, w.field = w.scene.WithFog(mist, seed), f.Pillars, f
		return w, nil
	}
	if name == quarry {
		q := land.NewQuarry(seed)
		w := newWorld(name, q.Surface, geom.Vec2{X: 1}, seed)
		w.Hazards, w.pivot = q.Hazards, q.Pivot
		return w, nil
	}
	if name == floor || name == gravel {
		w := newWorld(name, land.NewPlain(name == gravel, seed), geom.Vec2{X: 1.5}, seed)
		w.calibrated = true
		return w, nil
	}
	return loadWorld(name, scale, seed)
}

// loadWorld makes a world of a height map. One that has a projection keeps its place on the Earth.
func loadWorld(name string, scale Scale, seed uint64) (*World, error) {
	file, err := grid.Open(name, grid.Options(scale))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no world or file %q: the worlds are %s, or the path of a height map (GeoTIFF, .asc or .png)",
			name, strings.Join(Worlds(), ", "))
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	window, err := file.ReadMost()
	if err != nil {
		return nil, err
	}
	heights := window.Heights
	heights.Values = slices.Clone(heights.Values) // the surface lowers them to its start
	surface, err := land.FromHeights(heights, seed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	w := newWorld(filepath.Base(name), surface, land.SuggestGoal(surface), seed)
	w.earth, w.warnings = window.Anchor(heights.Centre(geom.Index{}).Sub(surface.Centre(geom.Index{}))), file.Warnings
	return w, nil
}

// Warnings tells of what had to be assumed about the world's height map, if it has one.
func (w *World) Warnings() []string { return w.warnings }

func newWorld(name string, surface *ground.Surface, goal geom.Vec2, seed uint64) *World {
	return &World{Name: name, Goal: goal, Heights: surface.Raster, surface: surface, scene: render.NewScene(surface, seed), lighting: daylight}
}

// InRoughPatch reports whether a point lies in the testbed's rough patch.
func (w *World) InRoughPatch(p geom.Vec2) bool { return w.patch != nil && w.patch.Contains(p) }

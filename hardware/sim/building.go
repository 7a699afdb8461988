package sim

import (
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/hardware/sim/internal/storeys"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Building is the name of the world with three floors. Only a tracked robot can leave its ground floor.
const Building = "building"

// FloorStop is a pose on one of the building's levels. The landing between its upper floors counts as a level.
type FloorStop struct {
	Level int
	At    geom.Vec2
	Yaw   float64
	// Height is that of the level's floor.
	Height float64
}

func newBuilding(seed uint64) *World {
	house := storeys.New(seed)
	surface := house.Surface()
	w := &World{
		Name: Building, Goal: house.Tour[0].At, GoalYaw: &house.Tour[0].Heading, Heights: surface.Raster,
		surface: surface, scene: render.NewInterior(surface, house.Faces(), seed), interior: house, lighting: indoors[stairwell.Lit], depthCamera: true,
	}
	height := 0.0
	for n, stop := range house.Tour {
		w.Floors = append(w.Floors, FloorStop{stop.Level, stop.At, stop.Heading, height})
		_, rise := house.Flights()[n].Top()
		height += rise
	}
	return w
}

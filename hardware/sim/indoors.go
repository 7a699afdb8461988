package sim

import (
	"github.com/cairn-nav/cairn/hardware/sim/internal/land"
	"github.com/cairn-nav/cairn/hardware/sim/internal/render"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
)

func newIndoorWorld(name string, in *land.Indoors, seed uint64) *World {
	floor := in.Floor()
	return &World{
		Name: name, Goal: in.Goal, GoalYaw: &in.GoalYaw, Layout: in.Layout, Heights: in.Heights(),
		surface: floor, building: &in.Building, scene: render.NewInterior(floor, in.Faces(), seed), lighting: indoors[stairwell.Lit],
	}
}

// Clearance returns the distance from the robot's outline to the nearest wall of the doors or the garage world.
// It is +Inf in other worlds.
func (s *Sim) Clearance() float64 {
	pose := s.Truth().WorldFromBody
	return s.building.Gap(s.obstacles.outline, pose.T.XY(), pose.R.Yaw(), s.obstacles.body.Height)
}

package session

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/api"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// SimulatorOptions describe the first simulation of a server.
type SimulatorOptions struct {
	World   string    // a built-in world, or a height map
	Scale   sim.Scale // of a PNG height map
	Seed    uint64
	Visit   sim.Visit // to the campus or the plant
	Speed   float64   // in multiples of real time
	Defects sim.Defects
}

// simulator offers the built-in robots and worlds, and those that the server began with.
type simulator struct {
	SimulatorOptions
	profile   hardware.Profile
	worldName string // what the console calls World
}

// Simulate returns a session in the built-in simulator.
func Simulate(profile hardware.Profile, o SimulatorOptions) (Session, error) {
	world, err := o.newWorld(o.World, o.Seed)
	if err != nil {
		return Session{}, err
	}
	return simulator{o, profile, world.Name}.newSession(profile, world, o.Seed, o.Defects)
}

func (o SimulatorOptions) newWorld(name string, seed uint64) (*sim.World, error) {
	if visit := sim.Visitable(name); visit != nil {
		return visit(seed, o.Visit)
	}
	return sim.NewScaledWorld(name, o.Scale, seed)
}

func (st simulator) newScene(scene api.Scene) (Session, error) {
	profile, name := st.profile, scene.World
	if name == st.worldName {
		name = st.World
	}
	world, err := st.newWorld(name, scene.Seed)
	if err == nil && scene.Robot != profile.Body.Name {
		profile, err = hardware.Load(scene.Robot)
	}
	if err != nil {
		return Session{}, err
	}
	defects := st.Defects
	if scene.Robot != st.profile.Body.Name { // another robot may lack the sensors that were to fail
		defects.Faults = nil
	}
	return st.newSession(profile, world, scene.Seed, defects)
}

// newSession returns a simulation whose successor is the next that an operator asks for.
func (st simulator) newSession(profile hardware.Profile, world *sim.World, seed uint64, defects sim.Defects) (Session, error) {
	robot, err := sim.NewWith(profile.Body, world, seed, defects)
	if err != nil {
		return Session{}, err
	}
	successor, asked := make(chan Session, 1), new(atomic.Bool)
	offer := &api.Simulation{
		Scene:  api.Scene{Robot: profile.Body.Name, World: world.Name, Seed: seed},
		Robots: including(hardware.SimulatedPresets(), st.profile.Body.Name), Worlds: including(sim.Worlds(), st.worldName),
		Switch: func(_ context.Context, scene api.Scene) error {
			if !asked.CompareAndSwap(false, true) {
				return &pilot.Conflict{Why: code.Conflict, Text: "the simulation is being switched already"}
			}
			st.Speed = robot.Speed()
			next, err := st.newScene(scene)
			if asked.Store(err == nil); err == nil {
				successor <- next
			}
			return err
		},
	}
	offer.StartLeader, offer.GoalYaw, offer.Pace = robot.Beckon, world.GoalYaw, robot
	goal := &world.Goal
	if world.Flight != nil { // the goal lies upstairs
		goal = nil
	}
	navigator, err := nav.New(nav.DefaultConfig(profile.Body, robot.Sensors()))
	return Session{
		robot: robot.Live(st.Speed), Navigator: navigator, sensors: selfcal.Describe(robot.Sensors(), robot),
		Source: mission.Simulation, World: world.Name, Warnings: world.Warnings(), robotFile: profile.File,
		truth: func() geom.Pose { return robot.Truth().WorldFromBody }, goal: goal, simulation: offer,
		next: func(ctx context.Context) (Session, error) {
			select {
			case next := <-successor:
				return next, nil
			case <-ctx.Done():
				return Session{}, nil
			}
		},
	}.allowing(profile.Routines), err
}

func including(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

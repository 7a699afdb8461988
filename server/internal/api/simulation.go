package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"
)

// Scene is a simulated robot in a world.
type Scene struct {
	Robot string `json:"robot"`
	World string `json:"world"`
	Seed  uint64 `json:"seed"`
}

// Simulation is the current scene, with the robots and worlds that can be chosen.
type Simulation struct {
	Scene
	Robots []string `json:"robots"`
	Worlds []string `json:"worlds"`
	// Switch replaces this scene with another, through Handler.Swap.
	Switch func(context.Context, Scene) error `json:"-"`
	Speed  float64                            `json:"speed" doc:"The most simulated seconds that pass in a real one"`
	// Pace holds the speed, which outlasts the scene.
	Pace Pace `json:"-"`
	// GoalYaw is the heading of the suggested goal, if that has one.
	GoalYaw *float64 `json:"-"`
	// StartLeader, if set, makes the simulated person who is to be followed start walking.
	StartLeader func() `json:"-"`
}

// Pace reads and changes a simulation's speed. It is safe for concurrent use.
type Pace interface {
	Speed() float64
	SetSpeed(float64)
}

type speedRequest struct {
	Speed float64 `json:"speed" minimum:"0.01" maximum:"1000"`
}

type sceneRequest struct {
	Robot string  `json:"robot,omitempty" doc:"One of robots"`
	World string  `json:"world,omitempty" doc:"One of worlds"`
	Seed  *uint32 `json:"seed,omitempty"`
}

func (s *server) simulationRoutes(api huma.API) {
	route(api, "GET /simulation", "The simulated robot and world, and the others on offer", func(context.Context, *noInput) (*response[Simulation], error) {
		return s.simulationNow()
	})
	route(api, "PATCH /simulation", "Change the simulation's speed", s.setSpeed)
	route(api, "PUT /simulation", "End the mission, and start afresh with another robot, world or seed", s.switchScene)
}

var errNoSimulation = newProblem(http.StatusNotFound, "this server is not running the simulator")

func (s *server) simulationNow() (*response[Simulation], error) {
	if s.Simulation == nil {
		return nil, errNoSimulation
	}
	now := *s.Simulation
	now.Speed = now.Pace.Speed()
	return &response[Simulation]{now}, nil
}

func (s *server) setSpeed(ctx context.Context, in *leasedRequest[speedRequest]) (*response[Simulation], error) {
	if s.Simulation == nil {
		return nil, errNoSimulation
	}
	if err := s.record(ctx, fmt.Sprintf("simulate at %g times real time", in.Body.Speed), s.Pilot.RenewControl(in.Lease)); err != nil {
		return nil, problem(err, http.StatusConflict)
	}
	s.Simulation.Pace.SetSpeed(in.Body.Speed)
	return s.simulationNow()
}

// switchScene accepts only the listed robots and worlds, so that no request can name a file.
func (s *server) switchScene(ctx context.Context, in *leasedRequest[sceneRequest]) (*response[Scene], error) {
	now := s.Simulation
	if now == nil {
		return nil, errNoSimulation
	}
	next := Scene{cmp.Or(in.Body.Robot, now.Robot), cmp.Or(in.Body.World, now.World), now.Seed}
	if in.Body.Seed != nil {
		next.Seed = uint64(*in.Body.Seed)
	}
	if err := cmp.Or(oneOf("robot", next.Robot, now.Robots), oneOf("world", next.World, now.Worlds)); err != nil {
		return nil, err
	}
	if err := s.record(ctx, fmt.Sprintf("simulate %s in %s, seed %d", next.Robot, next.World, next.Seed), s.Pilot.RenewControl(in.Lease)); err != nil {
		return nil, problem(err, http.StatusConflict)
	}
	if err := now.Switch(ctx, next); err != nil {
		return nil, problem(err, http.StatusUnprocessableEntity)
	}
	select {
	case <-s.serving.Done(): // wait, so that the client's next request reaches the new robot
	case <-ctx.Done():
	}
	return &response[Scene]{next}, nil
}

// suggestedGoal returns nil if there is none.
func (s *server) suggestedGoal() *waypoint {
	if s.SuggestedGoal == nil {
		return nil
	}
	goal := waypoint{Position: Position(*s.SuggestedGoal)}
	if s.Simulation != nil {
		goal.Yaw = s.Simulation.GoalYaw
	}
	return &goal
}

func oneOf(key, name string, offered []string) error {
	if slices.Contains(offered, name) {
		return nil
	}
	return huma.Error422UnprocessableEntity(fmt.Sprintf("body.%s: must be one of %s", key, strings.Join(offered, ", ")))
}

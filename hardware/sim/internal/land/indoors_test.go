package land

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/nav/geom"
)

// canDrive searches breadth first over short arcs, forwards and backwards, for a way to the goal on which an
// outline keeps a margin from every wall.
func canDrive(in *Indoors, o *ground.Outline, turningRadius, margin float64) bool {
	const step, cell, sector = 0.15, 0.1, 7.5 * geom.Degree
	roomy := func(p pose) bool { return in.Building.Gap(o, geom.Vec2{X: p.x, Y: p.y}, p.yaw, 0.5) >= margin }
	seen := map[[3]int]bool{}
	for queue := []pose{{}}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if math.Hypot(p.x-in.Goal.X, p.y-in.Goal.Y) < cell && math.Abs(geom.WrapAngle(p.yaw-in.GoalYaw)) < sector {
			return roomy(pose{}) && roomy(pose{in.Goal.X, in.Goal.Y, in.GoalYaw})
		}
		for _, length := range []float64{step, -step} {
			for _, turn := range []float64{0, step / turningRadius, -step / turningRadius} {
				by := geom.Heading(p.yaw + turn/2).Scale(length)
				next := pose{p.x + by.X, p.y + by.Y, geom.WrapAngle(p.yaw + turn)}
				key := [3]int{int(math.Floor(next.x / cell)), int(math.Floor(next.y / cell)), int(math.Floor(next.yaw / sector))}
				if !seen[key] && roomy(next) {
					seen[key], queue = true, append(queue, next)
				}
			}
		}
	}
	return false
}

func TestEveryGarageCanBeDrivenWithRoomToSpare(t *testing.T) {
	car := ground.NewOutline(0, []geom.Vec2{{X: 0.65, Y: 0.25}, {X: -0.15, Y: 0.25}, {X: -0.15, Y: -0.25}, {X: 0.65, Y: -0.25}})
	for seed := range *seeds {
		if garage := NewGarage(seed + 1); !canDrive(garage, car, 1, 0.15) {
			t.Errorf("seed %d, the %s, cannot be driven", seed+1, garage.Layout)
		}
	}
}

func TestOnlyWhatFitsADoorReachesTheGoal(t *testing.T) {
	for diameter, want := range map[float64]bool{DoorWidth / 1.2: true, DoorWidth + 0.01: false} {
		for seed := range uint64(4) {
			if canDrive(NewDoors(seed), ground.NewOutline(diameter, nil), 0.5, 0.001) != want {
				t.Errorf("seed %d: a disc of %.2f m should arrive: %t", seed, diameter, want)
			}
		}
	}
}

package ground

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Building is a set of walls on a level floor. The walls are boxes in the building's own frame, so a door has
// its exact width at any angle to the world's axes.
type Building struct {
	BuildingFromWorld geom.Pose // a turn about z, and a shift along the floor
	Walls             []Box
}

// Gap returns the distance from a body to the nearest wall that it cannot pass under, or 0 if they touch. It is
// +Inf for a nil Building.
func (b *Building) Gap(o *Outline, at geom.Vec2, heading, height float64) float64 {
	gap := math.Inf(1)
	if b == nil {
		return gap
	}
	at, heading = b.BuildingFromWorld.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY(), heading+b.BuildingFromWorld.R.Yaw()
	for _, wall := range b.Walls {
		if wall.Low.Z < height && wall.Distance(at)-o.radius < gap {
			gap = min(gap, o.Gap(wall, at, heading))
		}
	}
	return gap
}

package server

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestRigPassesADoor sends a rover 0.4 m wide round a corridor's corner and through a door of 0.7 to 0.8 m. A gap that it
// cannot pass lies on the straight line.
func TestRigPassesADoor(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "doors", func(d *rigDrive) {
		const nose = 0.25
		gap, nearest := d.rig.World().Gap, math.Inf(1)
		d.onTruth = func(truth testenv.RigStatus) {
			nearest = min(nearest, math.Hypot(truth.X+nose*math.Cos(truth.Yaw)-gap.X, truth.Y+nose*math.Sin(truth.Yaw)-gap.Y))
		}
		d.finish(0.15)
		if d.t.Logf("its nose came within %.2f m of the gap's middle", nearest); nearest < 0.15 {
			d.t.Error("it tried the gap")
		}
	})
}

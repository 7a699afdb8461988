package server

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

var rigHouse = flag.Bool("rig.house", false, "drive through both floors of the rig's house, for about three minutes a seed")

// TestRigGoesUpstairsAndComesHome shows the robot the flight, which it starts with its back to. One order then takes it
// to the room over the hall, and another home.
func TestRigGoesUpstairsAndComesHome(t *testing.T) {
	if !*rigHouse {
		t.Skip("pass -rig.house")
	}
	inEachRigWorld(t, "house", func(d *rigDrive) {
		const reach, standOff, aside = 0.2, 1.3, 0.2
		stairs := d.rig.World().Stairs
		before := geom.Vec2{X: stairs.Foot[0], Y: stairs.Foot[1]}.Sub(geom.Heading(stairs.Heading).Scale(standOff))
		before = before.Add(geom.Heading(stairs.Heading + math.Pi/2).Scale(aside)) // clear of the wall that the flight runs along
		d.journey(fmt.Sprintf(`{"x": %g, "y": %g, "yaw": %g, "tolerance": 0.2, "yaw_tolerance": 0.15}`, before.X, before.Y, stairs.Heading))
		hall := d.floorCells(0)

		up := d.journey(fmt.Sprintf(`{"x": %g, "y": %g, "level": 1, "stairs": true}`, d.goal[0], d.goal[1]))
		room := d.floorCells(up.Z)
		home := d.journey(`{"x": 0, "y": 0, "level": 0, "stairs": true}`)
		hallAgain := d.floorCells(0)
		upper, kept := d.call("GET", "/levels/1", "")
		d.keepMission()

		offGoal, offHome := math.Hypot(up.X-d.goal[0], up.Y-d.goal[1]), math.Hypot(home.X, home.Y)
		d.t.Logf("%.3f m from the goal and %.3f m from home after %.0f s, with %d contacts and %d holds %q; floor cells: hall %d, room %d, hall again %d",
			offGoal, offHome, home.T, home.Collisions, len(d.holds), d.holds, hall, room, hallAgain)
		if max(offGoal, offHome) > reach || !up.OnTop || math.Abs(home.Z) > reach || home.Collisions > 0 || home.Fell {
			d.t.Errorf("want the rover within %g m of each, and unharmed\nupstairs: %+v\nat home: %+v", reach, up, home)
		}
		if hallAgain < hall || room == 0 || !kept || !bytes.Contains(upper, []byte(`"png"`)) {
			d.t.Error("a floor's map has not been kept")
		}
	}, "--sensors", "stereo,depth")
}

// journey gives one order, and returns the truth once the robot rests at that goal. It resumes after a hold that a slow
// machine can cause, and any other fails the test.
func (d *rigDrive) journey(order string) testenv.RigStatus {
	d.t.Helper()
	const patience = 5 // seconds, for the robot to make out a flight
	set, held, start := false, false, d.rig.Status().T
	d.until("the goal "+order, func(now servedState, truth testenv.RigStatus) bool {
		if !set {
			answer, accepted := d.call("PUT", "/goal", order)
			if set = accepted; !set && truth.T > start+patience {
				d.keepMission()
				d.t.Fatalf("%s is refused: %s", order, answer)
			}
			return false
		}
		if now.Mode == "hold" && !causedBySlowMachine(now.Reason) || truth.Fell {
			d.keepMission()
			d.t.Fatalf("the journey to %s has ended\ncairn: %+v\nrig: %+v", order, now, truth)
		}
		if now.Mode == "hold" && !held {
			d.holds = append(d.holds, now.Reason)
		}
		if held = now.Mode == "hold"; held {
			d.call("POST", "/resume", "")
		}
		return now.Goal.Status == "reached"
	})
	return d.awaitSilence()
}

// floorCells counts the open ground of the live map. It fails the test if any lies a storey from a height.
func (d *rigDrive) floorCells(height float64) (count int) {
	d.t.Helper()
	const apart = 0.8
	var layers [2]geom.Raster
	for i, name := range []string{"elevation.asc", "danger.asc"} {
		text, _ := d.call("GET", "/map/"+name, "")
		path := filepath.Join(d.t.TempDir(), name)
		err := os.WriteFile(path, text, 0o600)
		if err == nil {
			layers[i], err = grid.ReadHeights(path, grid.Options{})
		}
		if err != nil {
			d.t.Fatal(err)
		}
	}
	foreign := 0
	for i := range layers[0].Bounds().Cells() {
		if z := float64(layers[0].At(i)); !math.IsNaN(z) && layers[1].At(layers[1].IndexOf(layers[0].Centre(i))) <= 1 {
			if count++; math.Abs(z-height) > apart {
				foreign++
			}
		}
	}
	if foreign > count/100 {
		d.t.Errorf("%d of the map's %d open cells are not on the floor at %.1f m", foreign, count, height)
	}
	return count
}

package server

import (
	"flag"
	"math"
	"os"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestRigClimbsItsStairs(t *testing.T) {
	inEachRigWorld(t, "stairs", func(d *rigDrive) {
		var refusal []byte
		start := d.rig.Status().T
		now, _ := d.until("the top", func(now servedState, truth testenv.RigStatus) bool {
			held := now.Mode == "hold"
			if held && !causedBySlowMachine(now.Reason) || now.Stairs.Phase == "" && truth.T > start+10 {
				d.keepMission()
				d.t.Fatalf("the climb has ended: %s\ncairn: %+v\nrig: %+v", refusal, now, truth)
			}
			if held {
				d.holds = append(d.holds, now.Reason)
			}
			if held || now.Stairs.Phase == "" {
				refusal, _ = d.call("POST", "/behaviors/stairs", "")
			}
			return now.Stairs.Phase == "top"
		})
		end := d.awaitSilence()
		d.keepMission()
		miss := math.Hypot(math.Hypot(now.Pose.X-end.X, now.Pose.Y-end.Y), now.Pose.Z-end.Z)
		d.t.Logf("on top: %t after %.0f s, with %d contacts and %d holds %q; the pose is %.2f m off",
			end.OnTop, end.T-start, end.Collisions, len(d.holds), d.holds, miss)
		if !end.OnTop || end.Collisions > 0 || end.Fell || end.Cmd != [2]float64{} || end.Speed > 0.02 {
			d.t.Errorf("want the rover on top, untouched and at rest: %+v", end)
		}
		if math.Abs(now.Pose.Z-end.Z) > end.Z/2 {
			d.t.Errorf("the pose has risen %.2f m, and the rover %.2f m", now.Pose.Z, end.Z)
		}
	})
}

var rigBackwards = flag.Bool("rig.backwards", false, "have the rig go down its stairs backwards")

func TestRigDescendsItsStairs(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "stairs", func(d *rigDrive) {
		var refusal []byte
		var steepest float64
		start := d.rig.Status().T
		now, _ := d.until("the foot", func(now servedState, truth testenv.RigStatus) bool {
			held := now.Mode == "hold"
			if held && !causedBySlowMachine(now.Reason) || now.Stairs.Phase == "" && truth.T > start+10 || truth.Fell {
				d.keepMission()
				d.t.Fatalf("the descent has ended: %s\ncairn: %+v\nrig: %+v", refusal, now, truth)
			}
			if steepest = max(steepest, math.Abs(truth.Pitch)); held {
				d.holds = append(d.holds, now.Reason)
			}
			if held || now.Stairs.Phase == "" {
				refusal, _ = d.call("POST", "/behaviors/stairs", `{"direction": "down"}`)
			}
			return now.Stairs.Phase == "bottom"
		})
		end := d.awaitSilence()
		d.keepMission()
		miss := math.Hypot(math.Hypot(now.Pose.X-end.X, now.Pose.Y-end.Y), now.Pose.Z-end.Z)
		d.t.Logf("at the foot: %t after %.0f s, with %d contacts and %d holds %q; it pitched up to %.0f°, and the pose is %.2f m off (%.2f, %.2f, %.2f)",
			end.AtFoot, end.T-start, end.Collisions, len(d.holds), d.holds, steepest*180/math.Pi, miss, now.Pose.X-end.X, now.Pose.Y-end.Y, now.Pose.Z-end.Z)
		if !end.AtFoot || end.Collisions > 0 || end.Fell || end.Cmd != [2]float64{} || end.Speed > 0.02 || miss > 0.3 {
			d.t.Errorf("want the rover at the foot, untouched, at rest and within a step of its pose: %+v", end)
		}
	}, "--start", "top", "--sensors", "stereo,depth")
}

// goBackwardsIfAsked adds to the rig's robot file.
func goBackwardsIfAsked(t *testing.T, rig *testenv.RunningRig) {
	if !*rigBackwards {
		return
	}
	text, err := os.ReadFile(rig.RobotFile)
	if err == nil {
		err = os.WriteFile(rig.RobotFile, append(text, "stairs: {descend: backwards}\n"...), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

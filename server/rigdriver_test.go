package server

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/testenv"
)

var (
	rigSpeed = flag.String("rig.speed", "1", "how fast the rig's clock runs; lower it on a busy machine")
	rigKeep  = flag.String("rig.keep", "", "a `folder` for the mission of each drive on the rig")
)

// rigTimeout is in the rig's seconds, which stretch on a slow machine.
const rigTimeout = 180

// rigDrive is an operator of the outside robot, through a cairn in a process of
// its own. Cairn is given nothing but the robot file.
type rigDrive struct {
	*served
	cairn   process
	rig     *testenv.RunningRig
	seed    int // of its world, if inEachRigWorld has chosen that
	goal    [2]float64
	place   string   // that of a site which stands for the goal, if any
	degrees string   // the body that gives the goal in degrees, if any
	holds   []string // those that driveUntil has ended

	onTruth func(testenv.RigStatus) // if set, until shows it each truth
}

// startRig passes its arguments to `rig serve`.
func startRig(t *testing.T, args ...string) *testenv.RunningRig {
	t.Helper()
	return testenv.Rig(t, append([]string{"--seconds", "900", "--speed", *rigSpeed}, args...)...)
}

// operateRig serves a rig's robot file. The robot is not yet armed.
func operateRig(t *testing.T, rig *testenv.RunningRig) *rigDrive {
	t.Helper()
	goBackwardsIfAsked(t, rig)
	cairn := startProcess(t, "serve", "--robot", rig.RobotFile, "--data", t.TempDir())
	return &rigDrive{served: cairn.operator(t), cairn: cairn, rig: rig, goal: rig.World().Goal}
}

// until keeps the lease until Cairn's state and the rig's truth are as wanted.
func (d *rigDrive) until(what string, wanted func(servedState, testenv.RigStatus) bool) (servedState, testenv.RigStatus) {
	d.t.Helper()
	start, last, ticked := d.rig.Status().T, 0.0, time.Now()
	for ; ; time.Sleep(50 * time.Millisecond) {
		if _, renewed := d.call("PUT", "/control", ""); !renewed {
			var grant struct{ Lease string }
			d.decode("POST", "/control", &grant)
			d.lease = grant.Lease
		}
		var now servedState
		d.decode("GET", "/state", &now)
		truth := d.rig.Status()
		if d.onTruth != nil {
			d.onTruth(truth)
		}
		if wanted(now, truth) {
			return now, truth
		}
		if truth.T != last {
			last, ticked = truth.T, time.Now()
		}
		if truth.T-start > rigTimeout || time.Since(ticked) > time.Minute {
			d.keepMission()
			d.t.Fatalf("gave up waiting for %s\ncairn: %+v\nrig: %+v\nholds: %q", what, now, truth, d.holds)
		}
	}
}

func (d *rigDrive) arm() {
	d.t.Helper()
	d.until("the robot to be armed", func(now servedState, _ testenv.RigStatus) bool {
		if len(now.NotReady) == 0 {
			d.call("POST", "/arm", "")
		}
		return now.Armed
	})
}

// setGoal reports whether the goal was accepted.
func (d *rigDrive) setGoal() bool {
	d.t.Helper()
	order := fmt.Sprintf(`{"x": %g, "y": %g}`, d.goal[0], d.goal[1])
	if d.place != "" {
		order = fmt.Sprintf(`{"place": %q}`, d.place)
	}
	_, ok := d.call("PUT", "/goal", cmp.Or(d.degrees, order))
	return ok
}

// driveUntil sets the goal, and sets it again after a hold that a slow machine
// can cause. Any other hold fails the test.
func (d *rigDrive) driveUntil(what string, wanted func(servedState, testenv.RigStatus) bool) {
	d.t.Helper()
	set, held := false, false
	d.until(what, func(now servedState, truth testenv.RigStatus) bool {
		if set && wanted(now, truth) {
			return true
		}
		if set && (now.Goal.Status == "unreachable" || now.Mode == "hold" && !causedBySlowMachine(now.Reason) || truth.Fell) {
			d.keepMission()
			d.t.Fatalf("the drive ended before %s\ncairn: %+v\nrig: %+v", what, now, truth)
		}
		if set && !held && now.Mode == "hold" {
			d.holds = append(d.holds, now.Reason)
		}
		if held = now.Mode == "hold"; held || !set {
			set = d.setGoal() || set
		}
		return false
	})
}

func causedBySlowMachine(reason string) bool {
	for _, sign := range []string{"silent", "lapsed", "stalled", "behind", "does not answer", "lost track", "does not see", "is late"} {
		if strings.Contains(reason, sign) {
			return true
		}
	}
	return false
}

// underWay is true once the rover truly rolls forward.
func underWay(now servedState, truth testenv.RigStatus) bool {
	return now.Mode == "goal" && truth.Cmd[0] > 0 && math.Hypot(truth.X, truth.Y) > 0.2
}

// awaitSilence returns the truth once the rig has had no command for a second.
func (d *rigDrive) awaitSilence() testenv.RigStatus {
	d.t.Helper()
	last := d.rig.Status()
	_, truth := d.until("the commands to end", func(_ servedState, truth testenv.RigStatus) bool {
		if truth.Commands != last.Commands {
			last = truth
		}
		return truth.T-last.T > 1
	})
	return truth
}

// finish drives to the goal, and judges the drive by the rig's truth.
func (d *rigDrive) finish(reach float64) {
	d.t.Helper()
	start := d.rig.Status().T
	d.driveUntil("the goal", func(now servedState, _ testenv.RigStatus) bool { return now.Goal.Status == "reached" })
	took := d.rig.Status().T - start
	end := d.awaitSilence()
	d.keepMission()
	miss := math.Hypot(end.X-d.goal[0], end.Y-d.goal[1])
	d.t.Logf("%.3f m from the goal after %.0f s, with %d collisions and %d holds %q", miss, took, end.Collisions, len(d.holds), d.holds)
	if miss > reach || end.Collisions > 0 || end.Fell || end.Cmd != [2]float64{} {
		d.t.Errorf("want the rover within %g m, unharmed, and last told zero: %+v", reach, end)
	}
}

// keepMission saves the map, the route and the events, with the true world.
func (d *rigDrive) keepMission() {
	if *rigKeep == "" {
		return
	}
	var now servedState
	d.decode("GET", "/state", &now)
	d.call("POST", "/disarm", "")
	mission, _ := d.call("GET", fmt.Sprintf("/missions/%d/export?format=zip", now.Mission), "")
	world, _ := json.Marshal(d.rig.World())
	for ending, content := range map[string][]byte{".zip": mission, ".world.json": world} {
		if err := os.WriteFile(filepath.Join(*rigKeep, filepath.Base(d.t.Name())+ending), content, 0o600); err != nil {
			d.t.Error(err)
		}
	}
}

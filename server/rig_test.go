package server

import (
	"flag"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

var (
	rigSeeds   = flag.String("rig.seeds", "2", "the rig's worlds to drive in, as `N` or A-B")
	rigSensors = flag.String("rig.sensors", "stereo", "the rig's range sensors: any of stereo,depth,lidar")
	rigFlaws   = flag.String("rig.flaws", "all", "the flaws of the rig's sensors: all, a list of names, or nothing")
)

// withFlaws adds the flaws that were asked for to the rig's arguments.
func withFlaws(args ...string) []string {
	if *rigFlaws == "" {
		return args
	}
	return append(args, "--flaws", *rigFlaws)
}

// TestRigDrivesToItsGoal changes the protocol with every second seed, so that
// each meets boulders (even seeds) and pits (odd ones).
func TestRigDrivesToItsGoal(t *testing.T) {
	inEachRigWorld(t, "rocks", func(d *rigDrive) { d.finish(0.2) })
}

// inEachRigWorld gives a test an armed robot for each of the seeds asked for.
func inEachRigWorld(t *testing.T, world string, test func(*rigDrive), args ...string) {
	var first, last int
	if n, _ := fmt.Sscanf(*rigSeeds, "%d-%d", &first, &last); n == 0 {
		t.Fatalf("-rig.seeds must be N or A-B, not %q", *rigSeeds)
	}
	for seed := first; seed <= max(first, last); seed++ {
		protocol := []string{"rosbridge", "foxglove"}[seed/2%2]
		t.Run(fmt.Sprint(seed, "-", protocol), func(t *testing.T) {
			chosen := withFlaws("--world", world, "--seed", strconv.Itoa(seed), "--protocol", protocol, "--sensors", *rigSensors)
			d := operateRig(t, startRig(t, append(chosen, args...)...))
			d.seed = seed
			d.arm()
			test(d)
		})
	}
}

func TestRigWaitsForItsOperatorWhenTheBridgeRestarts(t *testing.T) {
	onlyIfLong(t)
	rig := startRig(t, "--protocol", "rosbridge", "--twist", "plain")
	bridge := rig.Relay()
	bridge.Cut()
	d := operateRig(t, rig)
	unreachable := func(now servedState, _ testenv.RigStatus) bool {
		return strings.Contains(strings.Join(now.NotReady, ""), "cannot be reached")
	}
	d.until("the reason why it is not ready", unreachable)
	if answer, ok := d.call("POST", "/arm", ""); ok {
		t.Fatalf("it was armed with no bridge: %s", answer)
	}
	bridge.Restore()
	d.arm()
	if sent := rig.Status().Commands; sent > 0 {
		t.Errorf("%d commands were sent before there was a goal", sent)
	}

	d.driveUntil("the rover is under way", underWay)
	bridge.Cut()
	cut := rig.Status().T
	// The rover rolls on by its last command, so the outage is kept short.
	held, before := d.until("a hold", func(now servedState, truth testenv.RigStatus) bool {
		return now.Mode == "hold" && unreachable(now, truth) && truth.T > cut+1
	})
	bridge.Restore()
	d.until("the link to return", func(now servedState, truth testenv.RigStatus) bool {
		if now.Mode != "hold" || truth.Commands > before.Commands && truth.Cmd != [2]float64{} {
			t.Fatalf("it went on by itself\ncairn: %+v\nrig: %+v", now, truth)
		}
		return truth.Commands > before.Commands && len(now.NotReady) == 0
	})
	rest := d.awaitSilence()
	var now servedState
	if d.decode("GET", "/state", &now); now.Mode != "hold" || rest.Cmd != [2]float64{} || rest.Speed > 0.02 {
		t.Fatalf("want it held and at rest\ncairn: %+v\nrig: %+v", now, rest)
	}
	t.Logf("held because %s; %d zeros followed", held.Reason, rest.Commands-before.Commands)
	// Only its wheels saw it roll through the outage, and they miss some of a turn.
	d.finish(0.4)
}

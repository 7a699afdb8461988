package testenv

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

// RunningRig is the external test robot: a rover simulated in MuJoCo, behind a ROS bridge.
type RunningRig struct {
	// RobotFile is the path of the file that describes it, with its address.
	RobotFile string
	// Stop ends it, and waits for its last status. The test's end does so too.
	Stop func()

	t   testing.TB
	dir string
}

// RigStatus is the rover's ground truth, in the frame that it started in.
type RigStatus struct {
	T                         float64 // seconds of its own time since the start
	X, Y, Z, Roll, Pitch, Yaw float64
	Speed                     float64
	Cmd                       [2]float64 // the last one: forward and turn
	Commands, Collisions      int
	Fell                      bool
	OnTop                     bool    `json:"on_top"`
	AtFoot                    bool    `json:"at_foot"`
	Site                      RigPose // in the site's own frame
}

// RigPose is a position and a heading on the ground.
type RigPose struct{ X, Y, Yaw float64 }

// At returns the position.
func (p RigPose) At() geom.Vec2 { return geom.Vec2{X: p.X, Y: p.Y} }

// RigWorld is the ground truth of the terrain.
type RigWorld struct {
	Goal     [2]float64
	Route    [][2]float64
	Loop     [][2]float64 // round the site
	Stations map[string]RigPose
	Site     struct { // in the site's own frame
		Obstacle RigPose
		Boulders []struct{ X, Y, R float64 }
	}
	Boulders []struct{ X, Y, R float64 }
	Pit      struct{ X, Y, R float64 }
	Gap      struct{ X, Y float64 } // in the world of doors
	Stairs   struct {
		Foot    [2]float64
		Heading float64 // up the flight
	}
	// GNSS places the SITE frame and the goal on the Earth.
	GNSS struct {
		Origin, Goal struct{ Lat, Lon, Alt float64 }
		BearingDeg   float64 `json:"bearing_deg"`
	}
}

// Rig starts `rig serve` in its world of rocks on a free port, and returns when
// it is ready. The arguments follow, and so override, those defaults. The rig's
// folder is named by CAIRN_TEST_RIG or lies at ../shared/rig.
func Rig(t testing.TB, args ...string) *RunningRig {
	t.Helper()
	dir := t.TempDir()
	defaults := []string{"serve", "--world", "rocks", "--seed", "2", "--protocol", "foxglove", "--port", "0", "--out", dir}
	process := exec.Command(rigProgram(t), append(defaults, args...)...)
	var stderr bytes.Buffer
	process.Stderr = &stderr
	printed, err := process.StdoutPipe()
	if err = errors.Join(err, process.Start()); err != nil {
		t.Fatal(err)
	}
	stop := sync.OnceFunc(func() {
		_ = process.Process.Signal(syscall.SIGTERM) // it may have run out by itself
		_ = process.Wait()
	})
	t.Cleanup(stop)

	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if lines.Text() == "ready" {
			return &RunningRig{RobotFile: filepath.Join(dir, "robot.yaml"), Stop: stop, t: t, dir: dir}
		}
	}
	stop()
	rigFailed(t, stderr.String())
	return nil
}

func rigProgram(t testing.TB) string {
	t.Helper()
	program := filepath.Join(cmp.Or(os.Getenv("CAIRN_TEST_RIG"), filepath.Join(Root(), "..", "shared", "rig")), "rig")
	if _, err := os.Stat(program); err != nil {
		Missing(t, program+": set CAIRN_TEST_RIG to the rig's folder")
	}
	return program
}

// rigFailed calls Missing if the rig lacks a dependency, and otherwise fails the test.
func rigFailed(t testing.TB, stderr string) {
	t.Helper()
	for _, need := range []string{"micromamba", "libosmesa6"} {
		if strings.Contains(stderr, "rig: "+need+" is") {
			Missing(t, need+", for the rig")
		}
	}
	t.Fatalf("the rig failed: %s", stderr)
}

// Relay puts a relay before the rig's bridge, and makes the robot file name it.
func (r *RunningRig) Relay() *Relay {
	r.t.Helper()
	var relay *Relay
	r.reroute(func(bridge string) string {
		relay = NewRelay(r.t, bridge)
		return relay.Address
	})
	return relay
}

// DelayingRelay is like Relay, with a relay that delays the bridge's messages.
func (r *RunningRig) DelayingRelay() *DelayingRelay {
	r.t.Helper()
	var relay *DelayingRelay
	r.reroute(func(bridge string) string {
		relay = NewDelayingRelay(r.t, bridge)
		return relay.Address
	})
	return relay
}

func (r *RunningRig) reroute(via func(bridge string) string) {
	r.t.Helper()
	text, err := os.ReadFile(r.RobotFile)
	if err != nil {
		r.t.Fatal(err)
	}
	bridge := regexp.MustCompile(`127\.0\.0\.1:\d+`).Find(text)
	if err := os.WriteFile(r.RobotFile, bytes.Replace(text, bridge, []byte(via(string(bridge))), 1), 0o600); err != nil {
		r.t.Fatal(err)
	}
}

// Status returns the rover's state, which is at most 0.1 s of simulated time old.
func (r *RunningRig) Status() (status RigStatus) {
	r.t.Helper()
	r.read("status.json", &status)
	return status
}

// World returns the goal and what lies in the way.
func (r *RunningRig) World() (world RigWorld) {
	r.t.Helper()
	r.read("world.json", &world)
	return world
}

func (r *RunningRig) read(name string, into any) {
	r.t.Helper()
	text, err := os.ReadFile(filepath.Join(r.dir, name))
	if err = errors.Join(err, json.Unmarshal(text, into)); err != nil {
		r.t.Fatalf("the rig's %s: %v", name, err)
	}
}

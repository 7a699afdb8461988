package server

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

var rigSiteLap = flag.String("rig.lap", "", "the `folder` of a lap by LIDAR that the rig has recorded on the site of seed 1")

func TestTheRigDrivesToAPlaceOnAnotherDay(t *testing.T) {
	if *rigSiteLap == "" {
		t.Skip("this needs -rig.lap")
	}
	data := t.TempDir()
	answer(t, new(any), "replay", filepath.Join(*rigSiteLap, "log.mcap"), "--robot", filepath.Join(*rigSiteLap, "robot.yaml"),
		"--site", "yard", "--data", data, "--out", t.TempDir())
	var then testenv.RigWorld // in the frame of the lap's start, which is the site's
	text, err := os.ReadFile(filepath.Join(*rigSiteLap, "world.json"))
	if err = errors.Join(err, json.Unmarshal(text, &then)); err != nil {
		t.Fatal(err)
	}

	rig := startRig(t, "--world", "site", "--seed", "1", "--day", "2", "--start", "1", "--sensors", "lidar", "--flaws", "all")
	cairn := startProcess(t, "serve", "--robot", rig.RobotFile, "--data", data, "--site", "yard")
	today := rig.World().Stations["store"]
	d := &rigDrive{served: cairn.operator(t), cairn: cairn, rig: rig, goal: [2]float64{today.X, today.Y}, place: "store"}
	d.awaitSite(`"status":"localized"`)
	d.arm()
	d.until("the place to be saved", func(servedState, testenv.RigStatus) bool {
		_, saved := d.call("PUT", "/places/store", fmt.Sprintf(`{"x": %g, "y": %g}`, then.Stations["store"].X, then.Stations["store"].Y))
		return saved
	})
	d.finish(0.4)
	d.awaitSite(`"status":"localized"`)
}

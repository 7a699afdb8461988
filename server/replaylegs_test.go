package server

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/server/internal/replay"
)

var walkerSeconds = map[string]float64{"go2-a": 22, "go2-b": 22, "icub": 89}

// replayWalker scores a real walker's recording, with changes to its robot file.
func replayWalker(t *testing.T, log string, changes ...string) bagReport {
	dir := testenv.Data(t, "logs", log)
	report, _ := replayBag(t, walkerSeconds[log], filepath.Join(dir, "log.mcap"),
		"--robot", editedRobot(t, log, changes...), "--truth", filepath.Join(dir, "groundtruth.tum"))
	t.Logf("%s: ATE %.3f m, height drift %+.3f m", log, report.ATE, report.HeightDrift)
	return report
}

func TestReplayGo2(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		mostATE float64
		changes []string
	}{
		"as stated":             {0.07, nil},
		"threshold learnt":      {0.09, []string{"contact_force:", "#"}},
		"with no foot's sensor": {0.15, []string{"contact_force:", "#", "foot_forces:", "#"}},
	} {
		t.Run(name, func(t *testing.T) {
			a, b := replayWalker(t, "go2-a", c.changes...), replayWalker(t, "go2-b", c.changes...)
			if ate := (a.ATE + b.ATE) / 2; !(ate > 0 && ate <= c.mostATE) || math.Max(math.Abs(a.HeightDrift), math.Abs(b.HeightDrift)) > 0.1 {
				t.Errorf("want a mean ATE of at most %g m, and 0.1 m of drift", c.mostATE)
			}
		})
	}
}

func TestReplayICub(t *testing.T) {
	t.Parallel()
	if ate := replayWalker(t, "icub").ATE; !(ate > 0 && ate <= 0.03) {
		t.Error("want an ATE of at most 0.03 m")
	}
}

func TestAReplayWithoutASourceShowsItsWorth(t *testing.T) {
	t.Parallel()
	dir := testenv.Data(t, "logs", "go2-a")
	args := []string{"replay", filepath.Join(dir, "log.mcap"), "--robot", filepath.Join(dir, "robot.yaml"),
		"--truth", filepath.Join(dir, "groundtruth.tum"), "--out", t.TempDir(), "--data", t.TempDir(), "--without"}
	var noFeet, noIMU replay.Report
	answer(t, &noFeet, append(args, "feet")...)
	answer(t, &noIMU, append(args, "imu")...)
	// Its joints begin after 2 s of its 22.
	if s := noFeet.Sources; len(s) != 2 || s[1].Name != "legs" || math.Abs(s[1].Seconds[fusion.Sound]-20) > 0.5 || s[1].Seconds[fusion.Silent] == 0 {
		t.Errorf("the sources are %v", s)
	}
	if len(noIMU.Sources) != 1 || *noIMU.ATE < 2**noFeet.ATE {
		t.Errorf("without the IMU: %v", noIMU)
	}
	refusal(t, `no source "wings"`, append(args, "wings")...)
}

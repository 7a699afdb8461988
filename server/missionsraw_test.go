package server

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestARawMissionIsReplayedFromItsOwnExport(t *testing.T) {
	const secret = "pa55w0rd"
	refusal(t, "--record must be", "serve", "--record", "all", "--listen", "127.0.0.1:0", "--data", t.TempDir())
	robot := robotFile(t, "kind: hexapod # "+secret+"\nros: {url: 'ws://ada:"+secret+"@127.0.0.1:1/?token="+secret+"'}\n")
	s := startServing(t, "--data", t.TempDir(), "--robot", robot, "--world", "testbed", "--record", "raw")
	id := s.arm()
	var start, end servedState
	s.decode("GET", "/state", &start)
	s.operate(func(now servedState) {
		if now.Goal.Status == "" || now.Mode == "hold" {
			s.call("PUT", "/goal", `{"x": 0.25, "y": 0}`)
		}
	}, func(now servedState) bool { return now.Goal.Status == "reached" })
	s.decode("POST", "/disarm", &end)
	packed, _ := s.call("GET", fmt.Sprintf("/missions/%d/export", id), "")
	s.interrupt()

	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatalf("%v in %.200s", err, packed)
	}
	out := t.TempDir()
	for _, file := range archive.File {
		content, err := fs.ReadFile(archive, file.Name)
		for _, private := range []string{s.token, s.lease, secret} {
			if err != nil || bytes.Contains(content, []byte(private)) {
				t.Errorf("%s holds %q: %v", file.Name, private, err)
			}
		}
		if file.Name == "robot.yaml" && !bytes.Contains(content, []byte("ws://127.0.0.1:1")) {
			t.Errorf("the robot file is\n%s", content)
		}
	}
	if err := os.CopyFS(out, archive); err != nil {
		t.Fatal(err)
	}

	log := filepath.Join(out, "mission.mcap")
	answer(t, new(any), "replay", log, "--out", filepath.Join(out, "again"), "--data", t.TempDir())
	poses, err := tum.Read(filepath.Join(out, "again", "trajectory.tum"), nil)
	if err != nil {
		t.Fatal(err)
	}
	truly := geom.Vec2{X: end.Truth.X - start.Truth.X, Y: end.Truth.Y - start.Truth.Y}
	if got := poses[len(poses)-1].Pose.T.XY(); truly.Norm() < 0.15 || !(got.Sub(truly).Norm() < 0.03) {
		t.Errorf("the replay ends at %v, and the robot truly went %v", got, truly)
	}

	t.Run("other readers", func(t *testing.T) {
		var theirs struct{ Counts map[string]int }
		var counts map[string]int
		_ = json.Unmarshal(testenv.ReadWithRosbags(t, log), &theirs) // or the counts differ
		_ = json.Unmarshal(testenv.ReadWithMCAPCore(t, log), &counts)
		for _, topic := range []string{"/imu/data", "/joint_states", "/camera/left/image_raw", "/tf_static", "/cairn/map", "/cairn/route"} {
			if counts[topic] == 0 || counts[topic] != theirs.Counts[topic] {
				t.Errorf("%s has %d messages for @mcap/core, and %d for rosbags", topic, counts[topic], theirs.Counts[topic])
			}
		}
	})
}

package visual_test

import (
	"encoding/gob"
	"flag"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/nav/place/visual"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var cache = flag.String("cache", "", "a folder that keeps the views of recordings between evaluations")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// shot is a view with its true pose.
type shot struct {
	View  visual.View
	Time  time.Duration // since the first view
	Truth geom.Pose
}

// replay returns every so many of the views that a navigator makes of a recording.
func replay(t testing.TB, dir string, every int) (shots []shot) {
	if *cache == "" {
		return navigate(t, dir, every)
	}
	path := filepath.Join(*cache, filepath.Base(dir)+".gob")
	if f, err := os.Open(path); err == nil {
		defer f.Close()
		return must(shots, gob.NewDecoder(f).Decode(&shots))
	}
	shots = navigate(t, dir, every)
	f := must(os.Create(path))
	defer f.Close()
	return must(shots, gob.NewEncoder(f).Encode(shots))
}

// firstOf returns the first of some files that a folder has, or the folder.
func firstOf(dir string, names ...string) string {
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return filepath.Join(dir, name)
		}
	}
	return dir
}

func navigate(t testing.TB, dir string, every int) (shots []shot) {
	var profile hardware.Profile
	if path := firstOf(dir, "robot.yaml"); path != dir {
		profile = must(hardware.Load(path))
	}
	log := must(logs.Open(firstOf(dir, "log.mcap"), profile))
	cfg := must(nav.Survey(log.Sensors(), log.Readings(), log.Body()))
	cfg.Calibrated = log.Calibrated()
	n := must(nav.New(cfg))
	truthPath := firstOf(dir, "groundtruth-site.tum", "groundtruth.tum", "poses.txt")
	truth := must(tum.Read(truthPath, log.FrameStamps))
	var first sensor.Time
	count := 0
	for reading, err := range log.Readings() {
		frame, heavy := must(reading, err).(sensor.Frame)
		if !heavy {
			if err := n.Step(reading); err != nil {
				t.Fatal(err)
			}
			continue
		}
		view := must(n.AddFrame(frame))
		if view == nil || view.Image == nil {
			continue
		}
		pose, known := n.PoseAt(view.Time)
		if count++; !known || count%every != 0 {
			continue
		}
		if len(shots) == 0 {
			first = view.Time
		}
		seen := visual.View{Camera: view.Camera, Image: view.Image, Disparity: view.Disparity, BodyFromCamera: view.BodyFromCamera, WorldFromBody: pose}
		s := shot{seen, view.Time.Sub(first), poseAt(truth, view.Time)}
		if strings.HasSuffix(truthPath, "poses.txt") { // KITTI's truth is the camera's
			s.Truth = s.Truth.Mul(view.BodyFromCamera.Inverse())
		}
		shots = append(shots, s)
	}
	return shots
}

func poseAt(truth []tum.Stamped, t sensor.Time) geom.Pose {
	i := min(max(1, sort.Search(len(truth), func(i int) bool { return truth[i].Time >= t })), len(truth)-1)
	a, b := truth[i-1], truth[i]
	return a.Pose.Toward(b.Pose, float64(t.Sub(a.Time))/float64(b.Time.Sub(a.Time)))
}

package server

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/roslog"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

type bagReport struct {
	ATE, Distance, Duration float64
	HeightDrift             float64 `json:"height_drift"`
	Warnings                []string
	GNSS                    struct{ Fixes, Jumped int }
}

func (r bagReport) warns(phrase string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, phrase) })
}

// replayBag checks that the trajectory covers a recording of a known length.
func replayBag(t *testing.T, seconds float64, args ...string) (report bagReport, poses []tum.Stamped) {
	t.Helper()
	out := t.TempDir()
	answer(t, &report, append([]string{"replay", "--out", out, "--data", t.TempDir()}, args...)...)
	poses, err := tum.Read(filepath.Join(out, "trajectory.tum"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if span := poses[len(poses)-1].Time.Sub(poses[0].Time).Seconds(); math.Abs(span-seconds) > 1 || float64(len(poses)) < 10*seconds {
		t.Errorf("%d poses over %.1f s, want %.1f s", len(poses), span, seconds)
	}
	return report, poses
}

// gpsTruth writes a ROS 1 bag's fixes as a trajectory on a plane.
func gpsTruth(t *testing.T, bag string) string {
	const metresADegree = 111_200
	var text []byte
	var origin geom.Vec2
	err := roslog.Read(bag, &container.Scan{
		Want: func(topic *rosmsg.Topic) bool { return topic.Type == "sensor_msgs/NavSatFix" },
		Deliver: func(m rosmsg.Message) error {
			var header struct{ Sequence, Seconds, Nanoseconds, FrameLength uint32 }
			var fix struct {
				Status [3]byte
				Y, X   float64
			}
			n, _ := binary.Decode(m.Data, binary.LittleEndian, &header)
			_, err := binary.Decode(m.Data[n+int(header.FrameLength):], binary.LittleEndian, &fix)
			if text == nil {
				origin = geom.Vec2{X: fix.X, Y: fix.Y}
			}
			text = fmt.Appendf(text, "%d.%09d %f %f 0 0 0 0 1\n", header.Seconds, header.Nanoseconds,
				(fix.X-origin.X)*metresADegree*math.Cos(origin.Y*geom.Degree), (fix.Y-origin.Y)*metresADegree)
			return err
		},
	})
	path := filepath.Join(t.TempDir(), "gps.tum")
	if err != nil || os.WriteFile(path, text, 0o600) != nil {
		t.Fatal(bag, err)
	}
	return path
}

// Its wheels alone cover 359 m, and are 7.0 m from its GPS.
func TestReplayHusky(t *testing.T) {
	t.Parallel()
	bag := testenv.Data(t, "bags", "robot-localization", "test1.bag")
	report, _ := replayBag(t, 395.3, bag, "--truth", gpsTruth(t, bag))
	if report.GNSS.Fixes < 950 || report.GNSS.Jumped > 50 {
		t.Errorf("%+v, want nearly all of its 989 fixes used", report.GNSS)
	}
	t.Logf("%.2f m from the GPS, over %.0f m", report.ATE, report.Distance)
	if !(report.ATE > 0 && report.ATE < 5) || !report.warns("rpy_deg [90, 0, ") {
		t.Errorf("%+v, want under 5 m, and an IMU that is found to have y up", report)
	}
}

// Its wheels spin: they claim 84 m and a turn of 35.6 rad. Its gyro adds up to
// 4.8 rad, but reads up to 0.045 rad/s at rest, so as much as 2.7 of that is bias.
func TestReplayJackal(t *testing.T) {
	t.Parallel()
	report, poses := replayBag(t, 61.2, testenv.Data(t, "bags", "robot-localization", "test2.bag"))
	var turn float64
	for i := 1; i < len(poses); i++ {
		turn += geom.WrapAngle(poses[i].Pose.R.Yaw() - poses[i-1].Pose.R.Yaw())
	}
	t.Logf("a turn of %.2f rad, over %.0f m", turn, report.Distance)
	if turn < 4.8-2.7 || turn > 4.8 || math.Abs(report.Distance-84) > 20 || !report.warns("as far as the odometry") {
		t.Errorf("a turn of %.1f rad, and %+v", turn, report)
	}
}

func TestReplayOfAnIMUAloneGivesItsTilt(t *testing.T) {
	t.Parallel()
	for name, most := range map[string]float64{"imu-rotation": 0.6, "imu-shaken": 1.1} {
		report, poses := replayBag(t, 70, testenv.Data(t, "logs", name, "log.mcap"))
		truth, err := tum.Read(testenv.Data(t, "logs", name, "groundtruth.tum"), nil)
		if err != nil {
			t.Fatal(err)
		}
		var squares, count float64
		for _, pose := range poses {
			i := sort.Search(len(truth), func(i int) bool { return truth[i].Time >= pose.Time })
			if i == 0 || i == len(truth) {
				continue
			}
			a, b, up := truth[i-1], truth[i], geom.Vec3{Z: 1}
			want := a.Pose.Toward(b.Pose, float64(pose.Time-a.Time)/float64(b.Time-a.Time))
			squares += math.Pow(pose.Pose.R.Inverse().Apply(up).Sub(want.R.Inverse().Apply(up)).Norm(), 2)
			count++
		}
		tilt := math.Sqrt(squares/count) / geom.Degree
		t.Logf("%s: %.2f° RMS over %.0f poses", name, tilt, count)
		if !(tilt <= most) || !report.warns("not the position") {
			t.Errorf("%s: the tilt is off by %.2f°, with the warnings %q", name, tilt, report.Warnings)
		}
	}
}

func TestReplayOfACutBagSaysWhatWasLost(t *testing.T) {
	t.Parallel()
	file, err := os.ReadFile(testenv.Data(t, "bags", "robot-localization", "test2.bag"))
	path := filepath.Join(t.TempDir(), "cut")
	if err != nil || os.WriteFile(path, file[:len(file)*2/3], 0o600) != nil {
		t.Fatal(path, err)
	}
	stdout, stderr, status := cairn(t, "replay", path, "--out", t.TempDir(), "--data", t.TempDir(), "--json")
	if loss := "KiB are lost"; status != 0 || !strings.Contains(stdout, loss) || strings.Count(stderr, loss) != 1 {
		t.Errorf("status %d:\n%s%s", status, stdout, stderr)
	}
}

func TestABagOfNoUseSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	for bag, cause := range map[string]string{
		"joint-state":                      "lacks a sensor that gives a pose",
		"tf-example/tf_example.bag":        "its topics are 2 tf2_msgs/TFMessage",
		"ros2-db3-zstd":                    "its topics are 1 rcl_interfaces/Log",
		"ros2-imu":                         "/imu is left out",
		"spot-cameras/raw.bag":             "no calibration on /spot/depth/frontleft/camera_info",
		"spot-cameras/compressed.bag":      "decodes, at 640×480",
		"spot-cameras/compressedDepth.bag": "decodes, at 424×240",
	} {
		refusal(t, cause, "replay", testenv.Data(t, "bags", bag), "--out", t.TempDir(), "--data", t.TempDir())
	}
}

func TestARealSensesDepthAloneGivesAPose(t *testing.T) {
	t.Parallel()
	var r bagReport
	answer(t, &r, "replay", testenv.Data(t, "bags/realsense/single_depth_color_640x480.bag"), "--out", t.TempDir(), "--data", t.TempDir())
	if r.Distance > 0.02 {
		t.Errorf("a camera at rest has moved %.3f m", r.Distance)
	}
}

func TestABagIsServed(t *testing.T) {
	s := startServing(t, "serve", "--data", t.TempDir(), "--speed", "200", "--log", testenv.Data(t, "bags", "nav2-turtlebot"))
	s.operate(func(servedState) {}, func(now servedState) bool { return now.Ended })
	var state struct{ Pose struct{ X, Y float64 } }
	s.decode("GET", "/state", &state)
	_, poses := replayBag(t, 96.7, testenv.Data(t, "bags", "nav2-turtlebot"))
	if end := poses[len(poses)-1].Pose.T; math.Hypot(state.Pose.X-end.X, state.Pose.Y-end.Y) > 0.05 || end.Norm() < 1 {
		t.Errorf("it ends at %+v when served, and at %v when replayed", state.Pose, end)
	}
}

func TestAnOustersTwoSweepsGiveAMap(t *testing.T) {
	var r bagReport
	out := t.TempDir()
	answer(t, &r, "replay", testenv.Data(t, "bags/ouster-os1/test.mcap"), "--out", out, "--data", t.TempDir())
	if r.Distance > 0.02 {
		t.Errorf("a LIDAR at rest has moved %.3f m", r.Distance)
	}
	// It is in a crowded room, and its points show something upright at each of these.
	height, danger := layer(t, out, "elevation.asc"), layer(t, out, "danger.asc")
	for _, at := range []geom.Vec2{{X: -1, Y: 0.6}, {X: 0.85, Y: -0.25}, {X: -2.3, Y: -1.4}} {
		if d := danger(at.X, at.Y); !(d > 1) {
			t.Errorf("at %v the danger is %g, and the height %g", at, d, height(at.X, at.Y))
		}
	}
}

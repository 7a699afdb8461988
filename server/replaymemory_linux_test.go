package server

import (
	"encoding/binary"
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/format/mcap"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var largeLogMiB = flag.Int64("log-mib", 0, "compare the memory of a replay of this many MiB with that of a small one")

func TestReplayMemoryDoesNotFollowTheLog(t *testing.T) {
	if *largeLogMiB == 0 {
		t.Skip("this test takes minutes and disk: ask for it with -log-mib 2048")
	}
	peak := func(mib int64) int {
		dir := t.TempDir()
		replay := exec.CommandContext(t.Context(), os.Args[0], "replay", standingLog(t, mib<<20), "--out", dir, "--data", dir)
		replay.Env = append(os.Environ(), "CAIRN_TEST_AS_PROGRAM=1")
		printed, err := replay.Output()
		if _, missing := os.Stat(filepath.Join(dir, "map.png")); err != nil || missing != nil {
			t.Fatal(err, missing)
		}
		resident := replay.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10
		t.Logf("%d MiB of log, %d MiB resident at most: %s", mib, resident, printed)
		return int(resident)
	}
	if small, large := peak(128), peak(*largeLogMiB); large > small*5/4 {
		t.Errorf("the large log took %d MiB, and the small one %d", large, small)
	}
}

// standingLog records a robot that looks straight down at speckled ground, with
// a depth camera, its picture, an IMU and wheels, until the file has a size.
func standingLog(t *testing.T, size int64) string {
	const width, height, tick = 640, 480, 10 * time.Millisecond
	file, err := os.Create(filepath.Join(t.TempDir(), "standing.mcap"))
	if err != nil {
		t.Fatal(err)
	}
	writer, now, topics := mcap.NewWriter(file, "ros2"), sensor.Time(time.Hour), map[string]*rosmsg.Topic{}
	write := func(name string, message any) {
		if topics[name] == nil {
			topics[name] = rosmsg.TopicFor(name, message, rosmsg.CDR)
		}
		if err := writer.Write(rosmsg.Message{Topic: topics[name], Received: now, Data: rosmsg.Encode(message, rosmsg.CDR)}); err != nil {
			t.Fatal(err)
		}
	}
	in := func(frame string) rosmsg.Header { return rosmsg.Header{Stamp: now, FrameID: frame} }
	write("/tf_static", rosmsg.TFMessage{Transforms: []rosmsg.TransformStamped{{
		Header: in("base_link"), ChildFrameID: "optical",
		Transform: rosmsg.Transform{Translation: geom.Vec3{Z: 1}, Rotation: geom.Quat{X: 1, Y: -1}.Unit()},
	}}})
	noise := rand.NewChaCha8([32]byte{})
	speckles, depths := make([]byte, 3*width*height), make([]byte, 2*width*height)
	_, _ = noise.Read(speckles)
	for i := range width * height {
		binary.LittleEndian.PutUint16(depths[2*i:], uint16(998+noise.Uint64()%5))
	}
	for n, written := 0, int64(0); written < size; n, now = n+1, now.Add(tick) {
		write("/imu", rosmsg.Imu{Header: in("base_link"), LinearAcceleration: geom.Vec3{Z: sensor.Gravity}})
		wheels := rosmsg.Odometry{Header: in("odom"), ChildFrameID: "base_link"}
		wheels.Pose.Pose.Orientation = geom.NoRotation()
		write("/odom", wheels)
		if n%10 != 0 {
			continue
		}
		info := rosmsg.CameraInfo{Header: in("optical"), Width: width, Height: height, K: [9]float64{400, 0, 320, 0, 400, 240, 0, 0, 1}}
		write("/camera/color/camera_info", info)
		write("/camera/depth/camera_info", info)
		write("/camera/color/image_raw", rosmsg.Image{Header: in("optical"), Width: width, Height: height, Encoding: "rgb8", Step: 3 * width, Data: speckles})
		write("/camera/depth/image_rect_raw", rosmsg.Image{Header: in("optical"), Width: width, Height: height, Encoding: "16UC1", Step: 2 * width, Data: depths})
		if written, err = file.Seek(0, io.SeekCurrent); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(writer.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

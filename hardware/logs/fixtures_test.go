package logs

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// files is a recording to be written: the contents by path.
type files map[string]string

const fixtureFrames = 6

// shaded is a picture whose grey level tells which it is.
func shaded(width, shade int) string {
	img := image.NewGray(image.Rect(0, 0, width, 24))
	img.Pix = bytes.Repeat([]byte{byte(shade)}, len(img.Pix))
	var out strings.Builder
	_ = png.Encode(&out, img)
	return out.String()
}

// projections are four cameras with f = 50, at x = 0, 0.5, −0.1 and 0.3.
var projections = [4]string{
	"50 0 16 0 0 50 12 0 0 0 1 0", "50 0 16 -25 0 50 12 0 0 0 1 0", "50 0 16 5 0 50 12 0 0 0 1 0", "50 0 16 -15 0 50 12 0 0 0 1 0",
}

func kittiOdometry() files {
	f := files{}
	for camera, p := range projections {
		f["calib.txt"] += fmt.Sprintf("P%d: %s\n", camera, p)
		for i := range fixtureFrames {
			f[fmt.Sprintf("image_%d/%06d.png", camera, i)] = shaded(32, 10*camera+i)
		}
	}
	return f
}

// kittiRaw has its IMU 1 m behind camera 0 and 0.25 m below it, facing forward.
func kittiRaw() files {
	f := files{
		"calib_cam_to_cam.txt":  "calib_time: 09-Jan-2012 13:57:47\nS_rect_00: 32 24\nR_rect_00: 1 0 0 0 1 0 0 0 1\n",
		"calib_velo_to_cam.txt": "R: 0 -1 0 0 0 -1 1 0 0\nT: 0 0 -0.25\n",
		"calib_imu_to_velo.txt": "R: 1 0 0 0 1 0 0 0 1\nT: -0.75 0 -0.25\n",
	}
	for i := range fixtureFrames {
		for camera := range projections {
			f[fmt.Sprintf("image_%02d/data/%010d.png", camera, i)] = shaded(32, 10*camera+i)
			f[fmt.Sprintf("image_%02d/timestamps.txt", camera)] += fmt.Sprintf("1970-01-01 00:01:00.%d0%d000001\n", i, camera)
		}
		f["oxts/timestamps.txt"] += fmt.Sprintf("1970-01-01 00:01:00.%d04\n", i)
		f[fmt.Sprintf("oxts/data/%010d.txt", i)] = "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29\n"
	}
	for camera, p := range projections {
		f["calib_cam_to_cam.txt"] += fmt.Sprintf("P_rect_%02d: %s\n", camera, p)
	}
	return f
}

// euroc has its IMU's x up and z forward, and the right camera 2 ms late.
func euroc() files {
	f := files{"mav0/imu0/sensor.yaml": "T_BS:\n  data: [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]\n"}
	for camera := range 2 {
		dir := fmt.Sprintf("mav0/cam%d/", camera)
		f[dir+"sensor.yaml"] = fmt.Sprintf(`T_BS:
  data: [0, -1, 0, 0,
         1, 0, 0, 0.%d,
         0, 0, 1, 0.02,
         0, 0, 0, 1]
resolution: [32, 24]
camera_model: pinhole
intrinsics: [50, 51.5, 16, 12] #fu, fv, cu, cv
distortion_model: radial-tangential
distortion_coefficients: [-0.2, 0.07, 1e-4, 1.5e-05]
`, camera)
		f[dir+"data.csv"] = "#timestamp [ns],filename\n"
		for i := range fixtureFrames {
			f[dir+"data.csv"] += fmt.Sprintf("1403636592%d0%d000001,%d.png\n", i, 2*camera, i)
			f[fmt.Sprintf("%sdata/%d.png", dir, i)] = shaded(32, 10*camera+i)
		}
	}
	for i := range 2 * fixtureFrames {
		f["mav0/imu0/data.csv"] += fmt.Sprintf("1403636592%02d0000001,0.1,0.2,0.3,9.5,0,-2\n", 5*i)
	}
	return f
}

func (f files) with(path, contents string) files {
	f[path] = contents
	return f
}

func (f files) replacing(path, old, replacement string) files {
	return f.with(path, strings.Replace(f[path], old, replacement, 1))
}

func (f files) without(prefixes ...string) files {
	for _, prefix := range prefixes {
		maps.DeleteFunc(f, func(path, _ string) bool { return strings.HasPrefix(path, prefix) })
	}
	return f
}

// rewritten passes every file but the pictures through a change.
func (f files) rewritten(change func(path, text string) (string, string)) files {
	out := files{}
	for path, contents := range f {
		if filepath.Ext(path) != ".png" {
			path, contents = change(path, contents)
		}
		out[path] = contents
	}
	return out
}

func (f files) write(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "drive")
	for name, contents := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// contents is all that a recording gives.
type contents struct {
	Suite sensor.Suite
	Pairs []sensor.StereoPair
	IMU   []sensor.IMU
}

// load reads a recording to its end, and checks what holds for every one.
func load(t *testing.T, path string) (c contents, err error) {
	t.Helper()
	log, err := Open(path, hardware.Profile{})
	if err != nil {
		return c, err
	}
	c.Suite = log.Sensors()
	var times []sensor.Time
	for reading, err := range log.Readings() {
		if err != nil {
			return c, err
		}
		if len(times) > 0 && reading.Stamp() < times[len(times)-1] {
			t.Errorf("reading %d is out of order", len(times))
		}
		times = append(times, reading.Stamp())
		switch r := reading.(type) {
		case sensor.StereoPair:
			c.Pairs = append(c.Pairs, r)
		case sensor.IMU:
			c.IMU = append(c.IMU, r)
		}
	}
	if first, last := log.Span(); first != times[0] || last != times[len(times)-1] || len(log.FrameStamps()) != len(c.Pairs) {
		t.Errorf("the log claims %d frames from %d to %d", len(log.FrameStamps()), first, last)
	}
	return c, nil
}

func mustLoad(t *testing.T, path string) contents {
	t.Helper()
	c, err := load(t, path)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func expectNear(t *testing.T, what string, got, want geom.Vec3, tolerance float64) {
	t.Helper()
	if !(got.Sub(want).Norm() <= tolerance) {
		t.Errorf("%s is %.4f, want %.4f", what, got, want)
	}
}

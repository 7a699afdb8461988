package hardware

import (
	"image"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
)

const calibratedRobot = "kind: wheeled\ncalibration: {stereo: pair.yaml}\n"

func TestCameraSections(t *testing.T) {
	for text, want := range map[string]Camera{
		"{device: 0}": {Medium: Device, Sources: []string{"0"}},
		"{device: [/dev/video0, 2], size: 640x480, rate: 7.5, format: MJPEG, latency: 0,045, swapped: Yes}": {
			Medium: Device, Sources: []string{"/dev/video0", "2"}, Size: image.Pt(640, 480), Rate: 7.5, Format: "MJPG",
			Latency: new(45 * time.Millisecond), Swapped: true,
		},
		"{device: 0, size: [1280, 720], latency: 0, rectified: true}": {
			Medium: Device, Sources: []string{"0"}, Size: image.Pt(1280, 720), Latency: new(time.Duration(0)), Rectified: true,
		},
		"\n  pipeline: >\n    v4l2src ! image/jpeg,width=1280\n    ! jpegdec ! appsink": {
			Medium: Pipeline, Sources: []string{"v4l2src ! image/jpeg,width=1280 ! jpegdec ! appsink"},
		},
	} {
		if p, err := loadText(t, calibratedRobot+"camera: "+text); err != nil || !reflect.DeepEqual(p.Camera, want) {
			t.Errorf("%s: got %+v, %v", text, p.Camera, err)
		}
	}
	p, err := loadText(t, calibratedRobot+`camera: {video: run\both.mkv}`)
	if err != nil || p.Camera.Sources[0] != filepath.Join(filepath.Dir(p.Calibration[Left][0]), "run", "both.mkv") {
		t.Errorf("got %+v, %v", p.Camera, err)
	}
}

func TestFaultsOfACameraAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"/dev/video0":                            `line 3: expected "key: value", with a key such as device`,
		"{size: 640x480}":                        "needs a device, a video or a pipeline",
		"{devices: [0, 2]}":                      `did you mean "device"?`,
		"{device: 0, video: a.mkv}":              "camera.video cannot go with camera.device",
		"{device: [0, 0]}":                       "two different ones",
		"{device: [0, 2, 4]}":                    "two different ones",
		"{device: 0,2}":                          "or two as [0, 2]",
		"{device: video0}":                       "as /dev/video0",
		"{device: 0, size: 720p}":                "as 640x480",
		"{device: 0, latency: 40}":               "camera.latency must be a number of seconds",
		"{device: 0, format: h264}":              "camera.format must be one of",
		"{video: a.mkv, rate: 20}":               "a video sets its own",
		"{pipeline: v4l2src ! autovideosink}":    "must end in an appsink",
		"{device: 0}\nros: {topics: {left: /l}}": "line 4: ros.topics.left cannot go with the camera section",
	} {
		if _, err := loadText(t, calibratedRobot+"camera: "+text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if _, err := loadText(t, "kind: wheeled\ncamera: {device: 0}"); err == nil || !strings.Contains(err.Error(), "cairn calibrate") {
		t.Errorf("without a calibration: %v", err)
	}
}

func TestAPipelineIsNotHandedOn(t *testing.T) {
	p, err := loadText(t, calibratedRobot+"camera: {pipeline: rtspsrc user-pw=s3cret ! decodebin ! appsink}")
	if _, again := loadText(t, p.File); err != nil || again != nil || strings.Contains(p.File, "s3cret") {
		t.Errorf("%v, %v in\n%s", err, again, p.File)
	}
}

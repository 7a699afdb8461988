//go:build !gocv_videoio

package server

import "testing"

func TestThePureGoBuildTellsHowToGetOpenCV(t *testing.T) {
	const build = "go build -tags gocv_specific_modules,gocv_features2d,gocv_calib3d,gocv_videoio"
	robot := robotFile(t, "kind: wheeled\ncamera: {device: 0}\ncalibration: {stereo: pair.yaml}")
	refusal(t, build, "calibrate")
	refusal(t, build, "calibrate", t.TempDir(), "--board", "9x6", "--square", "0.025", "--out", t.TempDir())
	refusal(t, build, "check", "--robot", robot, "--data", t.TempDir())
	video := robotFile(t, "kind: wheeled\ncamera: {video: robot.yaml}\ncalibration: {stereo: pair.yaml}")
	refusal(t, build, "replay", video, "--robot", video, "--data", t.TempDir())
	refusal(t, build, "serve", "--robot", robot, "--data", t.TempDir(), "--listen", "127.0.0.1:0")
}

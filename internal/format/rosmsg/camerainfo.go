package rosmsg

import (
	"image"

	"github.com/cairn-nav/cairn/internal/format/calib"
)

// CameraInfo is a sensor_msgs/CameraInfo.
type CameraInfo struct {
	Header
	Height, Width      int
	DistortionModel    string
	D                  []float64
	K, R               [9]float64
	P                  [12]float64
	BinningX, BinningY int
	ROI                struct{ XOffset, YOffset, Height, Width int }
}

// Calibration returns what one camera's message says, or those of a left and a
// right one. Its Lens and Rig fit that to the pictures, raw or rectified.
func Calibration(cameras ...*CameraInfo) (calib.Calibration, error) {
	infos := make([]calib.Info, len(cameras))
	for i, m := range cameras {
		infos[i] = calib.Info{
			Size: image.Pt(m.Width, m.Height), Model: m.DistortionModel, D: m.D, K: m.K, R: m.R, P: m.P,
			Binning: image.Pt(m.BinningX, m.BinningY),
			Window:  image.Rect(0, 0, m.ROI.Width, m.ROI.Height).Add(image.Pt(m.ROI.XOffset, m.ROI.YOffset)),
		}
	}
	return calib.FromROS(infos...)
}

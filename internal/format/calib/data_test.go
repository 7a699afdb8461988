package calib

import (
	"image"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func loadReal(t *testing.T, names ...string) Calibration {
	t.Helper()
	var paths []string
	for _, name := range names {
		paths = append(paths, filepath.Join(testenv.Data(t, "calibration"), name))
	}
	c, err := Load(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

var probe = geom.Vec3{X: 2, Y: -1, Z: 5}

// The pixels are where OpenCV 4.6 puts the probe in the left and the right
// picture, having read the files by itself or through PyYAML.
func TestRealFilesProjectAsOpenCVDoes(t *testing.T) {
	ros := func(name string) []string {
		return []string{"ros-camera-info/" + name + "_left.yaml", "ros-camera-info/" + name + "_right.yaml"}
	}
	openCV := []string{"opencv-filestorage/stereo_intrinsic.yml", "opencv-filestorage/stereo_extrinsic.yml"}
	raw, rectified, vga := Pictures{}, Pictures{Rectified: true}, image.Pt(640, 480)
	for _, c := range []struct {
		files    []string
		pictures Pictures
		pixels   []float64
	}{
		{ros("equidistant_davis"), raw, []float64{258.0797, 91.5593, 253.5355, 83.1142}},
		{ros("equidistant_davis"), rectified, []float64{257.2940, 86.8816, 253.3056, 86.8816}},
		{ros("plumb_bob_oak"), raw, []float64{961.8620, 197.7238, 917.3684, 216.0271}},
		{ros("plumb_bob_oak"), rectified, []float64{949.2573, 193.1125, 900.7620, 193.1125}},
		{ros("plumb_bob_zed"), raw, []float64{934.0790, 196.4393, 832.8961, 223.0905}},
		{ros("plumb_bob_zed"), rectified, []float64{926.6793, 206.0115, 854.7859, 206.0115}},
		{[]string{"ros-camera-info/rational_polynomial.yaml"}, raw, []float64{1983.9056, 661.4705}},
		{[]string{"kalibr/euroc_mav_imucam_chain.yaml"}, raw, []float64{540.8104, 161.8528, 544.2521, 174.3208}},
		{[]string{"kalibr/rs_t265_imucam_chain.yaml"}, raw, []float64{522.1229, 343.8236, 515.6435, 352.6214}},
		{[]string{"kalibr/tum_vi_imucam_chain.yaml"}, raw, []float64{326.8109, 220.9588, 321.1097, 210.3491}},
		{[]string{"kalibr/hdpr_rover_camchain.yaml"}, raw, []float64{814.4032, 239.7293, 780.2267, 231.3014}},
		{[]string{"kalibr/hdpr_rover_camchain.yaml#cam2,cam4"}, raw, []float64{1236.6304, 179.7325, 1167.6999, 166.6941}},
		{[]string{"kalibr/hdpr_rover_camchain.yaml#cam5,cam6"}, raw, []float64{1195.9678, 201.7370, 1070.3927, 208.4668}},
		{[]string{"kalibr/hdpr_rover_camchain.yaml#cam5"}, raw, []float64{1195.9678, 201.7370}},
		{[]string{"opencv-filestorage/out_camera_data.yml"}, raw, []float64{564.6179, 116.9411}},
		{[]string{"opencv-chessboard/left_intrinsics.yml"}, raw, []float64{545.0759, 134.3505}},
		{openCV, Pictures{Size: vga}, []float64{530.8996, 137.2167, 177.2346, 149.0613}},
		{openCV[1:], Pictures{vga, true}, []float64{495.1328, 151.8607, 201.1124, 151.8607}},
		{[]string{"kitti/calib.txt"}, Pictures{Size: image.Pt(1241, 376)}, []float64{894.7352, 41.4445, 817.5062, 41.4445}},
	} {
		calibration := loadReal(t, c.files...)
		left, err := calibration.Lens(c.pictures)
		u, v := left.Project(probe)
		miss := math.Hypot(u-c.pixels[0], v-c.pixels[1])
		if len(c.pixels) == 4 {
			rig, rigErr := calibration.Rig(c.pictures)
			u, v = rig.Right.Project(rig.LeftFromRight.Inverse().Apply(probe))
			miss, err = miss+math.Hypot(u-c.pixels[2], v-c.pixels[3]), rigErr
		}
		if err != nil || !(miss < 0.002) || 2*max(len(calibration.raw.lenses), len(calibration.rectified.lenses)) != len(c.pixels) {
			t.Errorf("%s, %+v: off by %g px, %v", c.files, c.pictures, miss, err)
		}
	}
}

func TestRealIMUs(t *testing.T) {
	for name, want := range map[string]struct {
		imu      IMU
		inCamera geom.Vec3 // the probe, from the IMU's frame
		shift    time.Duration
	}{
		"euroc_mav": {IMU{1.6968e-4, 1.9393e-5, 0.002, 0.003, 200}, geom.Vec3{X: -1.033475, Y: -2.016655, Z: 4.972814}, 0},
		"tum_vi":    {IMU{1.6e-4, 2.2e-5, 0.0028, 0.00086, 200}, geom.Vec3{X: -2.023997, Y: -4.994942, Z: 1.041783}, 0},
		"rs_t265": {
			IMU{0.00054166825, 1.1687657234840692e-05, 0.00732082098, 0.0006696534319519138, 200},
			geom.Vec3{X: -1.915338, Y: 0.965467, Z: 5.021556}, 5618603,
		},
	} {
		c := loadReal(t, "kalibr/"+name+"_imu_chain.yaml", "kalibr/"+name+"_imucam_chain.yaml")
		if got := c.CameraFromIMU.Apply(probe); *c.IMU != want.imu || got.Sub(want.inCamera).Norm() > 2e-6 || c.TimeShift != want.shift {
			t.Errorf("%s: %+v, the probe at %v, and a shift of %v", name, c.IMU, got, c.TimeShift)
		}
	}
}

package logs

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var forward, up = geom.Vec3{X: 1}, geom.Vec3{Z: 1}

func TestLayouts(t *testing.T) {
	for name, c := range map[string]struct {
		files    files
		baseline float64
		shade    uint8       // of the left camera's first picture
		second   sensor.Time // the second frame's stamp
		samples  int
	}{
		"odometry":        {kittiOdometry(), 0.5, 0, 1e8, 0},
		"odometry, times": {kittiOdometry().with("times.txt", "0\n1.036594e-01\n0.2\n0.3\n0.4\n0.5\n"), 0.5, 0, 103659400, 0},
		"odometry, bare":  {kittiOdometry().with("calib.txt", projections[0]+"\n"+projections[1]), 0.5, 0, 1e8, 0},
		"odometry, color": {kittiOdometry().without("image_0", "image_1"), 0.4, 20, 1e8, 0},
		"raw":             {kittiRaw(), 0.5, 0, 60100000001, 6},
		"raw, colour":     {kittiRaw().without("image_00"), 0.4, 20, 60102000001, 6},
		"raw, no IMU":     {kittiRaw().without("oxts", "calib_imu"), 0.5, 0, 60100000001, 0},
		"EuRoC":           {euroc(), 0.1, 0, 1403636592100000001, 12},
		"EuRoC, no IMU":   {euroc().without("mav0/imu0"), 0.1, 0, 1403636592100000001, 0},
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLoad(t, c.files.write(t))
			if len(got.Pairs) != fixtureFrames || len(got.IMU) != c.samples || (got.Suite.IMU != nil) != (c.samples > 0) {
				t.Fatalf("got %d pairs and %d samples", len(got.Pairs), len(got.IMU))
			}
			if p := got.Pairs[1]; p.Time != c.second || p.Left.Pix[0] != c.shade+1 || p.Right.Pix[0] != c.shade+11 {
				t.Errorf("the second pair is pictures %d and %d at %d", p.Left.Pix[0], p.Right.Pix[0], p.Time)
			}
			mount := got.Suite.Stereo
			expectNear(t, "the right camera", mount.Rig.LeftFromRight.T, geom.Vec3{X: c.baseline}, 1e-9)
			expectNear(t, "the optical axis", mount.BodyFromLeft.R.Apply(geom.Vec3{Z: 1}), forward, 1e-9)
			expectNear(t, "the picture's top", mount.BodyFromLeft.R.Apply(geom.Vec3{Y: -1}), up, 1e-9)
		})
	}
}

func TestKITTIRawIMU(t *testing.T) {
	got := mustLoad(t, kittiRaw().without("image_00", "image_01").write(t))
	want := sensor.IMU{Time: 60004000000, Accel: geom.Vec3{X: 11, Y: 12, Z: 13}, Gyro: geom.Vec3{X: 17, Y: 18, Z: 19}}
	if got.IMU[0] != want {
		t.Errorf("got %+v", got.IMU[0])
	}
	expectNear(t, "the IMU, from camera 2", got.Suite.IMU.BodyFromIMU.T, geom.Vec3{X: -1, Y: -0.1, Z: -0.25}, 1e-9)
	expectNear(t, "the IMU's turn", got.Suite.IMU.BodyFromIMU.R.Log(), geom.Vec3{}, 1e-9)
}

func TestKITTIRawGivesItsFixesOnlyOnRequest(t *testing.T) {
	log, err := Open(kittiRaw().write(t), hardware.Profile{})
	if err != nil {
		t.Fatal(err)
	}
	full, err := log.WithGNSS()
	if err != nil {
		t.Fatal(err)
	}
	fixesOf := func(log *Log) (fixes []sensor.Fix) {
		for reading := range log.Readings() {
			if fix, ok := reading.(sensor.Fix); ok {
				fixes = append(fixes, fix)
			}
		}
		return fixes
	}
	if log.Sensors().GNSS != nil || fixesOf(log) != nil {
		t.Error("the truth is among the readings")
	}
	want := sensor.Fix{Time: 60004000000, Status: sensor.PlainFix, Lat: 0, Lon: 1, Alt: 2, Variance: geom.Vec3{X: 23 * 23, Y: 23 * 23}}
	if fixes := fixesOf(full); len(fixes) == 0 || fixes[0] != want || full.Sensors().GNSS.Antenna != full.Sensors().IMU.BodyFromIMU.T {
		t.Errorf("got %+v, from %+v", fixes, full.Sensors().GNSS)
	}
}

func TestEuRoCSensors(t *testing.T) {
	got := mustLoad(t, euroc().replacing("mav0/cam1/sensor.yaml", "radial-tangential", "equidistant").write(t))
	want := camera.Lens{Width: 32, Height: 24, Fx: 50, Fy: 51.5, Cx: 16, Cy: 12, Coefficients: [8]float64{-0.2, 0.07, 1e-4, 1.5e-5}}
	if rig := got.Suite.Stereo.Rig; rig.Left != want || rig.Right.Model != camera.Equidistant {
		t.Errorf("got %+v", rig)
	}
	expectNear(t, "the left camera", got.Suite.Stereo.BodyFromLeft.T, geom.Vec3{X: 0.02}, 1e-9)
	expectNear(t, "the acceleration", got.Suite.IMU.BodyFromIMU.Apply(got.IMU[0].Accel), geom.Vec3{X: -2, Z: 9.5}, 1e-9)
	expectNear(t, "the rate", got.IMU[0].Gyro, geom.Vec3{X: 0.1, Y: 0.2, Z: 0.3}, 0)

	alone := mustLoad(t, euroc().without("mav0/cam").write(t))
	if alone.Suite.Stereo != nil || len(alone.IMU) != 12 {
		t.Errorf("an IMU alone gave %d samples and %+v", len(alone.IMU), alone.Suite)
	}
	expectNear(t, "a lone IMU's x", alone.Suite.IMU.BodyFromIMU.Apply(forward), up, 1e-9)
}

func TestADroppedPictureDropsItsPartner(t *testing.T) {
	got := mustLoad(t, euroc().replacing("mav0/cam0/data.csv", "1403636592100000001,1.png\n", "").write(t))
	if p := got.Pairs[1]; len(got.Pairs) != fixtureFrames-1 || p.Left.Pix[0] != 2 || p.Right.Pix[0] != 12 {
		t.Errorf("got %d pairs, the second of pictures %d and %d", len(got.Pairs), p.Left.Pix[0], p.Right.Pix[0])
	}
}

func TestUntidyFoldersReadAsTidyOnes(t *testing.T) {
	windows := func(path, text string) (string, string) {
		if filepath.Ext(path) == ".yaml" {
			text = "%YAML:1.0\n---\n" + strings.Replace(text, "T_BS:", "T_BS: !!opencv-matrix", 1)
		}
		return path, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n\r\n")
	}
	inParent := func(path, text string) (string, string) { return strings.Replace(path, "calib", "../calib", 1), text }
	const imu, first = "mav0/imu0/data.csv", "1403636592000000001,0.1,0.2,0.3,9.5,0,-2\n"
	for name, c := range map[string]struct {
		tidy, untidy files
		below        string
	}{
		"odometry from Windows": {kittiOdometry(), kittiOdometry().rewritten(windows), ""},
		"raw from Windows":      {kittiRaw(), kittiRaw().rewritten(windows), ""},
		"EuRoC from Windows":    {euroc(), euroc().rewritten(windows), ""},
		"strays":                {kittiOdometry(), kittiOdometry().with("image_0/.DS_Store", "x").with("image_1/._000001.png", "x").with("image_1/7.txt", ""), ""},
		"calibration above":     {kittiRaw(), kittiRaw().rewritten(inParent), ""},
		"inside mav0":           {euroc(), euroc(), "mav0"},
		"late, repeated sample": {euroc(), euroc().with(imu, euroc()[imu]+first), ""},
	} {
		if !reflect.DeepEqual(mustLoad(t, filepath.Join(c.untidy.write(t), c.below)), mustLoad(t, c.tidy.write(t))) {
			t.Errorf("%s: read differently", name)
		}
	}
}

func TestBadFilesAreNamed(t *testing.T) {
	const cam1 = "mav0/cam1/sensor.yaml"
	for want, f := range map[string]files{
		"drive: not a recording that Cairn reads":                 {"notes.txt": "a drive"},
		"calib.txt: no such file":                                 kittiOdometry().without("calib"),
		"calib.txt: has no row P1":                                kittiOdometry().with("calib.txt", projections[0]),
		"calib.txt: line 2: has 3 values":                         kittiOdometry().with("calib.txt", projections[0]+"\n50 0 16"),
		"calib.txt: the right camera is not to the right":         kittiOdometry().replacing("calib.txt", "-25", "25"),
		"calib.txt: the baseline is 500, which cannot be metres":  kittiOdometry().replacing("calib.txt", "-25", "-25000"),
		"calib.txt: the baseline is 0 m":                          kittiOdometry().replacing("calib.txt", "-25", "0"),
		"calib.txt: the principal point (32, 12) does not fit":    kittiOdometry().replacing("calib.txt", "16", "32"),
		"image_1: no such file":                                   kittiOdometry().without("image_1", "image_2"),
		"image_0/000000.png: the file is missing":                 kittiOdometry().without("image_0/000000"),
		"image_1/000002.png: the file is missing":                 kittiOdometry().without("image_1/000002"),
		"image_1/000005.png: the file is missing":                 kittiOdometry().without("image_1/000005"),
		"image_1/000003.png: ":                                    kittiOdometry().with("image_1/000003.png", shaded(32, 0)[:50]),
		"image_1/000003.png: is 16×24":                            kittiOdometry().with("image_1/000003.png", shaded(16, 0)),
		"times.txt: lists 2 stamps for the 6 files":               kittiOdometry().with("times.txt", "0\n1\n"),
		"times.txt: line 3: the stamp is no later":                kittiOdometry().with("times.txt", "0\n1\n1\n"),
		"calib_cam_to_cam.txt: describes rectified pictures":      kittiRaw().replacing("calib_cam_to_cam.txt", "32 24", "64 48"),
		"calib_imu_to_velo.txt: no such file":                     kittiRaw().without("calib_imu"),
		"0000000005.txt: the file is missing":                     kittiRaw().without("oxts/data/0000000005"),
		"0000000002.txt: line 1: has 2 values":                    kittiRaw().with("oxts/data/0000000002.txt", "49.0 8.4"),
		"timestamps.txt: line 1: \"1970-01\" is not a time":       kittiRaw().with("oxts/timestamps.txt", "1970-01"),
		"cam1/data/4.png: no such file":                           euroc().without("mav0/cam1/data/4"),
		"cam1/sensor.yaml: no such file":                          euroc().without("mav0/cam1"),
		"cam1/sensor.yaml: line 6: ":                              euroc().replacing(cam1, "[32, 24]", "[wide, 24]"),
		"cam1/sensor.yaml: intrinsics is missing":                 euroc().replacing(cam1, "intrinsics", "intrinsic"),
		"cam1/sensor.yaml: distortion_model is \"fov\"":           euroc().replacing(cam1, "radial-tangential", "fov"),
		"cam1/sensor.yaml: line 1: T_BS is not a rigid transform": euroc().replacing(cam1, "-1", "1"),
		"cam1/data.csv: has a picture within 10ms for only 1 of":  euroc().with("mav0/cam1/data.csv", "1403636592002000001,0.png"),
		"cam1/data.csv: line 2: needs a stamp and the name":       euroc().replacing("mav0/cam1/data.csv", "0.png", "../../cam0/data/0.png"),
		"imu0/data.csv: line 1: has 3 values":                     euroc().with("mav0/imu0/data.csv", "1403636592000000001,0.1,0."),
		"imu0/data.csv: runs from 0.000 to 0.000 s, but the pict": euroc().with("mav0/imu0/data.csv", "5,0,0,0,0,0,9.8"),
	} {
		_, err := load(t, f.write(t))
		if err == nil || !strings.Contains(filepath.ToSlash(err.Error()), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

// The expected figures are those that the makers of the two rigs publish.
func TestRealRigs(t *testing.T) {
	for name, want := range map[string]struct {
		frames   int
		baseline float64
	}{"kitti-06": {51, 0.54}, "kitti-raw-0005": {30, 0.54}, "euroc-mh01": {80, 0.11}} {
		log, err := Open(testenv.Data(t, "logs", name), hardware.Profile{})
		if err != nil {
			t.Fatal(err)
		}
		if log.Name() != name || len(log.FrameStamps()) != want.frames {
			t.Errorf("%s: got %d frames of %s", name, len(log.FrameStamps()), log.Name())
		}
		expectNear(t, name+": the right camera", log.Sensors().Stereo.Rig.LeftFromRight.T, geom.Vec3{X: want.baseline}, 0.005)
		if name == "kitti-raw-0005" {
			expectNear(t, "KITTI's IMU", log.Sensors().IMU.BodyFromIMU.T, geom.Vec3{X: -1.08, Y: 0.32, Z: -0.72}, 0.03)
		}
	}
}

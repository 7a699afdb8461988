package vo

import (
	"image"
	"math"
	"reflect"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// arc is a walk on a circle of 1 m, by a body that rocks.
func arc(distance float64) geom.Pose {
	pose := place(math.Sin(distance), 1-math.Cos(distance), distance)
	pose.R = pose.R.Mul(geom.FromEuler(0.03*math.Sin(40*distance), 0.02*math.Sin(55*distance), 0))
	return pose
}

func TestWalkWhileTheLightChanges(t *testing.T) {
	for name, c := range map[string]struct {
		depthCam        bool
		metres, degrees float64
	}{"stereo": {false, 0.001, 0.1}, "depth camera": {true, 0.003, 0.2}} {
		t.Run(name, func(t *testing.T) {
			w := newWalk(t)
			w.depthCam = c.depthCam
			if w.to(arc(0)) != nil {
				t.Error("the first frame has a motion")
			}
			for i := 1; i <= 25; i++ {
				w.gain = 0.8 + 0.25*math.Sin(float64(i))
				w.expect(arc(0.04*float64(i)), c.metres, c.degrees)
			}
		})
	}
}

func TestLargeMotionsNeedNoPrediction(t *testing.T) {
	for _, pose := range []geom.Pose{place(0.08, 0, 0), place(-0.08, 0, 0), place(0, 0.15, 0), place(0, 0, 15*geom.Degree)} {
		w := newWalk(t)
		w.to(geom.Identity())
		w.expect(pose, 0.0005, 0.05)
	}
}

func TestStandingStillDoesNotDrift(t *testing.T) {
	w := newWalk(t)
	w.to(geom.Identity())
	for range 20 {
		if m := w.expect(geom.Identity(), 0.0001, 0.02); m.Since != 1 {
			t.Fatalf("frame %d is measured from frame %d", w.now, m.Since)
		}
	}
}

func TestSomethingThatComesToFillTheViewIsNotTheWorld(t *testing.T) {
	w := newWalk(t)
	w.to(geom.Identity())
	for i := 1; i <= 11; i++ { // by the end it covers four fifths of the picture
		w.board = board{distance: 0.3, left: 1 - 0.02*float64(i), right: 0.15 - 0.02*float64(i)}
		w.expect(place(0.001*float64(i), 0, 0), 0.001, 0.2)
	}
}

func TestACoveredCameraGivesNothingAndThenBridgesTheGap(t *testing.T) {
	w := newWalk(t)
	w.to(arc(0))
	w.gain = 0 // only noise is left, though every disparity claims to be valid
	for range 6 {
		if m := w.to(arc(0.02)); m != nil {
			t.Fatalf("noise gave a motion of %v", m.ThenFromNow)
		}
	}
	w.gain = 1
	w.expect(arc(0.04), 0.0005, 0.05)
}

func TestAnotherPlaceStartsAnotherChain(t *testing.T) {
	w := newWalk(t)
	for i := range 8 {
		if m := w.to(place(3*float64(i), 0, 0)); m != nil {
			t.Fatalf("places 3 m apart gave a motion of %v", m.ThenFromNow)
		}
	}
	w.expect(place(21.03, 0, 0), 0.0005, 0.05)
}

func TestPointsInOneCornerGiveALargeCovariance(t *testing.T) {
	yawVariance := func(window image.Rectangle) float64 {
		w := newWalk(t)
		var report sensor.Odometry
		for i := range 2 {
			left, right, d := w.view(place(0.002*float64(i), 0, 0))
			for k := range d.Values {
				if !image.Pt(k%d.Width, k/d.Width).In(window) {
					d.Values[k] = camera.NoDisparity
				}
			}
			report = w.odometer.Track(sensor.Time(i), left, right, d)
		}
		if report.Motion == nil {
			t.Fatalf("no motion from %v", window)
		}
		return report.Motion.Covariance[5][5]
	}
	if all, few := yawVariance(image.Rect(0, 0, 256, 192)), yawVariance(image.Rect(190, 120, 256, 192)); few < 30*all {
		t.Errorf("the yaw's variance is %g from a corner, and %g from the whole picture", few, all)
	}
}

func TestSameInputSameOutput(t *testing.T) {
	a, b := newWalk(t), newWalk(t)
	for i := range 6 {
		if pose := arc(0.03 * float64(i)); !reflect.DeepEqual(a.to(pose), b.to(pose)) {
			t.Fatalf("frame %d differs", i)
		}
	}
}

func TestNewRefuses(t *testing.T) {
	cam := newScene(64, 48).cam
	for name, spoil := range map[string]func(*camera.Stereo, *Config){
		"no baseline": func(c *camera.Stereo, _ *Config) { c.Baseline = 0 },
		"no picture":  func(c *camera.Stereo, _ *Config) { c.Height = 8 },
		"no anchors":  func(_ *camera.Stereo, c *Config) { c.Anchors = 0 },
		"no features": func(_ *camera.Stereo, c *Config) { c.Features = 0 },
		"NaN":         func(_ *camera.Stereo, c *Config) { c.ScaleError = math.NaN() },
	} {
		cam, cfg := cam, DefaultConfig()
		spoil(&cam, &cfg)
		if _, err := New(cam, geom.Identity(), cfg); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func BenchmarkTrack(b *testing.B) {
	s := newScene(516, 389)
	odometer, err := New(s.cam, s.bodyFromCamera, DefaultConfig())
	if err != nil {
		b.Fatal(err)
	}
	var views [16]struct {
		left, right *image.Gray
		d           *camera.Disparity
	}
	for i := range views { // there and back again
		views[i].left, views[i].right, views[i].d = s.view(arc(0.02 * float64(min(i, len(views)-i))))
	}
	for i := 0; b.Loop(); i++ {
		v := views[i%len(views)]
		odometer.Track(sensor.Time(i), v.left, v.right, v.d)
	}
}

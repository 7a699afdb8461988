package mission

import (
	"fmt"
	"image"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// checkRoundTrip wants the same readings from a raw mission's MCAP as went in.
func checkRoundTrip(t *testing.T, setup Setup, readings []sensor.Reading) sensor.Suite {
	t.Helper()
	s := open(t, t.TempDir())
	setup.Raw = true
	byKind := func(all map[string][]sensor.Reading, r sensor.Reading) {
		kind := fmt.Sprintf("%T", r)
		if force, ok := r.(sensor.FootForce); ok {
			kind += fmt.Sprint(force.Foot)
		}
		all[kind] = append(all[kind], r)
	}
	want, got := map[string][]sensor.Reading{}, map[string][]sensor.Reading{}
	id := must(s.Record(t.Context(), setup, func(r *Recorder) error {
		for _, reading := range readings {
			r.Reading(reading)
			r.Pose(Sample{Time: reading.Stamp(), WorldFromBody: geom.Identity()})
			byKind(want, reading)
		}
		return nil
	}))
	log, err := logs.Open(saved(t, "m.mcap", exported(t, s, id, "mcap")), hardware.Profile{})
	if err != nil {
		t.Fatal(err)
	}
	for reading, err := range log.Readings() {
		byKind(got, must(reading, err))
	}
	for kind, all := range want {
		if len(got[kind]) != len(all) {
			t.Errorf("%d of %d %s came back", len(got[kind]), len(all), kind)
		} else if last := len(all) - 1; !same(got[kind][last], all[last]) {
			t.Errorf("the last %s is %.300s, not %.300s", kind, fmt.Sprint(got[kind][last]), fmt.Sprint(all[last]))
		}
	}
	if *log.Body() != setup.Body || !reflect.DeepEqual(log.Sensors().Legs, setup.Sensors.Legs) {
		t.Errorf("the robot comes back as %+v", log.Body())
	}
	return log.Sensors()
}

// same allows for the rounding of a turn by the identity.
func same(a, b sensor.Reading) bool {
	return reflect.DeepEqual(a, b) || fmt.Sprintf("%.9f", a) == fmt.Sprintf("%.9f", b)
}

func TestARawMissionGivesASimulatedRobotsReadingsBack(t *testing.T) {
	for _, preset := range []string{"hexapod", "rover"} {
		setup := testSetup
		setup.Body = must(hardware.Load(preset)).Body
		robot := must(sim.New(setup.Body, must(sim.NewWorld("testbed", 1)), 1))
		setup.Sensors = robot.Sensors()
		var readings []sensor.Reading
		for range 600 * time.Millisecond / sim.Tick {
			readings = append(readings, robot.Step()...)
		}
		got, want := checkRoundTrip(t, setup, readings).Stereo, setup.Sensors.Stereo
		if want != nil && (got.Rig.Left != want.Rig.Left || got.Rig.LeftFromRight.T.Sub(want.Rig.LeftFromRight.T).Norm() > 1e-9 ||
			got.BodyFromLeft.Inverse().Mul(want.BodyFromLeft).R.Log().Norm() > 1e-9) {
			t.Errorf("the %s's cameras are %+v, not %+v", preset, got, want)
		}
	}
}

func TestARawMissionGivesDepthScansAndWheelsBack(t *testing.T) {
	forward := geom.Pose{R: geom.FromEuler(-100*geom.Degree, 0, -90*geom.Degree), T: geom.Vec3{Z: 0.3}}
	mount := sensor.CameraMount{Lens: camera.Lens{Width: 64, Height: 48, Fx: 50, Fy: 50, Cx: 32, Cy: 24}, BodyFromCamera: forward}
	setup := testSetup
	setup.Sensors = sensor.Suite{
		Wheels: true, Depth: &sensor.DepthMount{CameraMount: mount, Image: &mount}, Lidar: &sensor.LidarMount{BodyFromLidar: geom.Identity()},
	}
	var readings []sensor.Reading
	for i := range 20 {
		now, picture, depths := after(float64(i)/10), image.NewGray(image.Rect(0, 0, 64, 48)), make([]float32, 64*48)
		picture.Pix[i], depths[i] = 200, 1.25
		readings = append(readings,
			sensor.Wheels{Time: now, OdomFromBody: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: float64(i) / 64}}},
			sensor.DepthFrame{Time: now, Width: 64, Height: 48, Depths: depths, Image: picture},
			sensor.Scan{Time: now, Points: []geom.Vec3{{X: 1, Y: 2, Z: -0.5}, {X: 3}}, Offsets: []float32{0, 0.0625}},
		)
	}
	checkRoundTrip(t, setup, readings)
}

func TestAMissionWithoutReadingsSaysWhyItCannotBeReplayed(t *testing.T) {
	s := open(t, t.TempDir())
	id := record(t, s, func(r *Recorder) { walk(r, 50) })
	if _, err := logs.Open(saved(t, "m.mcap", exported(t, s, id, "mcap")), hardware.Profile{}); err == nil || !strings.Contains(err.Error(), "--record raw") {
		t.Errorf("Cairn's own estimate was taken for readings: %v", err)
	}
}

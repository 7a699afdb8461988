package mission_test

import (
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/missiontest"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

// checkRoundTrip wants the same readings from a raw mission's MCAP as went in.
func checkRoundTrip(t *testing.T, setup mission.Setup, readings []sensor.Reading) sensor.Suite {
	t.Helper()
	s := missiontest.Open(t, t.TempDir())
	setup.Raw = true
	byKind := func(all map[string][]sensor.Reading, r sensor.Reading) {
		kind := fmt.Sprintf("%T", r)
		if force, ok := r.(sensor.FootForce); ok {
			kind += fmt.Sprint(force.Foot)
		}
		_, origin := withoutOrigin(r)
		kind += fmt.Sprint(" of unit ", origin.Unit)
		all[kind] = append(all[kind], r)
	}
	want, got := map[string][]sensor.Reading{}, map[string][]sensor.Reading{}
	id := must(recorder.Record(t.Context(), s, setup, func(r *recorder.Recorder) error {
		for _, reading := range readings {
			r.Reading(reading)
			r.Pose(mission.Sample{Time: reading.Stamp(), WorldFromBody: geom.Identity()})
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
	a, first := withoutOrigin(a)
	b, second := withoutOrigin(b)
	return samePose(first.Joint, second.Joint) && (reflect.DeepEqual(a, b) || fmt.Sprintf("%.9f", a) == fmt.Sprintf("%.9f", b))
}

func samePose(a, b *geom.Pose) bool {
	if a == nil || b == nil {
		return a == b
	}
	miss := a.Inverse().Mul(*b)
	return miss.T.Norm()+miss.R.Angle() < 1e-7
}

func withoutOrigin(reading sensor.Reading) (_ sensor.Reading, origin sensor.Origin) {
	switch r := reading.(type) {
	case sensor.StereoPair:
		origin, r.Origin = r.Origin, origin
		return r, origin
	case sensor.DepthFrame:
		origin, r.Origin = r.Origin, origin
		return r, origin
	case sensor.Scan:
		origin, r.Origin = r.Origin, origin
		return r, origin
	}
	return reading, origin
}

func TestARawMissionGivesASimulatedRobotsReadingsBack(t *testing.T) {
	for _, preset := range []string{"hexapod", "rover"} {
		setup := missiontest.Setup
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

// A new row of the table fails here until it has a sample, and that sample comes back whole.
func TestEveryKindOfSensorSurvivesARawRoundTrip(t *testing.T) {
	forward := geom.Pose{R: geom.FromEuler(-100*geom.Degree, 0, -90*geom.Degree), T: geom.Vec3{Z: 0.3}}
	lens := camera.Lens{Width: 64, Height: 48, Fx: 50, Fy: 50, Cx: 32, Cy: 24}
	mount := sensor.CameraMount{Lens: lens, BodyFromCamera: forward}
	beside := geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.125}}
	colour := &sensor.CameraMount{Lens: lens, BodyFromCamera: beside.Mul(forward)}
	legs := must(hardware.Load("go2")).Legs
	var joints []string
	for _, leg := range legs.Each {
		for _, joint := range leg.Joints {
			joints = append(joints, joint.Name)
		}
	}
	angles := slices.Repeat([]float64{0.5}, len(joints))
	setup := missiontest.Setup
	setup.Sensors = sensor.Suite{
		IMU: &sensor.IMUMount{BodyFromIMU: geom.Identity()}, Wheels: true, Legs: legs,
		Stereo: &sensor.StereoMount{Rig: camera.Rig{Left: lens, Right: lens, LeftFromRight: beside}, BodyFromLeft: forward},
		Depth:  &sensor.DepthMount{CameraMount: mount, Image: colour}, Camera: colour,
		Lidar: &sensor.LidarMount{BodyFromLidar: geom.Identity()}, GNSS: &sensor.GNSSMount{Antenna: beside.T},
	}
	var readings []sensor.Reading
	for i := range 20 {
		now, picture, depths := after(float64(i)/20), image.NewGray(image.Rect(0, 0, 64, 48)), make([]float32, 64*48)
		picture.Pix[i], depths[i] = 200, 1.25
		readings = append(readings,
			sensor.IMU{Time: now, Gyro: geom.Vec3{Z: 0.01}, Accel: geom.Vec3{Z: sensor.Gravity}},
			sensor.Wheels{Time: now, OdomFromBody: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: float64(i) / 64}}},
			sensor.Joints{Time: now, Names: joints, Position: angles, Effort: angles},
			sensor.FootForce{Time: now, Force: geom.Vec3{Z: 40}},
			sensor.Battery{Time: now, Charge: 0.75, Voltage: 24},
			sensor.Fix{Time: now, Status: sensor.GBASFix, Lat: 47.25, Lon: -8.5, Alt: 400, Variance: geom.Vec3{X: 1, Y: 2, Z: 4}},
			sensor.StereoPair{Time: now, Left: picture, Right: image.NewGray(picture.Rect)},
			sensor.DepthFrame{Time: now, Width: 64, Height: 48, Depths: depths, Image: picture},
			sensor.Picture{Time: now, Image: picture},
			sensor.Scan{Time: now, Points: []geom.Vec3{{X: 1, Y: 2, Z: -0.5}, {X: 3}}},
		)
	}
	for _, kind := range kinds.All() {
		if !slices.ContainsFunc(readings, func(r sensor.Reading) bool { return reflect.TypeOf(r) == reflect.TypeOf(kind.Reading) }) {
			t.Errorf("there is no sample of %T", kind.Reading)
		}
	}
	checkRoundTrip(t, setup, readings)
}

func TestARawMissionGivesDepthScansAndWheelsBack(t *testing.T) {
	forward := geom.Pose{R: geom.FromEuler(-100*geom.Degree, 0, -90*geom.Degree), T: geom.Vec3{Z: 0.3}}
	mount := sensor.CameraMount{Lens: camera.Lens{Width: 64, Height: 48, Fx: 50, Fy: 50, Cx: 32, Cy: 24}, BodyFromCamera: forward}
	setup := missiontest.Setup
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

func TestARawMissionGivesSeveralSensorsAndTheirJointsBack(t *testing.T) {
	lens := camera.Lens{Width: 64, Height: 48, Fx: 50, Fy: 50, Cx: 32, Cy: 24}
	facing := func(yaw float64) geom.Pose {
		return geom.Pose{R: geom.FromEuler(-100*geom.Degree, 0, (yaw-90)*geom.Degree), T: geom.Vec3{X: yaw / 1000, Z: 0.3}}
	}
	depth := func(yaw float64) sensor.DepthMount {
		return sensor.DepthMount{CameraMount: sensor.CameraMount{Lens: lens, BodyFromCamera: facing(yaw)}}
	}
	pair := func(yaw float64) sensor.StereoMount {
		rig := camera.Rig{Left: lens, Right: lens, LeftFromRight: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: 0.1}}}
		return sensor.StereoMount{Rig: rig, BodyFromLeft: facing(yaw)}
	}
	setup := missiontest.Setup
	setup.Sensors = sensor.Suite{
		Stereo: new(pair(90)), Depth: new(depth(0)), Lidar: &sensor.LidarMount{BodyFromLidar: geom.Identity()},
		Extra: &sensor.Extra{
			Stereos: []sensor.StereoMount{pair(-90)}, Depths: []sensor.DepthMount{depth(180)}, Lidars: []sensor.LidarMount{{BodyFromLidar: facing(45)}},
		},
	}
	grey := image.NewGray(image.Rect(0, 0, 64, 48))
	var readings []sensor.Reading
	for i := range 20 {
		now, parked := after(float64(i)/10), geom.Pose{R: geom.FromEuler(0, 0.25, 0), T: geom.Vec3{Z: 0.125}}
		for _, origin := range []sensor.Origin{{}, {Unit: 1, Joint: &parked}} {
			readings = append(readings,
				sensor.StereoPair{Time: now, Left: grey, Right: grey, Origin: origin},
				sensor.DepthFrame{Time: now, Width: 64, Height: 48, Depths: make([]float32, 64*48), Origin: origin},
				sensor.Scan{Time: now, Points: []geom.Vec3{{X: 1, Y: 2, Z: -0.5}}, Origin: origin},
			)
		}
	}
	got := checkRoundTrip(t, setup, readings)
	if len(got.Stereos()) != 2 || len(got.Depths()) != 2 || len(got.Lidars()) != 2 ||
		!samePose(&got.Extra.Stereos[0].BodyFromLeft, new(facing(-90))) || !samePose(&got.Extra.Depths[0].BodyFromCamera, new(facing(180))) ||
		!samePose(&got.Extra.Lidars[0].BodyFromLidar, new(facing(45))) {
		t.Errorf("the further sensors come back as %+v", got.Extra)
	}
}

func TestAMissionWithoutReadingsSaysWhyItCannotBeReplayed(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	id := record(t, s, func(r *recorder.Recorder) { missiontest.Walk(r, 50) })
	if _, err := logs.Open(saved(t, "m.mcap", exported(t, s, id, "mcap")), hardware.Profile{}); err == nil || !strings.Contains(err.Error(), "--record raw") {
		t.Errorf("Cairn's own estimate was taken for readings: %v", err)
	}
}

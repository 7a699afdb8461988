package preflight

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// floorScan is what an upright LIDAR sees of a floor 0.5 m under it.
func floorScan() (scan sensor.Scan) {
	for i := range geom.BoxAt(geom.Index{}).Grow(10).Cells() {
		scan.Points = append(scan.Points, geom.Vec3{X: 0.3 * float64(i.X), Y: 0.3 * float64(i.Y), Z: -0.5})
	}
	return scan
}

func TestEachLidarIsCheckedWhereItStands(t *testing.T) {
	tilted := geom.Pose{R: geom.FromEuler(20*geom.Degree, 0, 0), T: geom.Vec3{Z: 0.4}}
	sensorSet := sensorSetWith(sensor.Suite{
		Lidar: &sensor.LidarMount{BodyFromLidar: tilted}, Extra: &sensor.Extra{Lidars: []sensor.LidarMount{{BodyFromLidar: tilted}}},
	})
	sensorSet.Sensors[1].Topic = "/rear/points"
	front, rear := floorScan(), floorScan()
	front.Joint, rear.Unit = &geom.Pose{R: tilted.R.Inverse()}, 1
	checks, err := sensorSet.Pictures(t.Context(), func(yield func(sensor.Reading, error) bool) { _ = yield(front, nil) && yield(rear, nil) }, time.Second, nil)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, checks, "lidar ground", hardware.OK, "0.0° from level")
	expect(t, checks, "lidar2 ground", hardware.Warn, "/rear/points: the ground comes out 20° from level")
}

func TestALidarsMountingIsCheckedByTheGround(t *testing.T) {
	scan := floorScan()
	for words, c := range map[string]struct {
		roll, height float64
		status       hardware.Verdict
	}{
		"0.50 m under the LIDAR": {0, 0.4, hardware.OK},
		"20° from level":         {20 * geom.Degree, 0.4, hardware.Warn},
		"the right way up":       {math.Pi, 0.4, hardware.Fail},
		"0.50 m above the base":  {0, 1, hardware.Warn},
	} {
		mount := sensor.LidarMount{BodyFromLidar: geom.Pose{R: geom.FromEuler(c.roll, 0, 0), T: geom.Vec3{Z: c.height}}}
		checks, err := sensorSetWith(sensor.Suite{Lidar: &mount}).Pictures(t.Context(), func(yield func(sensor.Reading, error) bool) { yield(scan, nil) }, time.Second, nil)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, checks, "lidar ground", c.status, words)
	}
}

func TestALidarThatOnlyGrazesTheGroundFailsUnlessAnotherLooksDown(t *testing.T) {
	mount := sensor.LidarMount{BodyFromLidar: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{Z: 0.4}}}
	var far sensor.Scan // the same floor, from 5 m on, which is 5.7° down
	for _, p := range floorScan().Points {
		if p = (geom.Vec3{X: 3 * p.X, Y: 3 * p.Y, Z: p.Z}); p.XY().Norm() >= 5 {
			far.Points = append(far.Points, p)
		}
	}
	second := floorScan()
	second.Unit = 1
	for want, suite := range map[hardware.Verdict]sensor.Suite{
		hardware.Fail: {Lidar: &mount},
		hardware.OK:   {Lidar: &mount, Extra: &sensor.Extra{Lidars: []sensor.LidarMount{mount}}},
	} {
		checks, err := sensorSetWith(suite).Pictures(t.Context(), func(yield func(sensor.Reading, error) bool) { _ = yield(far, nil) && yield(second, nil) }, time.Second, nil)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, checks, "lidar ground", want, "the LIDAR")
	}
}

package score

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

type span [2]sensor.Time

func (s span) Span() (first, last sensor.Time) { return s[0], s[1] }
func (span) FrameStamps() []sensor.Time        { return nil }

// sample returns four seconds of a motion.
func sample(period time.Duration, at func(seconds float64) geom.Pose) (poses []tum.Stamped) {
	for t := sensor.Time(0); t.Seconds() <= 4; t = t.Add(period) {
		poses = append(poses, tum.Stamped{Time: t, Pose: at(t.Seconds())})
	}
	return poses
}

func TestATEAgreesWithEvo(t *testing.T) {
	estimate, err := tum.Read(testenv.Data(t, "trajectories", "freiburg1_xyz-rgbdslam.txt"), nil)
	if err != nil {
		t.Fatal(err)
	}
	path := testenv.Data(t, "trajectories", "freiburg1_xyz-groundtruth.txt")
	truth, err := LoadTruth(path, span{estimate[0].Time, estimate[len(estimate)-1].Time})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := truth.Score(estimate); err != nil || math.Abs(got.ATE-0.013470) > 5e-7 {
		t.Errorf("got %+v, %v; want an ATE of 0.013470", got, err)
	}
	if _, err := LoadTruth(path, span{0, 5e9}); err == nil || !strings.Contains(err.Error(), "groundtruth.txt: does not overlap") {
		t.Errorf("a truth from another time gave %v", err)
	}
}

func TestKnownErrorsInOtherAxes(t *testing.T) {
	// The truth goes straight at 2 m/s, in optical axes and a world of its own.
	// The estimate is 5 % too fast, and rolls by 0.01 rad/s.
	world := geom.Pose{R: geom.FromEuler(0.3, -1, 2), T: geom.Vec3{X: 7, Z: -3}}
	truth := Truth{poses: sample(time.Second, func(s float64) geom.Pose {
		return world.Mul(geom.Pose{R: camera.LinkFromOptical(), T: geom.Vec3{X: 2 * s}})
	})}
	got, err := truth.Score(sample(5*time.Millisecond, func(s float64) geom.Pose {
		return geom.Pose{R: geom.Exp(geom.Vec3{X: 0.01 * s}), T: geom.Vec3{X: 2.1 * s}}
	}))
	if err != nil {
		t.Fatal(err)
	}
	// About the middle, the positions miss by −0.2, −0.1, 0, 0.1 and 0.2 m.
	if got.Matched != 5 || math.Abs(got.ATE-0.1*math.Sqrt2) > 1e-9 {
		t.Errorf("got %d poses and an ATE of %g", got.Matched, got.ATE)
	}
	if math.Abs(got.RPE.Translation-0.1) > 1e-9 || math.Abs(got.RPE.Rotation-0.01) > 1e-9 {
		t.Errorf("got an RPE of %+v", *got.RPE)
	}
	if got.Level != nil {
		t.Errorf("a truth whose z is not up gave %+v", *got.Level)
	}
}

func TestTiltAndHeightNeedNoAlignment(t *testing.T) {
	truth := Truth{poses: sample(time.Second, func(s float64) geom.Pose {
		return geom.Pose{R: geom.FromEuler(0, 0.2, 2+s), T: geom.Vec3{Y: s, Z: 5 + s}}
	})}
	got, err := truth.Score(sample(time.Second, func(s float64) geom.Pose {
		return geom.Pose{R: geom.FromEuler(0, 0.23, s), T: geom.Vec3{X: s, Z: 0.9 * s}}
	}))
	if err != nil || math.Abs(got.Level.Tilt-0.03) > 1e-9 || math.Abs(got.Level.HeightDrift+0.4) > 1e-9 {
		t.Errorf("got %+v, %v", got.Level, err)
	}
}

func TestTooLittleToCompare(t *testing.T) {
	poses := sample(100*time.Millisecond, func(s float64) geom.Pose { return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: s}} })
	truth := Truth{path: "truth.txt", poses: poses[:5]}
	if got, err := truth.Score(poses); err != nil || got.RPE != nil {
		t.Errorf("under a second gave %+v, %v", got, err)
	}
	for _, trajectory := range [][]tum.Stamped{nil, poses[5:]} {
		if _, err := truth.Score(trajectory); err == nil || !strings.HasPrefix(err.Error(), "truth.txt: ") {
			t.Errorf("no shared stamps gave %v", err)
		}
	}
}

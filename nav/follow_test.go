package nav_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
)

func roverRig(t *testing.T, adjust func(*body.Body)) *rig {
	t.Parallel()
	b := must(hardware.Load("rover")).Body
	adjust(&b)
	r := &rig{t: t, robot: must(sim.New(b, must(sim.NewWorld("field", 2)), 2))}
	r.Navigator = must(nav.New(nav.DefaultConfig(b, r.robot.Sensors())))
	r.runUntil("readiness", func(s nav.State) bool { return len(s.NotReady) == 0 })
	return r
}

func TestAPersonIsFollowedKeptOffTheMapAndGivenUpWhenLost(t *testing.T) {
	r := roverRig(t, func(*body.Body) {})
	chest := r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2}))
	if err := r.Follow(chest, 0); !errors.Is(err, nav.ErrDisarmed) {
		t.Error(err)
	}
	r.do(r.Arm())
	wantRefusal(t, r.Follow(geom.Vec2{X: 0.2, Y: 0.8}, 0), "nothing stands there")
	r.do(r.Follow(chest, 0))
	r.run(4 * time.Second)
	s, truth, m := r.State(), r.robot.Truth(), r.Map()
	away := truth.Leader.Feet.Sub(truth.WorldFromBody.T).Norm()
	// The range is right only if the verged pair is rectified as such.
	if s.Mode != nav.ModeFollow || away < 1.9 || away > 2.5 || math.Abs(s.Follow.Range-away) > 0.2 || s.Gaze.Verge < 3*geom.Degree {
		t.Fatalf("%.2f m away: %s, %+v, %+v", away, s.Mode, s.Follow, s.Gaze)
	}
	for _, at := range s.Follow.Trail {
		if cell := m.At(m.Lattice().IndexOf(at)); cell.Untraversable() || cell.Height > 0.25 {
			t.Errorf("the person has left %+v at %v", cell, at)
		}
	}
	r.covered = true
	if moves := r.run(300 * time.Millisecond); moves || r.State().Follow.Phase != nav.FollowSearching {
		t.Errorf("it has not stopped: %+v", r.State().Command)
	}
	r.robot.Cover(true)
	var least, most float64
	began := r.now
	s = r.runUntil("the hold", func(s nav.State) bool {
		least, most = min(least, s.Gaze.Pan), max(most, s.Gaze.Pan)
		return s.Mode == nav.ModeHold
	})
	if took := r.now - began; took < 9*time.Second || took > 10*time.Second || !strings.Contains(s.Reason, "target was lost") || min(-least, most) < 0.5 {
		t.Errorf("%q after %v, having looked from %.2f to %.2f", s.Reason, took, least, most)
	}
	wantRefusal(t, r.Resume(), "pick it again")
}

func TestALeaderWhoIsBeckonedIsFollowedFromFourMetres(t *testing.T) {
	r := roverRig(t, func(*body.Body) {})
	r.do(errors.Join(r.Arm(), r.Follow(r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2})), 4)))
	r.robot.Beckon()
	r.run(5 * time.Second)
	s, truth := r.State(), r.robot.Truth()
	if away := truth.Leader.Feet.Sub(truth.WorldFromBody.T).Norm(); s.Mode != nav.ModeFollow || truth.Distance < 2 || math.Abs(away-4) > 0.6 {
		t.Errorf("%.2f m away after %.2f m: %s, %+v", away, truth.Distance, s.Mode, s.Follow)
	}
}

func TestARobotThatCannotPanFollowsByTurningItsBody(t *testing.T) {
	r := roverRig(t, func(b *body.Body) {
		b.Head.Pan, b.Head.Verge = body.Axis{}, body.Axis{} // so that only the body can keep them in the picture
	})
	r.do(errors.Join(r.Arm(), r.Follow(r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2})), 0)))
	r.run(12 * time.Second) // round the first bend
	s, truth := r.State(), r.robot.Truth()
	if miss := s.Follow.At.Sub(truth.Leader.Feet).XY().Norm(); s.Mode != nav.ModeFollow || miss > 0.5 || s.Follow.Range > 4 || math.Abs(truth.WorldFromBody.R.Yaw()) < 0.4 {
		t.Errorf("in mode %s (%s), %.2f m off: %+v from %+v", s.Mode, s.Reason, miss, s.Follow, truth.WorldFromBody)
	}
}

// depthCamera emulates a RealSense: it matches a stereo pair internally, and gives out only depths and an
// image.
func depthCamera(pair sensor.StereoMount) (*sensor.DepthMount, func(sensor.StereoPair) sensor.DepthFrame) {
	rectifier := must(stereo.NewRectifier(pair.Rig))
	c := rectifier.Camera()
	matcher := must(stereo.NewMatcher(c.Width, c.Height, stereo.DefaultConfig()))
	mount := sensor.CameraMount{
		Lens:           camera.Lens{Width: c.Width, Height: c.Height, Fx: c.Focal, Fy: c.Focal, Cx: c.Cx, Cy: c.Cy},
		BodyFromCamera: pair.BodyFromLeft.Mul(rectifier.LeftFromRectified()),
	}
	return &sensor.DepthMount{CameraMount: mount, Image: &mount}, func(p sensor.StereoPair) sensor.DepthFrame {
		left, right, _ := rectifier.Rectify(p)
		f := sensor.DepthFrame{Time: p.Time, Width: c.Width, Height: c.Height, Image: left, Depths: make([]float32, c.Width*c.Height)}
		for i, d := range matcher.Match(left, right).Values {
			if d > 0 {
				f.Depths[i] = float32(c.Focal*c.Baseline) / d
			}
		}
		return f
	}
}

func TestARobotWithADepthCameraFollows(t *testing.T) {
	t.Parallel()
	b := must(hardware.Load("rover")).Body
	b.Head.Verge = body.Axis{}
	r := &rig{t: t, robot: must(sim.New(b, must(sim.NewWorld("field", 2)), 2))}
	sensors := r.robot.Sensors()
	sensors.Depth, r.toDepth = depthCamera(*sensors.Stereo)
	sensors.Stereo = nil
	r.Navigator = must(nav.New(nav.DefaultConfig(b, sensors)))
	r.runUntil("readiness", func(s nav.State) bool { return len(s.NotReady) == 0 })
	r.do(errors.Join(r.Arm(), r.Follow(r.robot.InPicture(r.robot.Truth().Leader.Feet.Add(geom.Vec3{Z: 1.2})), 0)))
	r.run(6 * time.Second)
	s, truth := r.State(), r.robot.Truth()
	miss, away := s.Follow.At.Sub(truth.Leader.Feet).XY().Norm(), truth.Leader.Feet.Sub(truth.WorldFromBody.T).Norm()
	if s.Mode != nav.ModeFollow || miss > 0.5 || away > 3 || truth.Distance < 3 {
		t.Errorf("in mode %s (%s) after %.1f m, %.2f m behind and %.2f m off: %+v", s.Mode, s.Reason, truth.Distance, away, miss, s.Follow)
	}
}

func TestLookingTurnsTheHeadOrElseTheBody(t *testing.T) {
	point := geom.Vec3{X: 2, Y: 3, Z: 1}
	t.Run("head", func(t *testing.T) {
		r := roverRig(t, func(*body.Body) {})
		r.do(errors.Join(r.Arm(), r.LookAt(point)))
		r.run(1500 * time.Millisecond)
		// Visual odometry must not take the head's turn for the body's.
		if at, pose := r.robot.InPicture(point), r.State().WorldFromBody; at.Sub(geom.Vec2{X: 0.5, Y: 0.5}).Norm() > 0.04 || pose.R.Angle() > 0.02 || pose.T.Norm() > 0.02 {
			t.Errorf("the point is at %v, and the robot at %+v", at, pose)
		}
		r.do(r.SetGoal(geom.Vec2{X: 0.5}))
		for range time.Second / sim.Tick {
			for _, reading := range r.robot.StepUnseen() {
				if _, joints := reading.(sensor.Joints); !joints {
					r.AddReading(reading)
				}
			}
		}
		if r.Command(r.now); r.State().Reason != "the head's joints have gone silent" {
			t.Errorf("without the joints: %q", r.State().Reason)
		}
		r.EStop()
		if r.run(sim.Tick); r.State().Command != (body.Command{}) || r.State().Regard != nil {
			t.Errorf("after a stop: %+v", r.State().Command)
		}
	})
	t.Run("body", func(t *testing.T) {
		r := roverRig(t, func(b *body.Body) { b.Head = body.Head{} })
		r.do(errors.Join(r.Arm(), r.LookAt(point)))
		r.run(2 * time.Second)
		if at := r.robot.InPicture(point); math.Abs(at.X-0.5) > 0.05 || r.State().Mode != nav.ModeLook {
			t.Errorf("the point is at %v, in mode %s", at, r.State().Mode)
		}
	})
}

// The camera's stamps are 30 ms late, which a quick head turns into degrees, and a slow computer sees each
// turn of the head in one frame or none.
func TestAHeadThatTurnsOnASlowComputerGetsNoSensorBlamed(t *testing.T) {
	r := roverRig(t, func(*body.Body) {})
	r.do(r.Arm())
	r.framesSkipped = 2
	for _, lasting := range []time.Duration{900 * time.Millisecond, 1300 * time.Millisecond} {
		r.do(r.LookAt(geom.Vec3{X: 4, Y: 2.5, Z: 0.3}))
		r.run(lasting)
		r.LookAhead()
		r.run(lasting)
		if s := r.State(); len(s.Faults) > 0 || math.Abs(s.WorldFromBody.R.Yaw()) > 0.2*geom.Degree {
			t.Fatalf("at rest it has turned by %.2f°, with faults %+v", s.WorldFromBody.R.Yaw()/geom.Degree, s.Faults)
		}
	}
}

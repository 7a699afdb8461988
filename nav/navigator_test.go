package nav_test

import (
	"cmp"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// rig is a navigator in a loop with the simulated hexapod.
type rig struct {
	*nav.Navigator
	t       testing.TB
	robot   *sim.Sim
	now     time.Duration
	covered bool // the cameras
	toDepth func(sensor.StereoPair) sensor.DepthFrame

	framesSkipped, frames int // after each that is processed, and in all

	wheels   bool         // that never slip, which the simulator does not have
	joystick body.Command // the robot's own, which overrules the navigator
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func readyRig(t *testing.T) *rig {
	t.Parallel()
	b := must(hardware.Load("hexapod")).Body
	r := &rig{t: t, robot: must(sim.New(b, must(sim.NewWorld("testbed", 1)), 1))}
	b.Failsafe = body.Failsafe{}
	r.Navigator = must(nav.New(nav.DefaultConfig(b, r.robot.Sensors())))
	if err := r.Arm(); err == nil {
		t.Fatal("it armed before it had seen anything")
	}
	r.run(1500 * time.Millisecond)
	return r
}

// run advances for a time, and reports whether the last command was to move.
func (r *rig) run(d time.Duration) (moves bool) {
	for end := r.now + d; r.now < end; r.now += sim.Tick {
		for _, reading := range r.robot.Step() {
			if _, ok := reading.(sensor.Frame); ok {
				if r.frames++; r.frames%(r.framesSkipped+1) > 0 {
					continue
				}
			}
			if pair, ok := reading.(sensor.StereoPair); ok && r.covered {
				clear(pair.Left.Pix)
				clear(pair.Right.Pix)
			} else if ok && r.toDepth != nil {
				reading = r.toDepth(pair)
			}
			r.do(r.Step(reading))
		}
		if r.wheels {
			truth := r.robot.Truth()
			r.AddReading(sensor.Wheels{Time: truth.Time, OdomFromBody: truth.WorldFromBody})
		}
		command := r.Command(r.now)
		r.do(r.robot.Send(cmp.Or(r.joystick, command)))
		moves = command.Moves()
	}
	return moves
}

func (r *rig) do(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// expect runs for a time, and checks what the robot is then doing.
func (r *rig) expect(d time.Duration, mode nav.Mode, status nav.GoalStatus, reason string) {
	r.t.Helper()
	moves, s := r.run(d), r.State()
	if s.Mode != mode || s.Goal.Status != status || !strings.Contains(s.Reason, reason) || moves != (mode == nav.ModeGoal || mode == nav.ModeRoutine) {
		r.t.Fatalf("moves %v in mode %s (%s) with goal %+v; want %s (%s), %s", moves, s.Mode, s.Reason, *s.Goal, mode, reason, status)
	}
}

const frame = 220 * time.Millisecond

var onTheRamp = geom.Vec2{X: 0.8}

func TestOnlyAnArmedRobotMovesAndAStopLatches(t *testing.T) {
	r := readyRig(t)
	r.do(r.SetGoal(onTheRamp))
	r.expect(frame, nav.ModeWait, nav.GoalActive, "disarmed")
	r.do(r.Arm())
	r.expect(frame, nav.ModeGoal, nav.GoalActive, "")

	r.EStop()
	r.expect(sim.Tick, nav.ModeHold, nav.GoalActive, "emergency stop")
	if err := r.SetGoal(onTheRamp); !errors.Is(err, nav.ErrStopped) {
		t.Errorf("a goal during the stop: %v", err)
	}
	r.ClearEStop()
	r.expect(frame, nav.ModeHold, nav.GoalActive, "emergency stop")
	r.do(r.SetGoal(onTheRamp))
	r.expect(frame, nav.ModeGoal, nav.GoalActive, "")

	r.Disarm()
	r.expect(sim.Tick, nav.ModeIdle, nav.GoalCancelled, "")
}

func TestLoweringDMaxClosesTheRampUntilItIsRaised(t *testing.T) {
	r := readyRig(t)
	r.do(errors.Join(r.Arm(), r.SetGoal(onTheRamp)))
	r.expect(frame, nav.ModeGoal, nav.GoalActive, "")
	careful := plan.Params{DMax: 0.1, Beta: 3}
	if _, err := r.Preview(onTheRamp, careful); !errors.As(err, new(*nav.Blockage)) {
		t.Errorf("the preview: %v", err)
	}
	r.do(r.SetParams(careful))
	r.expect(frame, nav.ModeWait, nav.GoalUnreachable, "d_max")
	r.do(r.SetParams(plan.DefaultParams()))
	r.expect(frame, nav.ModeGoal, nav.GoalActive, "")
}

func TestACoveredCameraIsWaitedOut(t *testing.T) {
	r := readyRig(t)
	r.do(errors.Join(r.Arm(), r.SetGoal(onTheRamp)))
	r.run(time.Second)
	r.covered = true
	r.expect(1200*time.Millisecond, nav.ModeWait, nav.GoalActive, "camera")
	r.covered = false
	r.expect(3*frame, nav.ModeGoal, nav.GoalActive, "")
	if miss := r.State().WorldFromBody.T.Sub(r.robot.Truth().WorldFromBody.T).Norm(); miss > 0.02 {
		t.Errorf("the pose is %.3f m off", miss)
	}
}

func TestGoalsThatCannotBeAccepted(t *testing.T) {
	r := readyRig(t)
	for _, goal := range []geom.Vec2{{X: 1e6}, {Y: math.NaN()}, {X: math.Inf(-1)}} {
		if _, err := r.Preview(goal, plan.DefaultParams()); err == nil || r.SetGoal(goal) == nil {
			t.Errorf("%v was accepted", goal)
		}
	}
}

func TestAnIMUThatSendsNoFiniteNumberIsSilent(t *testing.T) {
	r := readyRig(t)
	for end := r.now + 1200*time.Millisecond; r.now < end; r.now += sim.Tick {
		for _, reading := range r.robot.Step() {
			if sample, ok := reading.(sensor.IMU); ok {
				sample.Gyro.Z = math.Inf(1)
				reading = sample
			}
			r.do(r.Step(reading))
		}
		r.Command(r.now)
	}
	wantRefusal(t, r.Arm(), "the IMU has gone silent")
}

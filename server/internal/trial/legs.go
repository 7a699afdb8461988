package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Walk is how legs alone have fared on one kind of ground.
type Walk struct {
	Ground string `json:"ground"`
	Gait   string `json:"gait"`
	// ErrorPercent is the error of the end, in space, against the way walked.
	ErrorPercent float64 `json:"error_percent"`
	// RollDeg and PitchDeg are root mean squares. TiltDriftDeg is how far the
	// mean error of tilt moved from the walk's second quarter to its last.
	RollDeg      float64 `json:"roll_rms_deg"`
	PitchDeg     float64 `json:"pitch_rms_deg"`
	TiltDriftDeg float64 `json:"tilt_drift_deg"`
}

// walkOnLegs is section 4.4 of Görner and Stelzer's leg odometry paper: 1.5 m
// straight on, with no IMU and no camera. Even seeds use the rough-ground gait.
func walkOnLegs(ctx context.Context, seed uint64) (Result, error) {
	const mostTilt, mostDrift = 2.5, 1
	result := Result{Seed: seed, Reached: true}
	for _, ground := range []struct {
		name string
		most float64
	}{{"floor", 2}, {"gravel", 4}} {
		r, err := Scenario{world: ground.name, without: nav.Omission{"imu", "stereo"}}.newRun(seed)
		if err != nil {
			return result, err
		}
		walk, err := r.walkStraight(ctx, body.Gait(1-seed%2))
		if err != nil {
			return result, err
		}
		result.Walks = append(result.Walks, walk)
		result.Time, result.Distance = result.Time+r.result.Time, result.Distance+r.result.Distance
		result.Collisions, result.EndError = result.Collisions+r.result.Collisions, max(result.EndError, r.result.EndError)
		switch {
		case !(walk.ErrorPercent <= ground.most):
			result.Reason = cmp.Or(result.Reason, fmt.Sprintf("it was %.1f %% off on the %s", walk.ErrorPercent, ground.name))
		case max(walk.RollDeg, walk.PitchDeg) > mostTilt || walk.TiltDriftDeg > mostDrift:
			result.Reason = cmp.Or(result.Reason, "its tilt was off on the "+ground.name)
		}
	}
	return result, nil
}

func (r *run) walkStraight(ctx context.Context, gait body.Gait) (Walk, error) {
	var misses []geom.Vec2 // of roll and pitch, in degrees
	for r.robot.Truth().WorldFromBody.T.X < r.world.Goal.X && r.elapsed < driveLimit {
		command := body.Command{Gait: gait}
		if r.elapsed > time.Second {
			command.Forward = r.navigator.Config().Body.Limits.Speed
		}
		if err := r.stepUnseen(ctx, command); err != nil {
			return Walk{}, err
		}
		if command.Moves() {
			roll, pitch, _ := r.navigator.State().WorldFromBody.R.Euler()
			trueRoll, truePitch, _ := r.robot.Truth().WorldFromBody.R.Euler()
			misses = append(misses, geom.Vec2{X: roll - trueRoll, Y: pitch - truePitch}.Scale(1/geom.Degree))
		}
	}
	r.measure()
	var squares geom.Vec2
	var quarters [4]geom.Vec2
	n := float64(len(misses))
	for i, miss := range misses {
		squares = squares.Add(geom.Vec2{X: miss.X * miss.X, Y: miss.Y * miss.Y})
		quarters[4*i/len(misses)] = quarters[4*i/len(misses)].Add(miss.Scale(4 / n))
	}
	return Walk{
		Ground: r.world.Name, Gait: gait.String(), ErrorPercent: 100 * r.result.EndError / r.result.Distance,
		RollDeg: math.Sqrt(squares.X / n), PitchDeg: math.Sqrt(squares.Y / n), TiltDriftDeg: quarters[3].Sub(quarters[1]).Norm(),
	}, nil
}

// stepUnseen follows a command for one tick, with the cameras off.
func (r *run) stepUnseen(ctx context.Context, command body.Command) error {
	if err := cmp.Or(r.robot.Send(command), context.Cause(ctx)); err != nil {
		return err
	}
	for _, reading := range r.robot.StepUnseen() {
		r.navigator.Sense(reading)
	}
	r.elapsed += sim.Tick
	return nil
}

package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Finding holds the figures of a drive towards a flight. Each error is the listed value less the true one.
type Finding struct {
	Sensor string `json:"sensor"`
	From   string `json:"from"`    // "below" or "above"
	Listed int    `json:"flights"` // how many were listed; there is one
	// FoundAt is the distance from the base to the flight's near end when it was first listed.
	FoundAt      float64 `json:"found_at"`
	RiseError    float64 `json:"rise_error"`
	RunError     float64 `json:"run_error"`
	WidthError   float64 `json:"width_error"`
	DirectionDeg float64 `json:"direction_error_deg"`
}

// findFlight drives a robot straight towards a flight, and compares what it lists with the truth. Successive
// seeds take a depth camera from below, a depth camera from above, and a LIDAR from below.
func findFlight(ctx context.Context, seed uint64, defects sim.Defects) (Result, error) {
	const furthest, nearest, speed = 2.8, 0.7, 0.3
	defects.DepthCamera = true
	s, f := Scenario{robot: "tracked", world: "stairs", without: kinds.Omission{"stereo"}, defects: defects}, &Finding{Sensor: "depth", From: "below"}
	switch seed % 3 {
	case 1:
		s.world, f.From = "upstairs", "above"
	case 2:
		s.robot, s.without, f.Sensor = "quadruped", append(s.without, "depth"), "lidar"
	}
	r, err := s.newRun(seed)
	if err != nil {
		return Result{}, err
	}
	r.restFrontCamera()
	flight := r.world.Flight
	distance := func() float64 {
		x := flight.StairsFromWorld.Apply(r.robot.Truth().WorldFromBody.T).X
		return max(-x, x-flight.Top.X)
	}
	// The robot first backs away, with its eyes shut.
	err = r.robot.Send(body.Command{Forward: -speed})
	for limit := time.Minute / sim.Tick; distance() < furthest && limit > 0; limit-- {
		r.robot.StepUnseen()
	}
	err = cmp.Or(err, r.robot.Send(body.Command{}))
	for range settleTime / sim.Tick {
		r.robot.StepUnseen()
	}
	worldFromStart := r.robot.Truth().WorldFromBody
	err = cmp.Or(err, r.until(ctx, 2*settleTime, func(nav.State) bool { return false }))
	r.joystick = &body.Command{Forward: speed}
	watch := func(state nav.State) bool {
		if f.FoundAt == 0 && len(state.Flights) > 0 {
			f.FoundAt = distance()
		}
		return distance() < nearest
	}
	err = cmp.Or(err, r.until(ctx, time.Minute, watch))
	r.joystick = nil
	err = cmp.Or(err, r.until(ctx, settleTime, func(state nav.State) bool { watch(state); return false }))

	r.result.Finding, r.result.Time, r.result.Distance = f, r.elapsed.Seconds(), r.robot.Truth().Distance
	r.result.Reason = f.judge(r.navigator.State(), flight, worldFromStart)
	return r.result, err
}

func (f *Finding) judge(state nav.State, truth *sim.Flight, worldFromStart geom.Pose) string {
	const tolerance = 0.015
	if f.Listed = len(state.Flights); f.Listed != 1 {
		return fmt.Sprintf("it listed %d flights", f.Listed)
	}
	found := state.Flights[0].Moved(truth.StairsFromWorld.Mul(worldFromStart))
	f.RiseError, f.RunError, f.WidthError, f.DirectionDeg = found.Rise-truth.Rise, found.Run-truth.Run, found.Width-truth.Width, found.Heading/geom.Degree
	if worst := max(math.Abs(f.RiseError), math.Abs(f.RunError)); !(worst <= tolerance) {
		return fmt.Sprintf("it measured the steps %.1f cm wrong", 100*worst)
	}
	return ""
}

func (f *Finding) columns() (heads, cells string) {
	return "sensor\tfrom\tfound at\trise error\trun error\twidth error\tdirection error", fmt.Sprintf("%s\t%s\t%.2f m\t%.1f mm\t%.1f mm\t%.1f cm\t%.1f°",
		f.Sensor, f.From, f.FoundAt, 1000*f.RiseError, 1000*f.RunError, 100*f.WidthError, f.DirectionDeg)
}

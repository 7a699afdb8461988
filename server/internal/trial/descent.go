package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// Descent holds the figures of one order to go down.
type Descent struct {
	Drop      string `json:"drop"` // "flight", or the kind of hazard
	Lighting  string `json:"lighting"`
	Backwards bool   `json:"backwards"`
	AtFoot    bool   `json:"at_foot"` // level, and with the whole robot clear of the flight
	Fell      bool   `json:"fell"`
	Refusal   string `json:"refusal,omitempty"`
	// SideGap is the least distance from the robot's side to the flight's, on the way down. EdgeGap is the least
	// from its front to the top edge, which is negative once it has gone over.
	SideGap float64 `json:"side_gap"`
	EdgeGap float64 `json:"edge_gap"`
	// TurnErrorDeg is the angle between the estimated attitude and the true one, at the end.
	TurnErrorDeg float64 `json:"attitude_error_deg"`
}

// backwardsOnSome has every third seed's robot go down backwards.
func backwardsOnSome(b *body.Body, seed uint64) { b.Stairs.Backwards = seed%3 == 0 }

// restFrontCamera saves rendering the pictures that only a climb uses.
func (r *run) restFrontCamera() {
	used := r.navigator.Config().Sensors
	used.Camera = nil
	r.robot.Keep(used)
}

// descend plays the operator who orders the robot down, and tells why the outcome is wrong if it is.
func (r *run) descend(ctx context.Context, progress func(float64)) (failure string, err error) {
	const descentLimit = 3 * time.Minute
	flight, b := r.world.Flight, r.navigator.Config().Body
	d := &Descent{Drop: cmp.Or(flight.Hazard, "flight"), Lighting: flight.Light, Backwards: b.Stairs.Backwards, SideGap: flight.Width / 2, EdgeGap: flight.Width + 10}
	r.result.Descent = d
	r.restFrontCamera()
	at := func() geom.Pose { return flight.StairsFromWorld.Mul(r.robot.Truth().WorldFromBody) }
	note := func(state nav.State) bool {
		pose := at()
		progress(1 - pose.T.Z/flight.Top.Z)
		towards := func(x, y float64) float64 { return b.Extent(pose.R.Inverse().Apply(geom.Vec3{X: x, Y: y}).XY()) }
		if d.EdgeGap = min(d.EdgeGap, pose.T.X-flight.Top.X-towards(-1, 0)); pose.T.X > 0 && pose.T.X < flight.Top.X {
			d.SideGap = min(d.SideGap, flight.Width/2-math.Abs(pose.T.Y)-towards(0, math.Copysign(1, pose.T.Y)))
		}
		return state.Mode != nav.ModeStairs && state.Mode != nav.ModeWait
	}
	r.refusal = cmp.Or(r.navigator.Arm(), r.navigator.DescendStairs())
	err = cmp.Or(r.until(ctx, descentLimit, note), r.until(ctx, settleTime, func(s nav.State) bool { note(s); return false }))

	state, truth, end := r.navigator.State(), r.robot.Truth(), at()
	if nav.CodeOf(r.refusal) == code.FlightRefused {
		d.Refusal = r.refusal.Error()
	} else if state.ReasonCode == code.FlightRefused {
		d.Refusal = state.Reason
	}
	d.Fell, d.AtFoot = truth.Fell, end.T.X < -b.Circumscribed() && math.Abs(end.T.Z) < flight.Rise/4
	d.TurnErrorDeg = state.WorldFromBody.R.Inverse().Mul(truth.WorldFromBody.R).Angle() / geom.Degree
	return d.failure(flight, state, r.refusal), err
}

func (d *Descent) failure(flight *sim.Flight, state nav.State, refusal error) string {
	switch {
	case d.Fell:
		return "it fell"
	case flight.Hazard != "" && d.EdgeGap < 0:
		return "it went over the edge"
	case flight.Hazard != "" && d.Refusal != "":
		return ""
	case refusal != nil:
		return refusal.Error()
	case state.Stairs.Phase != stairs.PhaseBottom:
		return cmp.Or(state.Reason, "it ran out of time")
	case !d.AtFoot:
		return "it stopped short of the foot"
	}
	return ""
}

// turnRound drives to the place before the flight that the robot has just climbed, facing it.
func (r *run) turnRound(ctx context.Context) (failure string, err error) {
	const standOff = 1.3
	flights := r.navigator.State().Flights
	at, yaw := flights[len(flights)-1].Entry(stairway.Down, standOff)
	if err := r.until(ctx, startLimit, func(state nav.State) bool { return len(state.NotReady) == 0 }); err != nil {
		return "", err
	}
	if r.refusal = r.navigator.GoTo(nav.Destination{At: at.XY(), Yaw: &yaw}); r.refusal != nil {
		return r.refusal.Error(), nil //nolint:nilerr // a refusal fails the run, not the trial
	}
	err = r.until(ctx, driveLimit, func(state nav.State) bool { return state.Goal.Status == nav.GoalReached || state.Mode == nav.ModeHold })
	if state := r.navigator.State(); state.Goal.Status != nav.GoalReached {
		return cmp.Or(state.Reason, "it ran out of time"), err
	}
	return "", err
}

// takeStairs makes the run of a scenario that descends, after a climb if it has one.
func (r *run) takeStairs(ctx context.Context, s Scenario, progress func(float64)) (failure string, err error) {
	if s.climbs {
		if failure, err = r.climb(ctx, progress); failure == "" && err == nil {
			failure, err = r.turnRound(ctx)
		}
	}
	if failure == "" && err == nil {
		failure, err = r.descend(ctx, progress)
	}
	r.result.Reached, r.goal = failure == "" && r.result.AtFoot, r.robot.Truth().WorldFromBody.T.XY()
	return failure, err
}

// judgeDescent requires the pose to end within about a step's rise.
func judgeDescent(r Result) string { return endedWithin(0.2, r.EndError) }

func (d *Descent) columns(r Result) (heads, cells string) {
	if d.Drop != "flight" {
		return "drop\tlight\tfrom the edge\trefusal", fmt.Sprintf("%s\t%s\t%.2f m\t%s", d.Drop, d.Lighting, d.EdgeGap, d.Refusal)
	}
	way := map[bool]string{false: "forwards", true: "backwards"}[d.Backwards]
	return "light\tway\tcontacts\tfrom the side\tend error\tof attitude",
		fmt.Sprintf("%s\t%s\t%d\t%.2f m\t%.1f cm\t%.1f°", d.Lighting, way, r.Collisions, d.SideGap, 100*r.EndError, d.TurnErrorDeg)
}

package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

// GNSSResult is how well a robot knew its place on the Earth. Its errors are horizontal RMS, with nothing aligned.
type GNSSResult struct {
	Receiver    string  `json:"receiver"`
	PlacedAfter float64 `json:"placed_after"` // metres driven
	// LiveError is that of the state, and SmoothedError that of the track that a replay would write.
	LiveError       float64 `json:"live_error"`
	SmoothedError   float64 `json:"smoothed_error"`
	HeadingErrorDeg float64 `json:"heading_error_deg"` // of the state
	Jumped          int     `json:"jumped_fixes"`
}

// gnssTrial drives a third of the campus's ring road, with an outage on the way.
type gnssTrial struct {
	*run
	earth  geodesy.Frame // that of the truth
	result GNSSResult

	odometry, truth []tum.Stamped
	live, headings  []float64 // errors
}

func driveByGNSS(ctx context.Context, seed uint64, defects sim.Defects) (Result, error) {
	const goals = 4
	defects.Faults = []string{"gnss:lost=20s@50s"}
	t, err := newGNSSTrial(seed, defects)
	if err != nil {
		return Result{}, err
	}
	return t.drive(ctx, t.world.Patrol[:goals])
}

func newGNSSTrial(seed uint64, defects sim.Defects) (*gnssTrial, error) {
	defects.Receiver = cmp.Or(defects.Receiver, "rtk")
	r, err := Scenario{robot: "quadruped", world: sim.Campus, without: kinds.Omission{"stereo"}, defects: defects}.newRun(seed)
	if err != nil {
		return nil, err
	}
	r.navigator.KeepTrack()
	return &gnssTrial{run: r, earth: r.robot.Earth().Frame(), result: GNSSResult{Receiver: defects.Receiver}}, nil
}

// drive gives an RTK robot its goals in degrees, from the very first, when it has no heading. Another gets them in
// metres, since its error could put a goal off the road.
func (t *gnssTrial) drive(ctx context.Context, goals []geom.Vec2) (Result, error) {
	precise := t.result.Receiver == "rtk"
	err := t.until(ctx, startLimit, func(s nav.State) bool { return s.Receiver.Located })
	var failure string
	for i := 0; i < len(goals) && failure == "" && err == nil; i++ {
		to := nav.Destination{At: goals[i]}
		if t.goal = goals[i]; precise {
			to = nav.Destination{OnEarth: new(t.earth.Position(geom.Vec3{X: t.goal.X, Y: t.goal.Y}))}
		}
		failure, err = t.travel(ctx, to, t.note)
		t.measure()
	}
	result := t.run.result
	result.GNSSResult, result.Reached, result.Patrol = &t.result, failure == "", false
	result.Reason = cmp.Or(failure, t.judge(precise))
	return result, err
}

func (t *gnssTrial) errorOf(p gnss.Placement, odometry, truth geom.Pose) (position, heading float64) {
	at, heading := p.Locate(odometry)
	return t.earth.Local(at).Sub(truth.T).XY().Norm(), geom.WrapAngle(heading - t.earth.Heading(truth.T, truth.R.Yaw()))
}

func (t *gnssTrial) note(s nav.State) {
	truth := t.robot.Truth()
	t.odometry, t.truth = append(t.odometry, tum.Stamped{Time: s.Time, Pose: s.WorldFromBody}), append(t.truth, tum.Stamped{Time: s.Time, Pose: truth.WorldFromBody})
	if s.Geo == nil {
		t.result.PlacedAfter = truth.Distance
		return
	}
	position, heading := t.errorOf(*s.Geo, s.WorldFromBody, truth.WorldFromBody)
	t.live, t.headings = append(t.live, position), append(t.headings, heading/geom.Degree)
}

// judge scores the run, and returns why it fails, or "".
func (t *gnssTrial) judge(precise bool) string {
	track := t.navigator.Track()
	if len(t.live) == 0 || track == nil {
		return "it never found its place on the Earth"
	}
	var errors []float64
	for i, p := range t.odometry {
		position, _ := t.errorOf(gnss.Placement{Anchor: track.At(p.Time)}, p.Pose, t.truth[i].Pose)
		errors = append(errors, position)
	}
	r := &t.result
	r.LiveError, r.SmoothedError, r.HeadingErrorDeg, r.Jumped = rootMeanSquare(t.live), rootMeanSquare(errors), rootMeanSquare(t.headings), track.Jumped
	maxError, maxGoalError := 4.0, math.Inf(1)
	if precise {
		maxError, maxGoalError = 0.05, 0.25
	}
	if !(r.SmoothedError <= maxError) {
		return fmt.Sprintf("its track is over %g m from the truth", maxError)
	}
	return endedWithin(maxGoalError, t.run.result.GoalError)
}

func rootMeanSquare(values []float64) float64 {
	return floats.Norm(values, 2) / math.Sqrt(float64(len(values)))
}

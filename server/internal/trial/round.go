package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

// RoundResult is how a robot repeated the plant's round on other days. Each error is between true poses: that of the
// day on which it was taught, and that of the repeat.
type RoundResult struct {
	Rounds  int `json:"rounds"` // in which every step was done
	Retries int `json:"retries"`
	// The worst errors of a photo's position and heading.
	PhotoError    float64 `json:"photo_error"`
	PhotoErrorDeg float64 `json:"photo_error_deg"`
	// The lateral error on the taught path, where no person and no crate was near.
	LateralRMS   float64 `json:"lateral_rms"`
	LateralWorst float64 `json:"lateral_worst"`
}

// roundTrial teaches the round on day 0, by LIDAR, and runs it on two other days from other starts.
type roundTrial struct {
	Scenario
	seed   uint64
	result RoundResult

	site    *site.Site
	plan    routine.Plan
	track   []geom.Vec2          // the true one that was taught
	stops   map[string]geom.Pose // likewise
	samples float64              // of the lateral error
}

func repeatRound(ctx context.Context, seed uint64, defects sim.Defects) (Result, error) {
	return newRoundTrial(seed, defects).run(ctx)
}

func newRoundTrial(seed uint64, defects sim.Defects) *roundTrial {
	return &roundTrial{Scenario: Scenario{robot: "quadruped", without: kinds.Omission{"stereo"}, defects: defects}, seed: seed, stops: map[string]geom.Pose{}}
}

func (t *roundTrial) run(ctx context.Context) (Result, error) {
	total := Result{Seed: t.seed, RoundResult: &t.result}
	visits := []sim.Visit{{}, {Day: 1, Start: 3}, {Day: 2, Start: 1 + int(t.seed%2)}}
	if t.short {
		visits = []sim.Visit{{}, {Day: 1}}
	}
	for _, v := range visits {
		world, err := sim.NewPlant(t.seed, v)
		if err != nil {
			return Result{}, err
		}
		play := t.repeat
		if v.Day == 0 {
			play = t.teach
		}
		if err := t.visit(ctx, world, t.site, &total, play); err != nil || total.Reason != "" {
			return total, err
		}
	}
	total.Reached, total.Reason = true, t.result.judge()
	return total, nil
}

func (r RoundResult) judge() string {
	switch {
	case r.PhotoError > 0.08 || r.PhotoErrorDeg > 3:
		return "a photo was over 8 cm or 3° from its place"
	case r.LateralWorst == 0:
		return "no part of the taught path was clear enough to measure"
	case r.LateralRMS > 0.04 || r.LateralWorst > 0.15:
		return "it strayed from the taught path by over 4 cm RMS, or by over 15 cm"
	}
	return ""
}

// teach plays the operator, who drives from station to station by goals and adds a stop at each gauge.
func (t *roundTrial) teach(ctx context.Context, r *run) (failure string, err error) {
	lesson, stations := routines.NewLesson("round", r.navigator.Config().Body.Diameter), r.world.Round
	observe := func(s nav.State) {
		lesson.Observe(routine.Sample{Time: s.Time, WorldFromBody: s.WorldFromBody})
		if at := r.inFixedFrame().T.XY(); len(t.track) == 0 || at.Sub(t.track[len(t.track)-1]).Norm() > 0.05 {
			t.track = append(t.track, at)
		}
	}
	if t.short {
		stations = stations[:1]
	}
	for _, station := range stations {
		to := nav.Destination{At: station.At}
		if station.Name != "" {
			to.Yaw = &station.Yaw
		}
		if failure, err = r.travel(ctx, to, observe); failure != "" || err != nil {
			return failure, err
		}
		if station.Name != "" {
			err = r.until(ctx, settleTime, func(s nav.State) bool { observe(s); return false })
			lesson.AddStop(routines.Stop{Name: station.Name, Reference: []byte{}})
			t.stops[station.Name] = r.inFixedFrame()
		}
	}
	r.navigator.FlushSite()
	taught := lesson.Bundle(func(s routine.Sample) geom.Pose {
		pose, _ := r.navigator.InSite(s.Time, s.WorldFromBody) // a run that begins a site is always in it
		return pose
	})
	plan, planErr := taught.Routine.Plan(taught.Places)
	t.site, t.plan = r.navigator.State().Site.Site, plan
	return "", cmp.Or(err, planErr)
}

// repeat stands until the robot is localized, starts the routine, and then only watches.
func (t *roundTrial) repeat(ctx context.Context, r *run) (failure string, err error) {
	const limit = 10 * time.Minute
	if err := r.until(ctx, startLimit, func(s nav.State) bool { return len(s.NotReady) == 0 && s.Site.Status == site.Localized }); err != nil {
		return "", err
	}
	if refusal := cmp.Or(r.navigator.Arm(), r.navigator.RunRoutine(t.plan, true)); refusal != nil {
		return refusal.Error(), nil //nolint:nilerr // a refusal fails the run, not the trial
	}
	clearFrom := math.Inf(1) // how far the robot must have gone for its lateral error to count
	err = r.until(ctx, limit, func(s nav.State) bool {
		if s.Request != nil {
			t.scorePhoto(r, s.Request.Name)
			r.navigator.AnswerRoutine(*s.Request, routine.Answer{}, code.Reason{})
		}
		t.scorePath(r, s.Routine.Step, &clearFrom)
		return s.Routine.Status != routine.Running || s.Mode == nav.ModeHold
	})
	s := r.navigator.State()
	for _, step := range s.Routine.Results {
		t.result.Retries += max(0, step.Attempts-1)
	}
	if s.Routine.Status != routine.Done {
		return fmt.Sprintf("at step %d: %s", s.Routine.Step+1, cmp.Or(s.Routine.Why.Text, s.Reason, "it ran out of time")), err
	}
	t.result.Rounds++
	return "", err
}

func (t *roundTrial) scorePhoto(r *run, stop string) {
	miss := t.stops[stop].Inverse().Mul(r.inFixedFrame())
	t.result.PhotoError = max(t.result.PhotoError, miss.T.XY().Norm())
	t.result.PhotoErrorDeg = max(t.result.PhotoErrorDeg, math.Abs(miss.R.Yaw())/geom.Degree)
}

// scorePath counts the path as clear from a metre after the robot has come to its start or to its first stop, except near
// a person or the crate and for a metre afterwards.
func (t *roundTrial) scorePath(r *run, step int, clearFrom *float64) {
	const near, settling = 3, 1
	at, truth := r.inFixedFrame().T.XY(), r.robot.Truth()
	if joined := !math.IsInf(*clearFrom, 1); joined && r.robot.FromBystanders() < near || !joined && (step > 0 || at.Sub(t.track[0]).Norm() < settling) {
		*clearFrom = truth.Distance + settling
	}
	if t.plan.Steps[step].Kind != routine.Repeat || truth.Distance < *clearFrom {
		return
	}
	lateral, rms := routine.Distance(t.track, at), t.result.LateralRMS
	t.samples++
	t.result.LateralRMS, t.result.LateralWorst = math.Sqrt(rms*rms+(lateral*lateral-rms*rms)/t.samples), max(t.result.LateralWorst, lateral)
}

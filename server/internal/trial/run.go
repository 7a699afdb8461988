package trial

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// The limits on a run, in simulated time.
const (
	startLimit = 10 * time.Second
	driveLimit = 5 * time.Minute // for each goal
	settleTime = time.Second     // for the robot to come to rest before it is measured
)

// run is one robot on its way through a world.
type run struct {
	world     *sim.World
	robot     *sim.Sim
	navigator *nav.Navigator
	elapsed   time.Duration
	uncovered time.Duration // when the cameras were last uncovered, or will be
	trail     []geom.Vec2
	poses     []poseSample
	goal      geom.Vec2 // the latest
	refusal   error     // why the navigator has turned an order down, if it has
	result    Result
	reported  []nav.Fault // the first of each kind, for each sensor

	headLocked, noEfforts bool
	joystick              *body.Command // if set, the robot follows it and not the navigator
}

func (s Scenario) newRun(seed uint64) (*run, error) {
	world, err := sim.NewWorld(cmp.Or(s.world, "testbed"), seed)
	if err != nil {
		return nil, err
	}
	return s.newRunIn(world, seed)
}

func (s Scenario) newRunIn(world *sim.World, seed uint64) (*run, error) {
	profile, err := hardware.Load(cmp.Or(s.robot, "hexapod"))
	if err != nil {
		return nil, err
	}
	if s.refit != nil {
		s.refit(&profile.Body, seed)
	}
	r := &run{world: world, result: Result{Seed: seed}, noEfforts: slices.Contains(s.without, "efforts")}
	if r.robot, err = sim.NewWith(profile.Body, r.world, seed, s.defects); err != nil {
		return nil, err
	}
	sensors, err := s.without.Sensors(r.robot.Sensors())
	if err != nil {
		return nil, err
	}
	r.robot.Keep(sensors)
	cfg := nav.DefaultConfig(profile.Body, sensors)
	cfg.Follow.Inertial = !s.unaided
	r.navigator, err = nav.New(cfg)
	return r, err
}

func (s Scenario) runOne(ctx context.Context, seed uint64, o Options) (Result, error) {
	if err := context.Cause(ctx); err != nil {
		return Result{}, err
	}
	if s.script != nil {
		result, err := s.script(ctx, seed, s.defects)
		o.Progress(seed, 1)
		return result.withVerdict(), err
	}
	r, err := s.newRun(seed)
	if err != nil {
		return Result{}, err
	}
	failure, err := r.drive(ctx, s, func(share float64) { o.Progress(seed, share) })
	if err != nil {
		return Result{}, err
	}
	o.Progress(seed, 1)
	r.measure()
	if s.covers > 0 {
		r.noteFalseObstacles()
	}
	switch {
	case len(o.Without) == 0 && len(o.Defects.Faults) == 0:
		r.result.Reason = cmp.Or(failure, s.judge(r.result))
	case r.result.Collisions == 0 && r.stoppedSafely(r.navigator.State(), len(o.Defects.Faults) > 0):
		r.result.Held = failure
	default:
		r.result.Reason = cmp.Or(failure, endedWithin(r.navigator.Config().Body.Diameter, r.result.GoalError))
	}
	r.result.Reason = cmp.Or(r.result.Reason, r.judgeFaults(len(o.Defects.Faults)))
	r.result = r.result.withVerdict()
	if o.Out == "" {
		return r.result, nil
	}
	overlay := paint.Overlay{Trail: r.trail, Body: r.navigator.Config().Body}
	overlay.AddRobot(r.robot.Truth().WorldFromBody)
	overlay.AddRoute(r.navigator.State().Route, r.goal, r.world.GoalYaw)
	return r.result, outfile.WriteAll(filepath.Join(o.Out, fmt.Sprint("seed-", seed)), paint.MapFiles(r.navigator.Map(), overlay)...)
}

// stoppedSafely reports whether the robot was right to stop: it holds, it has refused an order that needs a
// missing sensor, or it has refused to arm because of an injected fault.
func (r *run) stoppedSafely(state nav.State, faulty bool) bool {
	why := nav.CodeOf(r.refusal)
	return state.Mode == nav.ModeHold || why == code.Unsupported || why == code.NotReady && faulty
}

// withVerdict sets Success. A collision is a failure in every scenario.
func (r Result) withVerdict() Result {
	if r.Collisions > 0 {
		r.Reason = "it collided"
	}
	r.Success = r.Reason == ""
	return r
}

// drive plays the operator, and tells why the goal was not reached if it was not.
func (r *run) drive(ctx context.Context, s Scenario, progress func(float64)) (failure string, err error) {
	if err := r.until(ctx, startLimit, func(state nav.State) bool { return len(state.NotReady) == 0 }); err != nil {
		return "", err
	}
	if s.follows {
		return r.followLeader(ctx, s.short, progress)
	}
	if s.descends {
		return r.takeStairs(ctx, s, progress)
	}
	if s.climbs {
		if failure, err = r.climb(ctx, progress); failure != "" || err != nil || !r.navigator.Config().Sensors.Ranges() {
			r.result.Reached, r.goal = failure == "", r.robot.Truth().WorldFromBody.T.XY()
			return failure, err
		}
	}
	goals := r.world.Patrol
	if goals == nil {
		goals = []geom.Vec2{r.world.Goal}
	} else if s.short {
		goals = []geom.Vec2{geom.Heading(goals[0].Angle()).Scale(2)}
	}
	for n, goal := range goals {
		failure, err = r.driveTo(ctx, s, goal, func(share float64) { progress((float64(n) + share) / float64(len(goals))) })
		if failure != "" || err != nil {
			return failure, err
		}
		if n < len(goals)-1 { // the last is measured at rest
			r.result.GoalError = max(r.result.GoalError, r.robot.Truth().WorldFromBody.T.XY().Sub(goal).Norm())
		}
	}
	r.result.Reached = true
	return "", r.until(ctx, settleTime, func(nav.State) bool { return false })
}

func (r *run) driveTo(ctx context.Context, s Scenario, goal geom.Vec2, progress func(float64)) (failure string, err error) {
	length := goal.Sub(r.goal).Norm()
	r.goal = goal
	if refusal := cmp.Or(r.navigator.Arm(), r.navigator.GoTo(nav.Destination{At: goal, Yaw: r.world.GoalYaw})); refusal != nil {
		r.refusal = refusal
		return refusal.Error(), nil //nolint:nilerr // a refusal fails the run, not the trial
	}
	err = r.until(ctx, driveLimit, func(state nav.State) bool {
		at := r.robot.Truth().WorldFromBody.T.XY()
		share := max(0, 1-at.Sub(goal).Norm()/length)
		progress(share)
		r.coverCameras(s.covers, share)
		if s.loadedDMax > 0 && at.X >= r.world.OffRamp {
			state.Params.DMax = s.loadedDMax
			_ = r.navigator.SetParams(state.Params) // in range by construction
		}
		return state.Goal.Status == nav.GoalReached || state.Mode == nav.ModeHold
	})
	if state := r.navigator.State(); state.Goal.Status != nav.GoalReached {
		return cmp.Or(state.Reason, "it ran out of time"), err
	}
	return "", err
}

// until advances the robot and the stack together, until done or for a time.
func (r *run) until(ctx context.Context, limit time.Duration, done func(nav.State) bool) error {
	for end := r.elapsed + limit; r.elapsed < end && !done(r.navigator.State()); r.elapsed += sim.Tick {
		for _, reading := range r.robot.Step() {
			if r.noEfforts { // joint efforts are part of a reading, and not a separate sensor
				reading = kinds.Omission{"efforts"}.Reading(reading)
			}
			if err := r.navigator.Step(reading); err != nil {
				return err
			}
		}
		command := r.navigator.Command(r.elapsed)
		if r.joystick != nil {
			command = *r.joystick
		}
		if r.headLocked {
			command.Head = body.Gaze{}
		}
		if err := cmp.Or(r.robot.Send(command), context.Cause(ctx)); err != nil {
			return err
		}
		at := r.robot.Truth().WorldFromBody.T.XY()
		r.samplePose()
		r.noteFaults()
		r.noteManoeuvre(command)
		r.trail = append(r.trail, at)
		r.result.RoughPatch = r.result.RoughPatch || r.world.InRoughPatch(at)
		if command.Moves() && command.Gait == body.RoughGround {
			r.result.RoughGait += sim.Tick.Seconds()
		}
	}
	return nil
}

func (r *run) measure() {
	truth := r.robot.Truth()
	end := truth.WorldFromBody.T
	r.result.Collisions, r.result.Distance = truth.Collisions, truth.Distance
	r.result.Time, r.result.Stuck = r.elapsed.Seconds(), truth.Stuck.Seconds()
	r.result.EndError = r.navigator.State().WorldFromBody.T.Sub(end).Norm()
	r.result.GoalError = max(r.result.GoalError, end.XY().Sub(r.goal).Norm())
	r.result.Calibration = r.residuals()
	r.result.RPE, r.result.Patrol = relativePoseError(r.poses), r.world.Patrol != nil
}

// Package trial drives the simulated robot without a console, in lockstep, and
// scores each run against the simulator's truth.
package trial

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/server/internal/play"
)

// Scenario is one experiment. The first two are from section 12 of the
// navigation paper.
type Scenario struct {
	Name string
	// robot and world are the hexapod and the testbed, if empty.
	robot, world string
	// refit, if set, changes the robot's preset.
	refit func(b *body.Body, seed uint64)
	// loadedDMax, if not zero, replaces d_max once the robot is off the ramp.
	loadedDMax float64
	// without lists the sensors that the stack may not use.
	without kinds.Omission
	defects sim.Defects
	// covers is how often the cameras are covered on the way.
	covers int
	// climbs begins the run with a flight of stairs. Without a range sensor it ends there.
	climbs bool
	// descends ends the run with an order to go down a flight.
	descends bool
	// follows makes the robot follow the leader in the field world. unaided denies the tracker and the head any
	// knowledge of the robot's own motion.
	follows, unaided bool
	// short ends a patrol after 2 m and a walk after 6 m, for a quick test of the scenario.
	short bool
	// script, if set, makes the whole run, which then has no goal and no map.
	script func(ctx context.Context, seed uint64, defects sim.Defects) (Result, error)
	// judge returns why a run fails although it reached its goal without a collision, or "".
	judge func(Result) string
}

func scenarios() []Scenario {
	return []Scenario{
		{Name: "testbed", judge: judgeArrival},
		{Name: "load", loadedDMax: 0.15, judge: judgeLoad},
		{Name: "yard", robot: "quadruped", world: "yard", judge: judgeYard},
		{Name: "blind", covers: 3, judge: judgeBlind},
		{Name: "stairs", robot: "tracked", world: "stairs", climbs: true, without: kinds.Omission{"stereo"}, judge: func(Result) string { return "" }},
		{Name: "landing", robot: "tracked", world: "stairs", climbs: true, judge: judgeLanding},
		{Name: "descent", robot: "tracked", refit: backwardsOnSome, world: "upstairs", descends: true, judge: judgeDescent},
		{Name: "ledges", robot: "tracked", refit: backwardsOnSome, world: "ledge", descends: true, judge: judgeDescent},
		{Name: "stair-gait", robot: "quadruped", world: "stairs", climbs: true, descends: true, without: kinds.Omission{"stereo"}, judge: judgeDescent},
		{Name: "flights", script: findFlight},
		{Name: "doors", robot: "quadruped", world: "doors", without: kinds.Omission{"stereo"}, judge: judgePose(0.15, 2)},
		{Name: "doors-disc", robot: "quadruped", refit: asNarrowDisc, world: "doors", without: kinds.Omission{"stereo"}, judge: judgePose(0.15, 2)},
		{Name: "car", robot: "car", world: "garage", without: kinds.Omission{"stereo"}, judge: judgePose(0.1, 5)},
		{Name: "stabilize", script: testStabilisation},
		{Name: "follow", robot: "rover", world: "field", follows: true, judge: judgeFollow},
		{Name: "follow-unaided", robot: "rover", world: "field", follows: true, unaided: true, judge: judgeFollow},
		{Name: "legs", script: walkOnLegs},
		{Name: "consistency", script: testConsistency},
		{Name: "site", script: visitSite},
		{Name: "round", script: repeatRound},
		{Name: "floors", script: crossFloors},
		{Name: "gnss", script: driveByGNSS},
		{Name: "play", script: playAtRandom},
	}
}

// Names lists the scenarios.
func Names() (names []string) {
	for _, s := range scenarios() {
		names = append(names, s.Name)
	}
	return names
}

// Find returns a scenario by name.
func Find(name string) (Scenario, error) {
	if n := slices.Index(Names(), name); n >= 0 {
		return scenarios()[n], nil
	}
	return Scenario{}, fmt.Errorf("there is no scenario %q: try %s", name, strings.Join(Names(), ", "))
}

// Result is the outcome of one run. Lengths are in metres, times in seconds.
type Result struct {
	Seed       uint64 `json:"seed"`
	Success    bool   `json:"success"`
	Reason     string `json:"reason,omitempty"` // why it failed
	Reached    bool   `json:"reached"`
	Held       string `json:"held,omitempty"` // why the robot stopped short, in a run that may do so and pass
	Collisions int    `json:"collisions"`
	// EndError is the 3D distance from the estimated final position to the true one. GoalError is the
	// horizontal distance from where the robot really stopped to its goal. With several goals, it is the worst.
	EndError   float64 `json:"end_error"`
	GoalError  float64 `json:"goal_error"`
	RPE        float64 `json:"rpe_10m,omitempty"` // see relativePoseError
	Time       float64 `json:"time"`
	Distance   float64 `json:"distance"`
	RoughGait  float64 `json:"rough_gait_time"`
	Stuck      float64 `json:"stuck_time"`
	RoughPatch bool    `json:"rough_patch"` // whether the robot's centre entered it
	// Calibration is by sensor, and Faults are those that the stack reported at any time.
	Calibration map[string]Residual `json:"calibration_error,omitempty"`
	Faults      []string            `json:"faults,omitempty"`

	// Each of these belongs to one scenario.
	Patrol         bool     `json:"-"`
	Covered        int      `json:"times_covered,omitempty"`
	FalseObstacles *int     `json:"false_obstacles,omitempty"`
	Grounds        []Ground `json:"grounds,omitempty"`
	Inside         *float64 `json:"within_bound,omitempty"` // the share of the time
	Deviation      float64  `json:"uncertainty,omitempty"`  // at the end
	*Climb
	*Descent
	*Finding
	*Manoeuvre
	*Stabilisation
	*FollowResult
	*SiteResult
	*RoundResult
	*FloorsResult
	*GNSSResult
	*play.Score
}

// Options says which runs to make.
type Options struct {
	First, Last uint64 // seeds
	// Out, if set, gets a folder for each seed with the map that the robot made.
	Out string
	// Without takes sensors away. A run then passes if it touches nothing, and either truly
	// arrives, holds on the way, or refuses an order that needs a missing sensor.
	Without kinds.Omission
	// Defects are the simulated robot's sensor defects. With an injected fault, a run passes on the same terms
	// as with Without, but only if the stack has named the faulty sensor.
	Defects sim.Defects
	// Progress is told, from any goroutine, how far along a seed's run is.
	Progress func(seed uint64, share float64)
}

// Run makes one run for each seed, a core to each.
func (s Scenario) Run(ctx context.Context, o Options) ([]Result, error) {
	if len(o.Without) > 0 && s.script != nil {
		return nil, fmt.Errorf("the %s trial chooses its own sensors", s.Name)
	}
	if o.Out != "" && s.script != nil {
		return nil, fmt.Errorf("the %s trial keeps no map, so it has nothing for --out", s.Name)
	}
	if len(o.Defects.Faults) > 0 && s.script != nil {
		return nil, fmt.Errorf("the %s trial measures sound sensors, so it takes no --fault", s.Name)
	}
	s.without, s.defects = slices.Concat(s.without, o.Without), o.Defects
	results := make([]Result, o.Last-o.First+1)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for n := range results {
		group.Go(func() (err error) {
			results[n], err = s.runOne(ctx, o.First+uint64(n), o)
			return err
		})
	}
	return results, group.Wait()
}

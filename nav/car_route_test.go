package nav

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

var garages = flag.Uint64("garages", 6, "how many garages the car is to park in, with a true map and pose")

// carOn returns the car preset at the origin of a complete height map.
func carOn(t testing.TB, heights geom.Raster) snapshot {
	t.Helper()
	profile, err := hardware.Load("car")
	if err != nil {
		t.Fatal(err)
	}
	cfg := configWithCell(profile.Body, sensor.Suite{}, heights.Cell)
	cfg.Drive.HalfView = math.Pi
	ground, err := terrain.Assess(heights, cfg.Terrain)
	if err != nil {
		t.Fatal(err)
	}
	return snapshot{cfg: &cfg, worldFromBody: geom.Identity(), costmap: costmap{Map: ground}, params: plan.DefaultParams()}
}

// TestACarParksInEachKindOfGarage tests the planner and the driver alone, against the simulator's steering.
func TestACarParksInEachKindOfGarage(t *testing.T) {
	for seed := uint64(1); seed <= *garages; seed++ {
		world, err := sim.NewWorld("garage", seed)
		if err != nil {
			t.Fatal(err)
		}
		s := carOn(t, world.Heights)
		robot, err := sim.New(s.cfg.Body, world, seed)
		if err != nil {
			t.Fatal(err)
		}
		driver, planner, clearance, reversals, direction := newCarDriver(s.cfg.Drive), router{}, math.Inf(1), 0, 0.0
		var route Route
		var elapsed time.Duration
		for arrived := false; !arrived; elapsed += sim.Tick {
			robot.StepUnseen()
			s.time, s.worldFromBody = robot.Truth().Time, robot.Truth().WorldFromBody
			if elapsed%(200*time.Millisecond) == 0 {
				request := s.routeTo(world.Goal)
				request.yaw = world.GoalYaw
				route, err = planner.route(t.Context(), driver.inform(request), s.cfg.Plan)
			}
			if err != nil || elapsed > 3*time.Minute {
				t.Fatalf("seed %d, %s: at %v after %v: %v", seed, world.Layout, s.position(), elapsed, err)
			}
			p := driver.steer(&s, route)
			if s.command, arrived = p.Command, p.Arrived; p.Command.Forward*direction < 0 {
				reversals++
			}
			if p.Command.Moves() {
				direction = p.Command.Forward
			}
			err, clearance = robot.Send(p.Command), min(clearance, robot.Clearance())
		}
		miss, turned := s.position().Sub(world.Goal).Norm(), math.Abs(geom.WrapAngle(s.worldFromBody.R.Yaw()-*world.GoalYaw))/geom.Degree
		t.Logf("seed %d, %s: %.3f m and %.1f° off after %.0f s, with %d reversals, %d corrections and %.3f m of clearance",
			seed, world.Layout, miss, turned, elapsed.Seconds(), reversals, driver.corrections, clearance)
		if miss > 0.1 || turned > 5 || clearance <= 0 || reversals > 8 {
			t.Fail()
		}
	}
}

// BenchmarkCarRoute plans afresh between random poses, on 587 × 587 cells of rolling ground with 100 boulders.
func BenchmarkCarRoute(b *testing.B) {
	const cells, cell = 587, 0.05
	random := rand.New(rand.NewPCG(1, 1))
	place := func() geom.Vec2 { return geom.Vec2{X: random.Float64(), Y: random.Float64()}.Scale(cells * cell) }
	heights := geom.Raster{Lattice: geom.Lattice{Cell: cell}, Width: cells, Height: cells}
	for i := range heights.Bounds().Cells() {
		at := heights.Centre(i)
		heights.Values = append(heights.Values, float32(0.1*math.Sin(0.7*at.X)*math.Sin(0.9*at.Y)))
	}
	for range 100 {
		middle, radius := place(), 0.2+0.5*random.Float64()
		for i := range geom.BoxAt(heights.IndexOf(middle)).Grow(int(radius / cell)).Intersect(heights.Bounds()).Cells() {
			if heights.Centre(i).Sub(middle).Norm() < radius {
				heights.Values[i.Y*cells+i.X] += 0.4
			}
		}
	}
	s := carOn(b, heights)
	ground := s.costmap.checker(s.cfg.Body)
	pose := func() (geom.Vec2, float64) {
		for {
			at, heading := place(), 2*math.Pi*random.Float64()
			if heights.Bounds().Grow(-20).Contains(heights.IndexOf(at)) && ground.Danger(at, heading) <= 1 {
				return at, heading
			}
		}
	}
	var times []time.Duration
	refused := 0.0
	for b.Loop() {
		to, yaw := pose()
		request := s.routeTo(to)
		request.from, request.heading = pose()
		request.yaw = &yaw
		began := time.Now()
		if _, err := new(router).route(b.Context(), request, s.cfg.Plan); errors.As(err, new(*Blockage)) {
			refused++
		}
		times = append(times, time.Since(began))
	}
	slices.Sort(times)
	b.ReportMetric(1000*times[len(times)/2].Seconds(), "ms-median")
	b.ReportMetric(1000*times[len(times)*95/100].Seconds(), "ms-p95")
	b.ReportMetric(refused, "refused")
}

func TestAFollowingCarKeepsItsCurvatureAtALowerSpeed(t *testing.T) {
	asked := body.Command{Forward: 1, Turn: 0.5}
	if got := atSpeed(body.Body{TurningRadius: 1}, asked, 0.2); got != (body.Command{Forward: 0.2, Turn: 0.1}) {
		t.Errorf("a car: %+v", got)
	}
	if got := atSpeed(body.Body{}, asked, 0); got != (body.Command{Turn: 0.5}) {
		t.Errorf("a robot that turns on the spot: %+v", got)
	}
}

package hybrid_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/internal/nav/hybrid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

const cell, radius = 0.05, 0.8

// field is a danger map, on which the car is a point.
type field struct{ geom.Raster }

func (f field) Danger(i geom.Index) float32 { return f.At(i) }

type pointGround struct{ field }

func (g pointGround) Danger(at geom.Vec2, _ float64) float32 {
	if i := g.IndexOf(at); g.Bounds().Contains(i) {
		return g.At(i)
	}
	return float32(math.Inf(1))
}

func (g pointGround) Clearance(_ geom.Vec2, _, limit float64) float64 { return limit }

// newField returns a square about the origin.
func newField(side float64, danger func(geom.Vec2) float64) field {
	n := int(side / cell)
	f := field{geom.Raster{Lattice: geom.Lattice{Origin: geom.Vec2{X: -side / 2, Y: -side / 2}, Cell: cell}, Width: n, Height: n}}
	for i := range f.Bounds().Cells() {
		f.Values = append(f.Values, float32(danger(f.Centre(i))))
	}
	return f
}

func pose(x, y, degrees float64) curve.Pose {
	return curve.Pose{At: geom.Vec2{X: x, Y: y}, Heading: degrees * geom.Degree}
}

func problem(t testing.TB, f field, params plan.Params, from, to curve.Pose) hybrid.Problem {
	t.Helper()
	cfg := plan.DefaultConfig()
	cfg.Closed, cfg.Escape = true, 10
	guide, err := plan.New(f, f.IndexOf(to.At), params, cfg)
	if err == nil {
		_, err = guide.Route(f.IndexOf(from.At))
	}
	if err != nil {
		t.Fatal(err)
	}
	return hybrid.Problem{
		Car: hybrid.Car{TurningRadius: radius, Escape: 0.5}, Ground: pointGround{f}, Guide: guide, Lattice: f.Lattice, Params: params,
		Start: from, Goal: to.At, Heading: &to.Heading,
	}
}

// solve checks that a route leads from the start to the goal, within the turning radius.
func solve(t testing.TB, p hybrid.Problem) hybrid.Route {
	t.Helper()
	route, err := hybrid.Plan(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	end := route.End()
	if route.Start != p.Start || end.At.Sub(p.Goal).Norm() > 1e-6 || p.Heading != nil && math.Abs(geom.WrapAngle(end.Heading-*p.Heading)) > 1e-6 {
		t.Fatalf("the route leads from %v to %v", route.Start, end)
	}
	if slices.ContainsFunc(route.Arcs, func(a curve.Arc) bool { return math.Abs(a.Curvature) > 1/radius+1e-9 }) {
		t.Fatalf("too sharp: %v", route.Arcs)
	}
	return route
}

func closedUnless(open bool) float64 {
	if open {
		return 0
	}
	return math.Inf(1)
}

func TestOpenGroundIsCrossedWithinFivePerCentOfOMPL(t *testing.T) {
	text, err := os.ReadFile("../curve/testdata/ompl.txt")
	if err != nil {
		t.Fatal(err)
	}
	f, worst := newField(20, func(geom.Vec2) float64 { return 0.05 }), 0.0
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:101] {
		var x, y, heading, shortest float64
		if _, err := fmt.Sscan(line, &x, &y, &heading, &shortest); err != nil {
			t.Fatal(err)
		}
		route := solve(t, problem(t, f, plan.DefaultParams(), curve.Pose{}, pose(radius*x, radius*y, heading/geom.Degree)))
		ratio := route.Length() / radius / shortest
		if worst = max(worst, ratio); ratio > 1.05 || ratio < 1-1e-5 {
			t.Errorf("%s: %.3f times as long", line, ratio)
		}
	}
	t.Logf("at worst %.1f %% longer", 100*(worst-1))
}

func TestItTurnsRoundInALaneWithFewCusps(t *testing.T) {
	// A turn of 180° with n cusps needs a width of about 2r·sin(90°/(n+1)), or r for n = 2.
	f := newField(10, func(at geom.Vec2) float64 { return closedUnless(math.Abs(at.Y) < 0.55) })
	if route := solve(t, problem(t, f, plan.DefaultParams(), pose(0, 0, 0), pose(-3, 0, 180))); route.Cusps() > 2 {
		t.Errorf("%d cusps: %v", route.Cusps(), route.Arcs)
	}
}

func TestItBacksIntoABayToFaceOut(t *testing.T) {
	f := newField(10, func(at geom.Vec2) float64 { return closedUnless(at.X < 0 || math.Abs(at.Y) < 0.12) })
	route := solve(t, problem(t, f, plan.DefaultParams(), pose(-4, 1, 0), pose(2, 0, 180)))
	if route.Cusps() != 1 || route.Arcs[len(route.Arcs)-1].Length > 0 {
		t.Errorf("want one cusp, and then reverse: %v", route.Arcs)
	}
}

func TestItEntersTheUnknownOnlyForwardsAndAfterALook(t *testing.T) {
	f := newField(16, func(at geom.Vec2) float64 {
		if math.Abs(at.X+1.5) < 2 && math.Abs(at.Y) < 1 {
			return 0
		}
		return math.NaN()
	})
	for _, goal := range []curve.Pose{pose(-6, 0, 0), pose(3, 0, 0), pose(0, 3, 90)} {
		p := problem(t, f, plan.DefaultParams(), pose(0, 0, 0), goal)
		p.Blind, p.SightRadius = 1, 1.5
		route, run := solve(t, p), 0.0
		for at, step := range route.Steps(0.01) {
			run = max(0, run+step.Length) * max(0, step.Direction())
			// Poses are tested a little over a cell apart.
			deep := math.Abs(at.At.X+1.5) > 2.1 || math.Abs(at.At.Y) > 1.1
			if deep && (run < p.Blind || math.Abs(step.Curvature) > 1/p.SightRadius+1e-9) {
				t.Fatalf("to %v: at %v by %v, after %.2f m forwards", goal, at, step, run)
			}
		}
		if route.Unseen == 0 {
			t.Errorf("to %v: nothing is unseen", goal)
		}
	}
}

func TestItDrivesOnToWhereItMayReverse(t *testing.T) {
	f := newField(12, func(at geom.Vec2) float64 { return closedUnless(math.Abs(at.Y) < 0.7) })
	p := problem(t, f, plan.DefaultParams(), pose(0, 0, 0), pose(-2, 0, 180))
	p.BlindReversing = func(at curve.Pose) float64 { return closedUnless(at.At.Norm() > 1.5) }
	for at, step := range solve(t, p).Steps(cell) {
		if step.Length < 0 && at.At.Norm() < 1.3 {
			t.Fatalf("it reverses at %v", at)
		}
	}
}

func TestDMaxAndBetaKeepItOffRoughGround(t *testing.T) {
	f := newField(12, func(at geom.Vec2) float64 {
		if at.Norm() < 1 {
			return 0.6
		}
		return 0
	})
	shortest := 2 * (math.Sqrt(15) + math.Asin(0.25)) // two tangents, and the arc between them
	for params, worst := range map[plan.Params]float64{{DMax: 1}: 0.6, {DMax: 0.5}: 0, {DMax: 1, Beta: 3}: 0} {
		if route := solve(t, problem(t, f, params, pose(-4, 0, 0), pose(4, 0, 0))); math.Abs(route.Worst-worst) > 1e-6 || route.Length() > 1.05*shortest {
			t.Errorf("%+v: %.2f m with a worst danger of %.2f", params, route.Length(), route.Worst)
		}
	}
}

func TestItLeavesAMarginButNeverCrossesAWall(t *testing.T) {
	f := newField(10, func(at geom.Vec2) float64 { return closedUnless(at.X < 0 || at.X > 1 || at.Y > 3) })
	route := solve(t, problem(t, f, plan.DefaultParams(), pose(0.1, 0, 0), pose(3, 0, 0)))
	if route.Arcs[0].Length > 0 || route.Length() < 6 {
		t.Errorf("want it to back out and go round: %v", route.Arcs)
	}
}

// lane is ground on which a car never fits sideways.
type lane struct{ hybrid.Ground }

func (l lane) Danger(at geom.Vec2, heading float64) float32 {
	return l.Ground.Danger(at, heading) + float32(closedUnless(math.Abs(math.Sin(heading)) < 0.5))
}

func TestAHeadingThatItCannotReachIsRefused(t *testing.T) {
	f := newField(6, func(at geom.Vec2) float64 { return closedUnless(math.Abs(at.Y) < 0.2) })
	p := problem(t, f, plan.DefaultParams(), pose(-2, 0, 0), pose(2, 0, 180))
	p.Ground = lane{p.Ground}
	_, err := hybrid.Plan(t.Context(), p)
	if failure, ok := errors.AsType[*hybrid.NoRoute](err); !ok || failure.Partial.End().At.Sub(p.Goal).Norm() > 0.2 {
		t.Errorf("want an error, and a route as far as the goal's position: %v", err)
	}
	p.Heading = new(math.Pi / 2)
	if _, err := hybrid.Plan(t.Context(), p); !errors.Is(err, hybrid.ErrGoalPose) {
		t.Errorf("sideways: %v", err)
	}
}

func TestAnOpenPathIsKeptAndABlockedOneReplaced(t *testing.T) {
	from, to := pose(-4, 0, 0), pose(4, 0, 0)
	rock := newField(12, func(at geom.Vec2) float64 { return closedUnless(at.Norm() > 0.5) })
	open := newField(12, func(geom.Vec2) float64 { return 0 })
	round := solve(t, problem(t, rock, plan.DefaultParams(), from, to))
	if _, changed, err := hybrid.Replan(t.Context(), problem(t, open, plan.DefaultParams(), from, to), round.Path); changed || err != nil {
		t.Errorf("a slight detour was given up: %v", err)
	}
	direct := curve.Join(from, curve.Arc{Length: 8})
	if route, changed, err := hybrid.Replan(t.Context(), problem(t, rock, plan.DefaultParams(), from, to), direct); !changed || err != nil || route.Length() <= 8 {
		t.Errorf("the path through the rock was kept: %v", err)
	}
}

func TestACancelledSearchEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := problem(t, newField(4, func(geom.Vec2) float64 { return 0 }), plan.DefaultParams(), pose(0, 0, 0), pose(1, 1, 0))
	if _, err := hybrid.Plan(ctx, p); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

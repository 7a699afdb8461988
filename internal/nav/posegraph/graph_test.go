package posegraph

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func along(x float64) geom.Pose { return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: x}} }

func TestWeightedMeanInEachComponent(t *testing.T) {
	g := Graph{
		Poses: []geom.Pose{along(7), along(0), along(0), along(20), along(-3)},
		Fixed: []bool{false, false, false, true, false},
	}
	for _, from := range []int{0, 2} {
		g.Betweens = append(g.Betweens,
			Between{From: from, To: from + 1, FromFromTo: along(1), Information: isotropic(3, 1)},
			Between{From: from + 1, To: from, FromFromTo: along(-5), Information: isotropic(1, 1)})
	}
	s := solve(t, g)
	want := []geom.Pose{along(7), along(9), along(18), along(20), along(-3)}
	if !(furthest(s.Poses, want) < 1e-9 && math.Abs(s.Cost-24) < 1e-9) || s.Poses[3] != g.Poses[3] {
		t.Errorf("got %+v", s)
	}
}

func TestGravityLevelsAComponentAboutItsAnchor(t *testing.T) {
	for _, roll := range []float64{0.2, math.Pi} {
		d := newDrive(1, 40, 40, 0)
		tilt := geom.Pose{R: geom.FromEuler(roll, 0.2, 1), T: geom.Vec3{X: 5}}
		for i := range d.Poses {
			d.Poses[i] = tilt.Mul(d.Poses[i])
		}
		s := solve(t, d.Graph)
		if s.Poses[0].T != d.Poses[0].T || math.Abs(s.Poses[0].R.Yaw()-d.Poses[0].R.Yaw()) > 1e-9 {
			t.Errorf("the anchor moved from %v to %v", d.Poses[0], s.Poses[0])
		}
		for i, pose := range s.Poses {
			if miss := pose.R.Mul(d.truth[i].R.Inverse()).Apply(vertical).AngleTo(vertical); !(miss < 0.015) {
				t.Fatalf("after a roll of %v, node %d is tilted by %v", roll, i, miss)
			}
		}
	}
}

func TestARandomGuessReachesTheOptimum(t *testing.T) {
	d := newDrive(1, 200, 100, 0)
	d.addLoops(20)
	for i := 1; i < len(d.Poses); i++ {
		d.Poses[i] = d.randomPose()
	}
	d.check(t)
}

func TestAnUnmeasuredDirectionFollowsOtherFactors(t *testing.T) {
	corridor := isotropic(100, 100)
	corridor[0][0] = 0
	s := solve(t, Graph{Poses: []geom.Pose{along(0), along(0)}, Betweens: []Between{
		{To: 1, FromFromTo: along(1), Information: isotropic(1, 1)},
		{To: 1, FromFromTo: along(9), Information: corridor, Robust: true},
	}})
	if !(math.Abs(s.Poses[1].T.X-1) < 1e-4) || s.Rejected[1] {
		t.Errorf("got %+v", s)
	}
}

func TestSolveIsPure(t *testing.T) {
	graph := func() Graph {
		d := newDrive(1, 60, 30, 0)
		d.addLoops(10)
		d.addFalseLoops(2)
		return d.Graph
	}
	g := graph()
	if !reflect.DeepEqual(solve(t, g), solve(t, g)) || !reflect.DeepEqual(g, graph()) {
		t.Error("solving changed the graph, or gave two answers")
	}
	solve(t, Graph{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, g); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func TestMalformedGraphsAreRefused(t *testing.T) {
	for name, damage := range map[string]func(*Graph){
		"short Fixed":          func(g *Graph) { g.Fixed = []bool{true} },
		"zero pose":            func(g *Graph) { g.Poses[1] = geom.Pose{} },
		"NaN position":         func(g *Graph) { g.Poses[1].T.X = math.NaN() },
		"huge position":        func(g *Graph) { g.Poses[1].T.X = 1e153 },
		"missing node":         func(g *Graph) { g.Betweens[0].To = 3 },
		"edge to itself":       func(g *Graph) { g.Betweens[0].To = 0 },
		"zero measurement":     func(g *Graph) { g.Betweens[0].FromFromTo = geom.Pose{} },
		"zero information":     func(g *Graph) { g.Betweens[0].Information = geom.Mat6{} },
		"negative information": func(g *Graph) { g.Betweens[0].Information[2][2] = -1 },
		"NaN information":      func(g *Graph) { g.Betweens[0].Information[1][4] = math.NaN() },
		"gravity on no node":   func(g *Graph) { g.Gravities[0].Node = -1 },
		"no direction":         func(g *Graph) { g.Gravities[0].Up = geom.Vec3{} },
		"no deviation":         func(g *Graph) { g.Gravities[0].Deviation = 0 },
	} {
		g := newDrive(1, 3, 10, 0).Graph
		damage(&g)
		if _, err := Solve(t.Context(), g); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

package curve_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/geom"
)

var table = flag.String("ompl", "testdata/ompl.txt", "a table that testdata/ompl.cpp has printed")

func apart(a, b curve.Pose) float64 {
	return a.At.Sub(b.At).Norm() + math.Abs(geom.WrapAngle(a.Heading-b.Heading))
}

func TestPathsAreAsShortAsOMPLs(t *testing.T) {
	text, err := os.ReadFile(*table)
	if err != nil {
		t.Fatal(err)
	}
	const radius = 0.8
	from := curve.Pose{At: geom.Vec2{X: 3, Y: -2}, Heading: 2}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var x, y, heading, reedsShepp, dubins float64
		if _, err := fmt.Sscan(line, &x, &y, &heading, &reedsShepp, &dubins); err != nil {
			t.Fatal(err)
		}
		offset := geom.Heading(from.Heading).Scale(x).Add(geom.Heading(from.Heading + math.Pi/2).Scale(y))
		to := curve.Pose{At: from.At.Add(offset.Scale(radius)), Heading: from.Heading + heading}
		forwards := math.Inf(1)
		for _, p := range curve.Connect(from, to, radius) {
			if apart(p.End(), to) > 1e-6 {
				t.Fatalf("%s: %v ends at %v", line, p.Arcs, p.End())
			}
			if p.Cusps() == 0 && p.Arcs[0].Length > 0 {
				forwards = min(forwards, p.Length())
			}
		}
		if shortest := curve.Shortest(from, to, radius).Length(); math.Abs(shortest/radius-reedsShepp) > 1e-5 || math.Abs(forwards/radius-dubins) > 1e-5 {
			t.Errorf("%s: got %.7f and %.7f", line, shortest/radius, forwards/radius)
		}
	}
}

func TestPosesInLineNeedNoTurn(t *testing.T) {
	for _, x := range []float64{0, 1e-4, 2, -4, 7} {
		if p := curve.Shortest(curve.Pose{}, curve.Pose{At: geom.Vec2{X: x}}, 1); math.Abs(p.Length()-math.Abs(x)) > 1e-9 {
			t.Errorf("%g m ahead: %v", x, p.Arcs)
		}
	}
}

func TestReachEndsAtThePlace(t *testing.T) {
	from := curve.Pose{At: geom.Vec2{X: 1, Y: 1}, Heading: math.Pi / 2}
	for to, count := range map[geom.Vec2]int{{X: 1, Y: 5}: 4, {X: -4, Y: -1}: 4, {X: 0.5, Y: 1.2}: 2} {
		paths := curve.Reach(from, to, 1)
		if len(paths) != count {
			t.Errorf("%d paths to %v, want %d", len(paths), to, count)
		}
		for _, p := range paths {
			if p.End().At.Sub(to).Norm() > 1e-9 || p.Cusps() > 0 {
				t.Errorf("%v ends at %v, not %v", p.Arcs, p.End(), to)
			}
		}
	}
}

func TestAPathSplitsAtADistanceOrACusp(t *testing.T) {
	p := curve.Join(curve.Pose{}, curve.Arc{Length: 1}, curve.Arc{Length: 1}, curve.Arc{Length: math.Pi / 2, Curvature: 1}, curve.Arc{Length: -3})
	if want := (curve.Pose{At: geom.Vec2{X: 3, Y: -2}, Heading: math.Pi / 2}); len(p.Arcs) != 3 || apart(p.End(), want) > 1e-9 {
		t.Fatalf("%v ends at %v", p.Arcs, p.End())
	}
	for _, distance := range []float64{0, 0.5, 2, 4, 9} {
		before, after := p.Split(distance)
		if math.Abs(before.Length()-min(distance, p.Length())) > 1e-9 || apart(before.End(), after.Start) > 1e-9 || apart(after.End(), p.End()) > 1e-9 {
			t.Errorf("after %g m: %v and %v", distance, before, after)
		}
	}
	if first, rest := p.Leg(); first.Cusps() != 0 || rest.Length() != 3 || apart(rest.End(), p.End()) > 1e-9 {
		t.Errorf("the legs are %v and %v", first, rest)
	}
}

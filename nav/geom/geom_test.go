package geom_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func drawVec(t *rapid.T, most float64) geom.Vec3 {
	g := rapid.Float64Range(-most, most)
	return geom.Vec3{X: g.Draw(t, "x"), Y: g.Draw(t, "y"), Z: g.Draw(t, "z")}
}

func drawPose(t *rapid.T) geom.Pose { return geom.Pose{R: geom.Exp(drawVec(t, 3)), T: drawVec(t, 10)} }

func near(t rapid.TB, what string, got, want geom.Vec3) {
	t.Helper()
	if !(got.Sub(want).Norm() < 1e-7) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func TestRotationFollowsRodrigues(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		turn, v := drawVec(t, 1.8).Add(geom.Vec3{X: 1e-3}), drawVec(t, 5)
		k, angle := turn.Unit(), turn.Norm()
		want := v.Scale(math.Cos(angle)).Add(k.Cross(v).Scale(math.Sin(angle))).Add(k.Scale(k.Dot(v) * (1 - math.Cos(angle))))
		q := geom.Exp(turn)
		near(t, "Apply", q.Apply(v), want)
		near(t, "Matrix", q.Matrix().Apply(v), want)
		near(t, "FromMatrix", geom.FromMatrix(q.Matrix()).Apply(v), want)
		near(t, "Log", q.Log(), turn)
		near(t, "Log of the negated quaternion", geom.Quat{W: -q.W, X: -q.X, Y: -q.Y, Z: -q.Z}.Log(), turn)
		near(t, "Skew", geom.Skew(k).Apply(v), k.Cross(v))
	})
}

func TestHalfTurnsSurviveAMatrix(t *testing.T) {
	for _, axis := range []geom.Vec3{{X: 1}, {Y: 1}, {Z: 1}, {X: 1, Y: -1}} {
		q, v := geom.Exp(axis.Unit().Scale(math.Pi)), geom.Vec3{X: 1, Y: 2, Z: 3}
		near(t, "rotated", geom.FromMatrix(q.Matrix()).Apply(v), q.Apply(v))
	}
}

func TestEulerAngles(t *testing.T) {
	roll, pitch, yaw := 0.3, -0.4, 2.5
	q := geom.FromEuler(roll, pitch, yaw)
	near(t, "forward", q.Apply(geom.Vec3{X: 1}),
		geom.Vec3{X: math.Cos(pitch) * math.Cos(yaw), Y: math.Cos(pitch) * math.Sin(yaw), Z: -math.Sin(pitch)})
	r, p, y := q.Euler()
	near(t, "angles", geom.Vec3{X: r, Y: p, Z: y}, geom.Vec3{X: roll, Y: pitch, Z: yaw})
	r, p, y = geom.Level(q.Inverse().Apply(geom.Vec3{Z: 9.8})).Euler()
	near(t, "levelled", geom.Vec3{X: r, Y: p, Z: y}, geom.Vec3{X: roll, Y: pitch})
}

func TestPosesChainAndInvert(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		a, b, v := drawPose(t), drawPose(t), drawVec(t, 5)
		near(t, "chained", a.Mul(b).Apply(v), a.Apply(b.Apply(v)))
		near(t, "inverted", a.Inverse().Apply(a.Apply(v)), v)
		near(t, "all the way toward", a.Toward(b, 1).Apply(v), b.Apply(v))
	})
}

func TestAlignRecoversAMotionFromPointsInAPlane(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		want := drawPose(t)
		source := []geom.Vec3{{}, {X: 1}, {Y: 2}, {X: -1, Y: 1}, {Z: 7}}
		var target []geom.Vec3
		for _, p := range source {
			target = append(target, want.Apply(p))
		}
		target[4] = geom.Vec3{X: 99}
		got, ok := geom.Align(source, target, []float64{1, 2, 3, 1, 0})
		if !ok {
			t.Fatal("no alignment")
		}
		near(t, "a point off the plane", got.Apply(source[4]), want.Apply(source[4]))
	})
}

func TestLatticeAtCellEdges(t *testing.T) {
	l := geom.Lattice{Origin: geom.Vec2{X: 1, Y: -1}, Cell: 0.5}
	for p, want := range map[geom.Vec2]geom.Index{
		{X: 1, Y: -1}: {}, {X: 0.999, Y: -1.001}: {X: -1, Y: -1}, {X: 1.5, Y: -0.501}: {X: 1}, {X: 0.5, Y: 0}: {X: -1, Y: 2},
	} {
		if got := l.IndexOf(p); got != want || l.IndexOf(l.Centre(want)) != want {
			t.Errorf("IndexOf(%v) = %v, want %v", p, got, want)
		}
	}
}

func TestBoxes(t *testing.T) {
	a, b := geom.BoxAt(geom.Index{X: -1}), geom.BoxAt(geom.Index{Y: 1})
	want := []geom.Index{{X: -1}, {}, {X: -1, Y: 1}, {Y: 1}}
	if got := slices.Collect(a.Union(geom.Box{}).Union(b).Cells()); !slices.Equal(got, want) {
		t.Errorf("union holds %v, want %v", got, want)
	}
	if !a.Intersect(b).Empty() || a.Grow(1).Intersect(b) != b || a.Contains(geom.Index{}) {
		t.Error("neighbouring boxes overlap, or a grown one misses its neighbour")
	}
}

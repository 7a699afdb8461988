package posegraph

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

func (d *drive) randomPose() geom.Pose { return geom.Pose{R: geom.Exp(d.noise(1)), T: d.noise(3)} }

func (d *drive) randomInformation() geom.Mat6 {
	var m geom.Mat6
	for i := range m {
		m[i] = stack(d.noise(1), d.noise(1))
	}
	return sparse.MulTransposed(&m, &m)
}

func TestJacobiansMatchFiniteDifferences(t *testing.T) {
	d := newDrive(1, 0, 1, 0)
	for trial := range 50 {
		poses := []geom.Pose{d.randomPose(), d.randomPose()}
		root, _ := squareRoot(d.randomInformation())
		e := edge{from: 0, to: 1, measured: d.randomPose(), root: root}
		if trial == 0 {
			e.measured = poses[0].Inverse().Mul(poses[1])
		}
		compare := func(name string, node int, analytic geom.Mat6, residual func([]geom.Pose) sparse.Vector) {
			const h = 1e-6
			for i, miss := range analytic {
				var step sparse.Vector
				step[i] = h
				for _, sign := range []float64{-1, 1} {
					moved := slices.Clone(poses)
					moved[node] = retract(poses[node], step, sign)
					sparse.AddScaled(&miss, -sign/(2*h), residual(moved))
				}
				if !(sparse.Dot(&miss, &miss) < 1e-12) {
					t.Fatalf("trial %d: the derivative %d of %s misses by %v", trial, i, name, miss)
				}
			}
		}
		_, byFrom, byTo := e.linearise(poses)
		between := func(p []geom.Pose) sparse.Vector { return e.residual(p[0], p[1]) }
		compare("From", 0, byFrom, between)
		compare("To", 1, byTo, between)
		g := Gravity{Up: d.noise(1).Unit(), Deviation: 0.1}
		compare("gravity", 0, g.jacobian(poses), g.residual)
	}
}

func TestChiSquareFollowsTheConventionOfMotion(t *testing.T) {
	d := newDrive(2, 0, 1, 0)
	from, measured, information, shift, turn := d.randomPose(), d.randomPose(), d.randomInformation(), d.noise(1), d.noise(0.3)
	to := from.Mul(geom.Pose{R: measured.R.Mul(geom.Exp(turn)), T: measured.T.Add(shift)})
	s := solve(t, Graph{
		Poses:    []geom.Pose{from, to},
		Fixed:    []bool{true, true},
		Betweens: []Between{{From: 0, To: 1, FromFromTo: measured, Information: information}},
	})
	e := stack(shift, turn)
	weighted := sparse.Apply(&information, &e)
	if want := sparse.Dot(&e, &weighted); !(math.Abs(s.ChiSquare[0]-want) < 1e-9) || s.Cost != s.ChiSquare[0] {
		t.Errorf("the chi-square is %v and the cost %v, want %v", s.ChiSquare[0], s.Cost, want)
	}
}

func TestInformationOf(t *testing.T) {
	covariance := newDrive(3, 0, 1, 0).randomInformation()
	information, ok := InformationOf(covariance)
	for i, row := range sparse.MulTransposed(&information, &covariance) {
		if row[i]--; !ok || !(sparse.Dot(&row, &row) < 1e-16) {
			t.Errorf("row %d of the product misses the identity by %v", i, row)
		}
	}
	for _, bad := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, ok := InformationOf(isotropic(1, bad)); ok {
			t.Errorf("a variance of %v was inverted", bad)
		}
	}
}

package posegraph

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

var seeds = flag.Uint64("seeds", 1, "how many random drives each test of robustness takes")

func eachSeed(t *testing.T, test func(t *testing.T, seed uint64)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed) })
	}
}

func TestOneLoopClosesAKilometreOfDrift(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 1001, 1000, 0.018*geom.Degree)
		// The odometry claims a third of its random error, and none of its drift.
		for k := range d.Betweens {
			d.Betweens[k].Information = isotropic(9/(stepMetres*stepMetres), 9/(stepRadians*stepRadians))
		}
		d.addLoop(0, 1000)
		gap := d.Poses[0].Inverse().Mul(d.Poses[1000])
		s := d.check(t)
		t.Logf("closed %.0f m and %.0f° in %d iterations", gap.T.Norm(), gap.R.Angle()/geom.Degree, s.Iterations)
		if miss := s.Poses[1000].T.Sub(s.Poses[0].T).Norm(); miss > 0.1 {
			t.Errorf("the loop is open by %.2f m", miss)
		}
	})
}

func TestAgreeingLoopsCloseWhatOneCannot(t *testing.T) {
	d := newDrive(1, 410, 400, 0.19*geom.Degree)
	d.addLoop(0, 400)
	if s := solve(t, d.Graph); !s.Rejected[len(d.Betweens)-1] {
		t.Error("one loop overruled odometry by 38 standard deviations")
	}
	d.addLoop(3, 403)
	d.addLoop(6, 406)
	d.check(t)
}

func TestScatteredLoopsCloseALongDriftBetweenFirmParts(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 560, 500, 0)
		// The odometry slips by 17° over a hundred metres.
		for k := 200; k < 300; k++ {
			z := &d.Betweens[k].FromFromTo
			z.R = z.R.Mul(geom.Exp(geom.Vec3{Z: 0.17 * geom.Degree}))
		}
		for k, b := range d.Betweens {
			d.Betweens[k].Information = isotropic(1/(stepMetres*stepMetres), 25/(stepRadians*stepRadians))
			d.Poses[b.To] = d.Poses[b.From].Mul(b.FromFromTo)
		}
		for i := 0; i < 60; i += 10 {
			d.addLoop(i, i+8)
			d.addLoop(500+i, 508+i)
			d.addLoop(i+4, 504+i)
		}
		d.check(t)
	})
}

func TestFalseLoopsHaveNoInfluence(t *testing.T) {
	for _, start := range []string{"cold", "warm"} {
		t.Run(start, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, seed uint64) {
				d := newDrive(seed, 450, 150, 0.015*geom.Degree)
				d.addLoops(120)
				if start == "warm" {
					d.Poses = solve(t, d.Graph).Poses
				}
				d.addFalseLoops(12)
				d.check(t)
			})
		})
	}
}

func TestAgreeingFalseLoopsHaveNoInfluence(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 450, 150, 0.015*geom.Degree)
		d.addLoops(120)
		for i := range 4 {
			d.addFalseLoop(20+i, 173+i, 20+i)
			d.addFalseLoop(60+i, 420+i, 60+i)
		}
		d.check(t)
	})
}

func TestTrueLoopsOutvoteAnEarlierFalseOne(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 420, 400, 0)
		d.addFalseLoop(5, 402, 5)
		s := solve(t, d.Graph)
		if s.Rejected[len(d.Betweens)-1] {
			t.Fatal("the false loop should be plausible by itself")
		}
		d.Poses = s.Poses
		for i := range 3 {
			d.addLoop(4+3*i, 404+3*i)
		}
		d.check(t)
	})
}

func TestOverconfidentLoopsAreKept(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 450, 150, 0)
		d.addLoops(200)
		d.addFalseLoops(4)
		for k := range d.Betweens {
			m := &d.Betweens[k].Information
			*m = isotropic(9*m[0][0], 9*m[3][3])
		}
		d.check(t)
	})
}

func TestLoopsPlaceARunThatStartedElsewhere(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		d := newDrive(seed, 200, 100, 0)
		d.Betweens = append(d.Betweens[:99], d.Betweens[100:]...)
		elsewhere := geom.Pose{R: geom.FromEuler(0, 0, math.Pi), T: geom.Vec3{X: 500, Z: 20}}
		for i := 100; i < 200; i++ {
			d.Poses[i] = elsewhere.Mul(d.Poses[i])
		}
		d.addFalseLoop(10, 150, 10)
		d.addLoops(6)
		d.check(t)
	})
}

func TestInnovationIsTheRiseInCost(t *testing.T) {
	d := newDrive(1, 100, 50, 0)
	d.addLoops(5)
	last := len(d.Betweens) - 1
	var costs [2]float64
	var verdicts [2]verdict
	var residual float64
	for i, active := range []bool{false, true} {
		p, err := newProblem(d.Graph)
		if err != nil {
			t.Fatal(err)
		}
		p.active[last] = active
		if err := p.optimise(t.Context()); err != nil {
			t.Fatal(err)
		}
		all, _, err := p.snoop(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		costs[i], verdicts[i], residual = p.cost(), all[len(all)-1], p.edges[last].chiSquare(p.poses)
	}
	for _, v := range verdicts {
		if rise := costs[1] - costs[0]; !(math.Abs(v.innovation/rise-1) < 0.02 && math.Abs(v.residual/residual-1) < 0.02) {
			t.Errorf("got %+v, want an innovation of %v and a residual of %v", v, rise, residual)
		}
	}
}

func BenchmarkOneMoreLoop(b *testing.B) {
	for _, wrong := range []int{0, 10} {
		b.Run(fmt.Sprint(wrong, " false"), func(b *testing.B) {
			d := newDrive(1, 1000, 250, 0.015*geom.Degree)
			d.addLoops(299)
			d.addFalseLoops(wrong)
			d.Poses = solve(b, d.Graph).Poses
			d.addLoop(249, 999)
			last := d.Betweens[len(d.Betweens)-1]
			d.Poses[last.To].T.X += 0.3
			for b.Loop() {
				solve(b, d.Graph)
			}
		})
	}
}

func TestALoopBridgesLostOdometryAmongVeryStiffEdges(t *testing.T) {
	d := newDrive(1, 301, 300, 0)
	for k := 0; k < len(d.Betweens); k += 7 {
		d.Betweens[k].Information = isotropic(1e10, 1e10)
	}
	d.Betweens[150].FromFromTo = geom.Pose{R: geom.FromEuler(0, 0, 2.7)}
	d.Betweens[150].Information = isotropic(1e-4, 1e-2)
	for _, b := range d.Betweens {
		d.Poses[b.To] = d.Poses[b.From].Mul(b.FromFromTo)
	}
	d.addLoop(0, 300)
	d.check(t)
}

package posegraph

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	stepMetres, stepRadians = 0.01, 0.1 * geom.Degree // the noise that odometry claims
	loopMetres, loopRadians = 0.02, 0.2 * geom.Degree
)

// drive is a graph of laps round a hilly circle, with a node every metre. Its guess is dead reckoning.
type drive struct {
	Graph
	truth  []geom.Pose
	lap    int
	wrong  map[int]bool // the false Betweens
	random *rand.Rand
}

// newDrive adds a systematic turn, in radians, to each step of odometry.
func newDrive(seed uint64, nodes, lap int, drift float64) *drive {
	d := &drive{lap: lap, wrong: map[int]bool{}, random: rand.New(rand.NewPCG(seed, 0))}
	for i := range nodes {
		angle, radius := 2*math.Pi*float64(i)/float64(lap), float64(lap)/(2*math.Pi)
		pose := geom.Pose{
			R: geom.FromEuler(0.1*math.Sin(5*angle), 0.1*math.Cos(3*angle), angle),
			T: geom.Vec3{X: radius * math.Sin(angle), Y: radius * (1 - math.Cos(angle)), Z: math.Sin(3 * angle)},
		}
		d.truth = append(d.truth, pose)
		up := pose.R.Inverse().Apply(vertical).Add(d.noise(0.01))
		d.Gravities = append(d.Gravities, Gravity{Node: i, Up: up, Deviation: 0.01})
		if i > 0 {
			b := d.measure(i-1, i, stepMetres, stepRadians)
			b.FromFromTo.R = b.FromFromTo.R.Mul(geom.Exp(geom.Vec3{Z: drift}))
			d.Betweens = append(d.Betweens, b)
			pose = d.Poses[i-1].Mul(b.FromFromTo)
		}
		d.Poses = append(d.Poses, pose)
	}
	return d
}

func (d *drive) noise(deviation float64) geom.Vec3 {
	return geom.Vec3{X: d.random.NormFloat64(), Y: d.random.NormFloat64(), Z: d.random.NormFloat64()}.Scale(deviation)
}

func (d *drive) measure(from, to int, metres, radians float64) Between {
	z := d.truth[from].Inverse().Mul(d.truth[to])
	z = geom.Pose{R: z.R.Mul(geom.Exp(d.noise(radians))), T: z.T.Add(d.noise(metres))}
	return Between{From: from, To: to, FromFromTo: z, Information: isotropic(1/(metres*metres), 1/(radians*radians))}
}

func (d *drive) addLoop(from, to int) {
	b := d.measure(from, to, loopMetres, loopRadians)
	b.Robust = true
	d.Betweens = append(d.Betweens, b)
}

// addLoops joins random nodes to the same place on an earlier lap.
func (d *drive) addLoops(count int) {
	for range count {
		to := d.lap + d.random.IntN(len(d.truth)-d.lap)
		d.addLoop(to-d.lap*(1+d.random.IntN(to/d.lap)), to)
	}
}

// addFalseLoop takes a node for another, which looks like it.
func (d *drive) addFalseLoop(from, to, lookAlike int) {
	d.addLoop(from, lookAlike)
	last := len(d.Betweens) - 1
	d.Betweens[last].To, d.wrong[last] = to, true
}

// addFalseLoops adds mistakes of two metres or more, with every other one under six.
func (d *drive) addFalseLoops(count int) {
	for i := range count {
		to, slip := d.lap+d.random.IntN(len(d.truth)-d.lap), 2+d.random.IntN(4)
		if i%2 == 1 {
			slip = 2 + d.random.IntN(d.lap-4)
		}
		from := (to + slip) % d.lap
		d.addFalseLoop(from, to, from)
	}
}

// check requires the solution that least squares gives when it is told which loops are true, and starts at the
// truth. The gate may cost a true loop in a hundred.
func (d *drive) check(t *testing.T) Solution {
	t.Helper()
	s := solve(t, d.Graph)
	clean := Graph{Poses: d.truth, Gravities: d.Gravities}
	var loops, lost int
	for k, b := range d.Betweens {
		if b.Robust {
			loops++
		}
		switch {
		case d.wrong[k] && !s.Rejected[k]:
			t.Errorf("the false loop from %d to %d was admitted", b.From, b.To)
		case !d.wrong[k] && s.Rejected[k]:
			lost++
		case !d.wrong[k]:
			b.Robust = false
			clean.Betweens = append(clean.Betweens, b)
		}
	}
	if lost > loops/100 {
		t.Errorf("%d true loops were rejected, of %d loops", lost, loops)
	}
	if miss := furthest(s.Poses, solve(t, clean).Poses); !(miss < 0.01) {
		t.Errorf("a node is %.3f m from where the true loops put it", miss)
	}
	return s
}

func isotropic(translation, rotation float64) (m geom.Mat6) {
	setQuarter(&m, 0, 0, geom.Diagonal(translation))
	setQuarter(&m, 3, 3, geom.Diagonal(rotation))
	return m
}

func solve(t testing.TB, g Graph) Solution {
	t.Helper()
	s, err := Solve(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func furthest(a, b []geom.Pose) (distance float64) {
	for i := range a {
		distance = max(distance, a[i].T.Sub(b[i].T).Norm())
	}
	return distance
}

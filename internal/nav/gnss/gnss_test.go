package gnss

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var (
	antenna = geom.Vec3{X: -0.4, Y: 0.2, Z: 0.6}
	suite   = sensor.Suite{IMU: &sensor.IMUMount{}, Lidar: &sensor.LidarMount{}, GNSS: &sensor.GNSSMount{Antenna: antenna}}
)

// drive is a robot on a winding road, whose odometry is 1 % long and drifts in heading.
type drive struct {
	seconds, speed    float64
	heading           float64 // of its start, clockwise from north
	deviation, memory float64 // of its fixes
	stated            float64
	gyroBias          float64 // that the odometry has not removed
	// fault may change the error of the fix at a time. It returns false for no fix.
	fault func(at float64, miss *geom.Vec3) bool
}

func rtk() drive {
	return drive{seconds: 90, speed: 0.5, heading: 4, deviation: 0.015, memory: 3, stated: 0.015}
}

func plain() drive {
	return drive{seconds: 150, speed: 1, heading: 1, deviation: 1.5, memory: 40, stated: 1.5}
}

// errors holds horizontal errors, and those of the heading in degrees.
type errors struct{ position, heading []float64 }

func rms(values []float64) float64 {
	return mat.Norm(mat.NewVecDense(len(values), values), 2) / math.Sqrt(float64(len(values)))
}

func worst(values []float64) float64 {
	return mat.Norm(mat.NewVecDense(len(values), values), math.Inf(1))
}

type outcome struct {
	tracker        *Tracker
	track          *Track
	live, smoothed errors
	fixes          []float64 // their own errors
	largestStep    float64   // in the smoothed track's error
}

func (d drive) run(seed uint64) outcome {
	const period = 0.2
	random := rand.New(rand.NewPCG(seed, 1))
	normal := func() geom.Vec3 {
		return geom.Vec3{X: random.NormFloat64(), Y: random.NormFloat64(), Z: 2 * random.NormFloat64()}
	}
	earth := geodesy.Anchor{Origin: geodesy.Position{Lat: -41.3, Lon: 179.9999, Alt: 300}, Heading: d.heading}.Frame() // astride the antimeridian
	out := outcome{tracker: NewTracker(Config{Sensors: suite, KeepAll: true})}
	score := func(into *errors, p Placement, odometry, truth geom.Pose) geom.Vec2 {
		at, heading := p.Locate(odometry)
		miss := earth.Local(at).Sub(truth.T).XY()
		into.position = append(into.position, miss.Norm())
		into.heading = append(into.heading, geom.WrapAngle(heading-earth.Heading(truth.T, truth.R.Yaw()))/geom.Degree)
		return miss
	}
	var observations []Observation
	var truths []geom.Pose
	truth, odometry, wander, kept := geom.Identity(), geom.Identity(), normal(), math.Exp(-period/d.memory)
	for at := 0.0; at < d.seconds; at += period {
		step, turn := d.speed*period, 0.1*math.Sin(at/9)*period
		truth = truth.Mul(geom.Pose{R: geom.FromEuler(0, 0, turn), T: geom.Vec3{X: step}})
		odometry = odometry.Mul(geom.Pose{R: geom.FromEuler(0, 0, turn+0.02*geom.Degree*step+d.gyroBias*period), T: geom.Vec3{X: 1.01 * step}})
		wander = wander.Scale(kept).Add(normal().Scale(math.Sqrt(1 - kept*kept)))
		o := Observation{Time: sensor.Time((1000 + at) * float64(time.Second)), WorldFromBody: odometry}
		if miss := wander.Scale(d.deviation); d.fault == nil || d.fault(at, &miss) {
			p := earth.Position(truth.Apply(antenna).Add(miss))
			o.Fix = sensor.Fix{Time: o.Time, Status: sensor.PlainFix, Lat: p.Lat, Lon: p.Lon, Alt: p.Alt, Variance: geom.Vec3{X: 1, Y: 1, Z: 4}.Scale(d.stated * d.stated)}
			out.fixes = append(out.fixes, miss.XY().Norm())
		}
		observations, truths = append(observations, o), append(truths, truth)
		if out.tracker.Add(o); out.tracker.Solution().Oriented {
			score(&out.live, out.tracker.Solution().Placement, odometry, truth)
		}
	}
	out.track = out.tracker.Smooth()
	var last geom.Vec2
	for i, o := range observations {
		miss := score(&out.smoothed, Placement{Anchor: out.track.At(o.Time)}, o.WorldFromBody, truths[i])
		if i > 0 {
			out.largestStep = max(out.largestStep, miss.Sub(last).Norm())
		}
		last = miss
	}
	return out
}

func jumps(size float64, spans ...[2]float64) func(float64, *geom.Vec3) bool {
	return func(at float64, miss *geom.Vec3) bool {
		for i, span := range spans {
			if at >= span[0] && at < span[1] {
				across := geom.Heading(2 * float64(i)).Scale(size)
				miss.X, miss.Y = miss.X+across.X, miss.Y+across.Y
			}
		}
		return true
	}
}

func outage(from, to float64) func(float64, *geom.Vec3) bool {
	return func(at float64, _ *geom.Vec3) bool { return at < from || at >= to }
}

func TestPreciseFixesThroughTheirFaults(t *testing.T) {
	for name, c := range map[string]struct {
		fault          func(float64, *geom.Vec3) bool
		live, smoothed float64 // the worst errors
	}{
		"none":                      {nil, 0.06, 0.04},
		"jumps":                     {jumps(3, [2]float64{20, 28}, [2]float64{28, 33}, [2]float64{60, 61}), 0.1, 0.04},
		"a jump at the start":       {jumps(3, [2]float64{0, 4}), 0.06, 0.05},
		"a jump just after":         {jumps(3, [2]float64{1.5, 6.5}), 0.06, 0.05},
		"a first fix far away":      {jumps(900e3, [2]float64{0, 2}), 0.06, 0.05},
		"a later one":               {jumps(900e3, [2]float64{40, 42}), 0.06, 0.05},
		"an outage":                 {outage(30, 70), 0.3, 0.06},
		"no fix for the first 15 m": {outage(0, 30), 0.06, 0.15},
	} {
		d := rtk()
		d.fault = c.fault
		got := d.run(1)
		if worst(got.live.position) > c.live || worst(got.smoothed.position) > c.smoothed || worst(got.smoothed.heading) > 0.5 {
			t.Errorf("%s: %.3f m live; %.3f m and %.2f° smoothed", name, worst(got.live.position), worst(got.smoothed.position), worst(got.smoothed.heading))
		}
	}
}

func TestTheHeadingIsFoundWhicheverWayTheRobotFaces(t *testing.T) {
	for i := range 9 {
		d := plain()
		d.heading, d.seconds = 0.7*float64(i), 60
		if got := d.run(uint64(i)); len(got.live.heading) == 0 || worst(got.live.heading) > 35 || worst(got.smoothed.heading) > 10 {
			t.Errorf("facing %.1f: the heading is %v° off live", d.heading, got.live.heading)
		}
	}
}

func TestPlainFixesAreImprovedWhateverTheyState(t *testing.T) {
	for _, stated := range []float64{1.5, 0, 0.02} {
		d := plain()
		d.stated, d.fault = stated, jumps(4, [2]float64{40, 45}, [2]float64{100, 103})
		got := d.run(2)
		if rms(got.smoothed.position) > 0.8*rms(got.fixes) || got.largestStep > 0.05 || got.track.Jumped < 35 || got.track.Jumped > 45 {
			t.Errorf("stating %g m: %.2f m from fixes of %.2f m, with steps of %.2f m, and %d left out",
				stated, rms(got.smoothed.position), rms(got.fixes), got.largestStep, got.track.Jumped)
		}
		if got.track.Deviation < 0.4 || got.track.Deviation > 4 {
			t.Errorf("stating %g m: the fixes are taken to be good to %.2f m", stated, got.track.Deviation)
		}
	}
}

func TestAPoorGyroIsNotBlamedOnTheReceiver(t *testing.T) {
	d := plain()
	d.gyroBias, d.stated = 2*geom.Degree, 0
	if got := d.run(6); rms(got.smoothed.position) > 1.5*rms(got.fixes) {
		t.Errorf("%.2f m, from fixes of %.2f m", rms(got.smoothed.position), rms(got.fixes))
	}
}

func TestAJumpThatLastsIsBelievedWithNoStep(t *testing.T) {
	d := rtk()
	d.fault = jumps(2, [2]float64{40, 999})
	got := d.run(3)
	if end := got.live.position[len(got.live.position)-1]; math.Abs(end-2) > 0.05 || got.tracker.Solution().Shifts != 1 || got.largestStep > 0.1 {
		t.Errorf("it ends %.2f m off, after %d shifts, with a step of %.2f m", end, got.tracker.Solution().Shifts, got.largestStep)
	}
}

func TestARobotThatOnlyTurnsHasAPlaceButNoHeading(t *testing.T) {
	d := rtk()
	d.speed = 0
	got := d.run(4)
	if s := got.tracker.Solution(); !s.Located || s.Oriented || got.track.Oriented || worst(got.smoothed.position) > 2*antenna.Norm() {
		t.Errorf("%+v, %.2f m off", s, worst(got.smoothed.position))
	}
}

func TestALongRunKeepsABoundedWindow(t *testing.T) {
	d := rtk()
	d.seconds = 500
	got := d.run(5)
	if held := len(got.tracker.recent); held > 2*window || worst(got.live.position) > 0.08 {
		t.Errorf("it holds %d epochs, and is %.3f m off", held, worst(got.live.position))
	}
}

func TestTheTransitionIsThePredictionsDerivative(t *testing.T) {
	m := expectedModel(suite)
	e := epoch{seconds: 0.5, turn: 0.2, move: geom.Vec3{X: 0.4, Y: -0.3, Z: 0.1}, deviation: geom.Vec3{X: 1, Y: 1, Z: 2}}
	var at filter
	for i := range at.x {
		at.x[i] = 0.1 * float64(i+1)
	}
	for column := range stateSize {
		const step = 1e-6
		before, after := at, at
		after.x[column] += step
		var want vector
		want[column] = 1
		for _, op := range before.predict(&e, &m, m.noiseOf(&e)) {
			want[op.to] += op.by * want[op.from]
		}
		after.predict(&e, &m, m.noiseOf(&e))
		for row := range stateSize {
			if got := (after.x[row] - before.x[row]) / step; math.Abs(got-want[row]) > 1e-5 {
				t.Errorf("(%d, %d) is %g, and %g by finite differences", row, column, want[row], got)
			}
		}
	}
}

func TestAFrozenReceiverAndAMissingAltitudeDoNoHarm(t *testing.T) {
	tracker, earth := NewTracker(Config{Sensors: suite}), geodesy.ENU(geodesy.Position{Lat: 50, Lon: 8})
	pose := geom.Identity()
	for i := range 400 {
		pose.T.X = 0.1 * float64(i)
		p := earth.Position(geom.Vec3{X: min(pose.T.X, 15)}.Add(antenna))
		tracker.Add(Observation{Time: sensor.Time(i) * 2e8, WorldFromBody: pose, Fix: sensor.Fix{Status: sensor.GBASFix, Lat: p.Lat, Lon: p.Lon, Alt: math.NaN()}})
	}
	if at, _ := tracker.Solution().Locate(pose); !(earth.Local(at).Sub(pose.T).Norm() < 0.7) || !(earth.Local(at).Sub(pose.T).XY().Norm() < 0.2) {
		t.Errorf("it is at %v, and should be at %v", earth.Local(at), pose.T)
	}
}

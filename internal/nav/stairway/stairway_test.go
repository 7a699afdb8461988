package stairway

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

// ground is a height at each place, in the frame of a flight.
type ground func(x, y float64) float64

// steps returns a flight between walls, with a wide floor at each end.
func steps(count int, rise, run, width float64) ground {
	return func(x, y float64) float64 {
		if x > 0 && x < float64(count-1)*run && math.Abs(y) > width/2 {
			return 9
		}
		return rise * min(max(math.Floor(x/run)+1, 0), float64(count))
	}
}

// see marches the rays of a depth camera, half a metre above the base and 30° down, to the ground. The returns
// are placed by the pose that the robot believes it has.
func (g ground) see(truth, believed geom.Pose) (returns []Return) {
	const columns, rows, stride = 40, 110, 0.01
	noise, eye := rand.New(rand.NewPCG(1, 2)), geom.Vec3{X: 0.25, Z: 0.5}
	from := truth.Apply(eye)
	for i := range columns * rows {
		ray := geom.FromEuler(0, 30*geom.Degree, 0).Apply(geom.Vec3{X: 1, Y: 1.8*float64(i%columns)/columns - 0.9, Z: 1.4*float64(i)/columns/rows - 0.7}).Unit()
		along := truth.R.Apply(ray)
		solid := func(d float64) bool { p := from.Add(along.Scale(d)); return p.Z < g(p.X, p.Y) }
		d := 0.2
		for d < 5 && !solid(d) {
			d += stride
		}
		if d < 5 {
			d += -stride/2 + 0.003*d*d*noise.NormFloat64()
			returns = append(returns, Return{believed.Apply(eye.Add(ray.Scale(d))), believed.Apply(eye)})
		}
	}
	return returns
}

func standing(x, y, z, yawDeg float64) geom.Pose {
	return geom.Pose{R: geom.FromEuler(0, 0, yawDeg*geom.Degree), T: geom.Vec3{X: x, Y: y, Z: z}}
}

// scene has a camera whose mounting is 1.5° off in pitch.
func (g ground) scene(t *testing.T, at geom.Pose) Scene {
	t.Helper()
	s, ok := NewScene(g.see(at, at.Mul(geom.Pose{R: geom.FromEuler(0, 1.5*geom.Degree, 0)})), at)
	if !ok {
		t.Fatal("no floor was found")
	}
	return s
}

func TestFlightsAreMeasuredFromBothEnds(t *testing.T) {
	const count, rise, run, width = 6, 0.17, 0.28, 1.2
	truth := Flight{Rise: rise, Run: run, Width: width, Steps: count}
	for way, at := range map[Way]geom.Pose{Up: standing(-1.3, 0.2, 0, -12), Down: standing(truth.Length()+0.65, -0.1, truth.Height(), 185)} {
		found := steps(count, rise, run, width).scene(t, at).Flights()
		if len(found) != 1 {
			t.Fatalf("%s: found %+v", way, found)
		}
		f := found[0]
		if f.Way != way || math.Abs(f.Rise-rise) > 0.005 || math.Abs(f.Run-run) > 0.005 || math.Abs(f.Width-width) > 0.05 ||
			math.Abs(f.Heading) > geom.Degree || f.end(way).Sub(truth.end(way)).Norm() > 0.04 {
			t.Errorf("%s: %+v", way, f)
		}
		if way == Down && (!f.FootSeen || f.Steps != count) {
			t.Errorf("the steps were miscounted from above: %+v", f)
		}
	}
}

func TestOtherRisesAreNoFlights(t *testing.T) {
	for name, g := range map[string]ground{
		"a kerb":    steps(1, 0.15, 0.3, 2),
		"two steps": steps(2, 0.15, 0.3, 2),
		"a wall":    steps(1, 3, 0.3, 2),
		"a ramp":    func(x, _ float64) float64 { return max(0, 0.6*x) },
		"rocks":     func(x, y float64) float64 { return max(0, x) * (0.5 + 0.2*math.Sin(20*x)*math.Sin(9*y)) },
	} {
		if found := g.scene(t, standing(-1.2, 0, 0, 5)).Flights(); found != nil {
			t.Errorf("%s: found %+v", name, found)
		}
	}
}

func TestOtherDropsAreRefusedWithTheReason(t *testing.T) {
	// Each tread is given by its far end and its depth.
	treads := func(ends ...geom.Vec2) ground {
		return func(x, _ float64) (z float64) {
			for from, i := 0.0, 0; i < len(ends) && -x > from; i++ {
				from, z = ends[i].X, -ends[i].Y
			}
			return z
		}
	}
	for words, g := range map[string]ground{
		"0.40 m lower":      treads(geom.Vec2{X: 9, Y: 0.4}),
		"is a ledge":        treads(geom.Vec2{X: 9, Y: 2}),
		"only 2 steps":      treads(geom.Vec2{X: 0.3, Y: 0.15}, geom.Vec2{X: 9, Y: 0.3}),
		"steps are uneven":  treads(geom.Vec2{X: 0.3, Y: 0.15}, geom.Vec2{X: 0.6, Y: 0.3}, geom.Vec2{X: 9, Y: 0.7}),
		"treads are uneven": treads(geom.Vec2{X: 0.3, Y: 0.15}, geom.Vec2{X: 0.75, Y: 0.3}, geom.Vec2{X: 9, Y: 0.45}),
		"no tread":          func(x, _ float64) float64 { return min(0, 0.7*x) },
	} {
		s := g.scene(t, standing(0.65, 0, 0, 180))
		edges := s.Edges()
		if len(edges) == 0 || math.Abs(edges[0].Middle.X) > 0.06 {
			t.Fatalf("%s: the edges are %+v", words, edges)
		}
		if _, err := s.Below(edges[0]); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want a refusal with %q", err, words)
		}
	}
}

// riding returns the pose of tracks that lie on the noses of a flight, or on a floor beyond it.
func riding(f Flight, x float64, way Way) geom.Pose {
	pose := standing(x, 0, min(max(f.Rise*(1+x/f.Run), 0), f.Height()), map[Way]float64{Down: 180}[way])
	if x > -f.Run && x < f.Length() {
		pose.R = geom.FromEuler(0, -f.Slope(), 0).Mul(pose.R)
	}
	return pose
}

func TestATrackerCountsTheStepsThatOdometryLoses(t *testing.T) {
	truth := Flight{Rise: 0.16, Run: 0.27, Width: 1.3, Steps: 8}
	g := steps(truth.Steps, truth.Rise, truth.Run, truth.Width)
	for way, course := range map[Way][2]float64{Up: {-0.5, 0.12}, Down: {truth.Length() + 0.5, -0.12}} {
		x := course[0]
		at := riding(truth, x, way)
		// The first three steps are known, with errors of a few millimetres.
		seen := Flight{Rise: 0.163, Run: 0.267, Width: 1.3, Steps: 3, FootSeen: way == Up, TopSeen: way == Down}
		seen.Foot = truth.end(way).Sub(seen.end(way))
		tracker, believed := NewTracker(Sighting{Flight: seen}, way), at
		for ; x > -0.6 && x < truth.Length()+0.6; x += course[1] {
			next := riding(truth, x, way)
			moved := next.T.Sub(at.T)
			if x > 0.7 && way == Down || x > 0 && x < truth.Length()-0.5 && way == Up { // the odometry is 30 % out, and drifts sideways
				moved = moved.Scale(1.3).Add(geom.Vec3{Y: 0.01})
			}
			at, believed = next, geom.Pose{R: next.R, T: believed.T.Add(moved)}
			fix := tracker.Update(g.see(at, believed), believed, true, 0.4)
			if believed = fix.Correction.Mul(believed); fix.Blocked < 1 || fix.Missing < 1 {
				t.Errorf("%s: a hazard was seen from %.1f m: %+v", way, x, fix)
			}
		}
		believed = tracker.Arrive(believed.T.Z - riding(truth, course[0], way).T.Z).Mul(believed)
		if miss := believed.T.Sub(at.T); miss.Norm() > 0.06 || tracker.Flight.Steps != truth.Steps {
			t.Errorf("%s: the pose is off by %.3f, on %+v", way, miss, tracker.Flight)
		}
	}
}

func TestATrackerSeesWhatIsWrongAhead(t *testing.T) {
	f := Flight{Rise: 0.16, Run: 0.27, Width: 1.3, Steps: 12, FootSeen: true, TopSeen: true}
	sound, at := steps(f.Steps, f.Rise, f.Run, f.Width), riding(f, 2.5, Down)
	ahead := func(by float64) Fix {
		g := ground(func(x, y float64) float64 {
			if x > 1 && x < 1.6 && math.Abs(y) < 0.4 {
				return sound(x, y) + by
			}
			return sound(x, y)
		})
		tracker := NewTracker(Sighting{Flight: f}, Down)
		return tracker.Update(g.see(at, at), at, true, 0.4)
	}
	if box := ahead(0.4); math.Abs(box.Blocked-0.9) > 0.1 {
		t.Errorf("a box 0.9 m ahead: %+v", box)
	}
	if hole := ahead(-1); hole.Missing < 0.9 || hole.Missing > 1.55 {
		t.Errorf("a hole from 0.9 to 1.5 m ahead: %+v", hole)
	}
}

func TestTheCatalogueJoinsTheTwoEndsOfAFlight(t *testing.T) {
	below := Flight{Rise: 0.16, Run: 0.27, Width: 1.3, Steps: 3, FootSeen: true}
	above := below
	above.Foot, above.FootSeen, above.TopSeen = geom.Vec3{X: 9 * 0.27, Y: 0.2, Z: 9 * 0.16}, false, true
	upstairs, beside := below.Moved(standing(0, 0, 2.5, 0)), below.Moved(standing(0, 1.6, 0, 0))
	var c Catalogue
	for _, s := range []Sighting{{Flight: below, Way: Up}, {Flight: upstairs, Way: Up}, {Flight: beside, Way: Up}, {Flight: above, Way: Down}} {
		c.Add(s)
	}
	if list := c.List(); len(list) != 3 || list[0].ID != 1 || list[0].Steps != 12 || !list[0].FootSeen || !list[0].TopSeen {
		t.Errorf("%+v", list)
	}
}

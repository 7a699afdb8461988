package footprint

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const cell = 0.04

var disc = body.Body{
	Kind: body.Wheeled, Diameter: 0.8, Height: 0.4,
	Limits: body.Limits{Slope: 0.35, Roughness: 0.03, Step: 0.08, Speed: 0.4, TurnRate: 0.8},
}

func shaped(f body.Footprint, err error) body.Body {
	if err != nil {
		panic(err)
	}
	return disc.WithFootprint(f)
}

var (
	dog   = shaped(body.Rectangle(0.7, 0.31, 0.35))
	car   = shaped(body.Rectangle(0.6, 0.45, 0.1))
	wedge = shaped(body.Polygon([]geom.Vec2{{X: 0.5}, {X: -0.2, Y: 0.25}, {X: -0.1}, {X: -0.2, Y: -0.25}}))
)

// survey returns the map of 6 × 6 m of ground about the origin.
func survey(t testing.TB, b body.Body, height func(geom.Vec2) float64) *terrain.Map {
	t.Helper()
	r := geom.Raster{Lattice: geom.Lattice{Origin: geom.Vec2{X: -3.02, Y: -3.02}, Cell: cell}, Width: 150, Height: 150}
	for i := range r.Bounds().Cells() {
		r.Values = append(r.Values, float32(height(r.Centre(i))))
	}
	m, err := terrain.Assess(r, terrain.DefaultConfig(b, cell))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// doorway is a wall along the y axis, with a door at the origin.
func doorway(width float64) func(geom.Vec2) float64 {
	return func(at geom.Vec2) float64 {
		if math.Abs(at.X) < 0.07 && math.Abs(at.Y) > width/2-1e-9 {
			return 1
		}
		return 0
	}
}

func TestALongRobotFitsADoorOnlyLengthways(t *testing.T) {
	c := NewChecker(dog, survey(t, dog, doorway(0.56)), nil)
	if danger := c.Danger(geom.Vec2{}, 0); !(danger <= 1) {
		t.Errorf("lengthways, the danger is %g", danger)
	}
	if danger := c.Danger(geom.Vec2{}, math.Pi/2); !(danger > 1) {
		t.Errorf("sideways, the danger is %g", danger)
	}
	if got, want := c.Clearance(geom.Vec2{}, 0, 1), 0.28-0.155-cell; math.Abs(got-want) > 1e-9 {
		t.Errorf("the clearance is %g, want %g", got, want)
	}
}

func TestADiscFitsADoorOfOnePointTwoDiameters(t *testing.T) {
	for width, fits := range map[float64]bool{0.96: true, 0.8: false} {
		if danger := NewChecker(disc, survey(t, disc, doorway(width)), nil).Danger(geom.Vec2{}, 0); danger <= 1 != fits {
			t.Errorf("in a door of %g m, the danger is %g", width, danger)
		}
	}
}

func TestClearanceIsThatOfEveryObstacleCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, b := range []body.Body{disc, dog, car, wedge} {
		m := survey(t, b, doorway(0.9))
		c := NewChecker(b, m, nil)
		for range 300 {
			at, heading := geom.Vec2{X: 2*random.Float64() - 1, Y: 2*random.Float64() - 1}, 7*random.Float64()
			bodyFromWorld := geom.Pose{R: geom.FromEuler(0, 0, heading), T: geom.Vec3{X: at.X, Y: at.Y}}.Inverse()
			want := c.Room()
			for i := range geom.BoxAt(m.Lattice().IndexOf(at)).Grow(25).Cells() {
				if p := m.Lattice().Centre(i); doorway(0.9)(p) > 0 {
					want = min(want, b.DistanceTo(bodyFromWorld.Apply(geom.Vec3{X: p.X, Y: p.Y}).XY())-c.margin)
				}
			}
			got := c.Clearance(at, heading, 1)
			if want > -c.margin && math.Abs(got-want) > 1e-9 || got < 0 != (want < 0) || want < 0 && !(c.Danger(at, heading) > 1) {
				t.Fatalf("%v at %.2f, %.2f: the clearance is %g, want %g", b.Footprint.Corners(), at, heading, got, want)
			}
		}
	}
}

func TestAZoneIsMeasuredFromTheOutline(t *testing.T) {
	zones, err := keepout.New([]keepout.Zone{{{X: 1, Y: -2}, {X: 2, Y: -2}, {X: 2, Y: 2}, {X: 1, Y: 2}}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, pose := range []struct {
		b              body.Body
		heading, reach float64
	}{{disc, 1, 0.4}, {car, 0, 0.5}, {car, math.Pi, 0.1}, {car, math.Pi / 2, 0.225}} {
		c := NewChecker(pose.b, survey(t, pose.b, doorway(9)), zones)
		for _, want := range []float64{0.1, -0.05} {
			at := geom.Vec2{X: 1 - ZoneMargin - pose.reach - want}
			if got := c.Clearance(at, pose.heading, 1); math.Abs(got-want) > 1e-9 || c.Danger(at, pose.heading) > 1 != (want < 0) {
				t.Errorf("reaching %g m towards the zone, the clearance is %g, want %g", pose.reach, got, want)
			}
		}
	}
}

func BenchmarkDanger(b *testing.B) {
	c := NewChecker(car, survey(b, car, doorway(0.9)), nil)
	for name, at := range map[string]geom.Vec2{"open": {X: 2}, "door": {X: -0.2}} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				c.Danger(at, 0.1)
			}
		})
	}
}

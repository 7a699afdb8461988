package drive

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// wall is a box on the floor, from its south-west corner to its north-east one.
type wall [2]geom.Vec2

// building returns the map of a floor with walls on it, and the centres of the walls' cells.
func building(t *testing.T, b body.Body, walls []wall) (m *terrain.Map, solid []geom.Vec2) {
	t.Helper()
	r := geom.Raster{Lattice: geom.Lattice{Origin: geom.Vec2{X: -2.6, Y: -2.6}, Cell: 0.04}, Width: 130, Height: 130}
	r.Values = make([]float32, r.Width*r.Height)
	for i := range r.Bounds().Cells() {
		at := r.Centre(i)
		if slices.ContainsFunc(walls, func(w wall) bool { return w[0].X < at.X && at.X < w[1].X && w[0].Y < at.Y && at.Y < w[1].Y }) {
			r.Values[i.Y*r.Width+i.X], solid = 1, append(solid, at)
		}
	}
	m, err := terrain.Assess(r, terrain.DefaultConfig(b, r.Cell))
	if err != nil {
		t.Fatal(err)
	}
	return m, solid
}

func TestTheOutlineTouchesNothingInTightPlaces(t *testing.T) {
	outline, err := body.Rectangle(0.7, 0.31, 0.35)
	if err != nil {
		t.Fatal(err)
	}
	long, disc := rover.WithFootprint(outline), rover
	disc.Diameter = 0.8
	door := func(width float64) []wall {
		return []wall{{{Y: -9}, {X: 0.12, Y: -width / 2}}, {{Y: width / 2}, {X: 0.12, Y: 9}}}
	}
	deadEnd := []wall{{{Y: -0.4}, {X: 2, Y: -0.28}}, {{Y: 0.28}, {X: 2, Y: 0.4}}, {{X: 2, Y: -0.4}, {X: 2.12, Y: 0.4}}}
	for name, c := range map[string]struct {
		robot    body.Body
		walls    []wall
		from, to geom.Vec2
		heading  float64
	}{
		"a door narrower than the robot is long": {long, door(0.56), geom.Vec2{X: -0.8, Y: -1.5}, geom.Vec2{X: 1, Y: -1.2}, 1},
		"a disc and a door of 1.2 diameters":     {disc, door(0.96), geom.Vec2{X: -0.8, Y: -1.5}, geom.Vec2{X: 1, Y: -1.2}, 1},
		"out of a dead end":                      {long, deadEnd, geom.Vec2{X: 1.4}, geom.Vec2{X: -1.5, Y: 1}, 0},
		"away from a wall alongside":             {long, door(0), geom.Vec2{X: -0.24}, geom.Vec2{X: -1.5}, math.Pi / 2},
	} {
		t.Run(name, func(t *testing.T) {
			m, solid := building(t, c.robot, c.walls)
			nearest := math.Inf(1)
			followSmoothRoutes(t, c.robot, Situation{Map: m, At: c.from, Heading: c.heading}, c.to, func(s Situation) {
				ahead, left := geom.Heading(s.Heading), geom.Heading(s.Heading+math.Pi/2)
				for _, at := range solid {
					nearest = min(nearest, c.robot.DistanceTo(geom.Vec2{X: at.Sub(s.At).Dot(ahead), Y: at.Sub(s.At).Dot(left)}))
				}
			})
			if t.Logf("%.3f m from a wall's cell", nearest); nearest < 0.04 {
				t.Error("that is within the wall's margin")
			}
		})
	}
}

// followSmoothRoutes drives a base that lags. It replans as it goes, and must arrive within a minute.
func followSmoothRoutes(t *testing.T, b body.Body, s Situation, goal geom.Vec2, watch func(Situation)) {
	t.Helper()
	const tick, lag = 50 * time.Millisecond, 0.2
	l, checker := s.Map.Lattice(), footprint.NewChecker(b, s.Map, nil)
	d, _ := New(DefaultConfig(b, math.Pi, 2))
	planner, _ := plan.New(s.Map.(*terrain.Map), l.IndexOf(goal), plan.DefaultParams(), plan.Config{Closed: true, Escape: 4, Limit: 1 << 20})
	var forward, turn float64
	var p Proposal
	for n := range time.Minute / tick {
		if n%4 == 0 {
			path, err := planner.Route(l.IndexOf(s.At))
			if err != nil {
				t.Fatalf("at %.2f: %v", s.At, err)
			}
			s.Route = nil
			for _, cell := range path.Cells {
				s.Route = append(s.Route, l.Centre(cell))
			}
			s.Route = checker.Smooth(s.Route, 1)
			watch(s)
		}
		if p = d.Steer(s); p.Arrived {
			return
		}
		forward += (p.Command.Forward - forward) * tick.Seconds() / lag
		turn += (p.Command.Turn - turn) * tick.Seconds() / lag
		s.At, s.Heading, s.Time = s.At.Add(geom.Heading(s.Heading).Scale(forward*tick.Seconds())), s.Heading+turn*tick.Seconds(), s.Time.Add(tick)
	}
	t.Fatalf("it is still at %.2f, heading %.2f, and proposes %+v", s.At, s.Heading, p)
}

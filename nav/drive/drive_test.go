package drive

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

var walker = body.Body{
	Diameter: 0.4, Height: 0.3,
	Limits: body.Limits{Slope: 0.3, Roughness: 0.03, Step: 0.05, Speed: 0.1, TurnRate: 0.5},
}

var (
	easy    = terrain.Cell{Certainty: 1, Danger: 0.03}
	unknown = terrain.Cell{Danger: float32(math.NaN())}
)

func mapOf(cell func(at geom.Vec2) terrain.Cell) *terrain.Map {
	lattice := geom.Lattice{Cell: 0.02}
	tiles := map[geom.Index]*terrain.Tile{}
	for key := range geom.BoxAt(geom.Index{}).Grow(4).Cells() {
		var cells []terrain.Cell
		for i := range terrain.TileBox(key).Cells() {
			cells = append(cells, cell(lattice.Centre(i)))
		}
		tiles[key] = (*terrain.Tile)(cells)
	}
	return terrain.NewMap(lattice, tiles)
}

func routeThrough(corners ...geom.Vec2) []geom.Vec2 {
	route := []geom.Vec2{{}}
	for _, corner := range corners {
		from := route[len(route)-1]
		steps := int(corner.Sub(from).Norm() / 0.02)
		for n := range steps {
			route = append(route, from.Add(corner.Sub(from).Scale(float64(n+1)/float64(steps))))
		}
	}
	return route
}

// follow drives an ideal base for up to two minutes, and shows watch each step.
func follow(t *testing.T, m *terrain.Map, route []geom.Vec2, watch func(Situation, body.Command)) (Situation, Proposal) {
	t.Helper()
	d, err := New(DefaultConfig(walker, 40*geom.Degree, 1))
	if err != nil {
		t.Fatal(err)
	}
	const tick = 20 * time.Millisecond
	s := Situation{Route: route, Map: m}
	for range 2 * time.Minute / tick {
		p := d.Steer(s)
		if p.Arrived || p.Blocked != "" {
			return s, p
		}
		watch(s, p.Command)
		s.At = s.At.Add(geom.Heading(s.Heading).Scale(p.Command.Forward * tick.Seconds()))
		s.Heading += p.Command.Turn * tick.Seconds()
		s.Time = s.Time.Add(tick)
	}
	t.Fatalf("still under way at %v", s.At)
	return s, Proposal{}
}

func TestArrivesFromAnyDirection(t *testing.T) {
	m := mapOf(func(geom.Vec2) terrain.Cell { return easy })
	for _, goal := range []geom.Vec2{{X: 1, Y: 0.3}, {X: -0.5}, {Y: -0.06}} {
		end, p := follow(t, m, routeThrough(goal), func(Situation, body.Command) {})
		if miss := end.At.Sub(goal).Norm(); !p.Arrived || miss > 0.012 {
			t.Errorf("goal %v: %+v, %.3f m off", goal, p, miss)
		}
	}
}

func TestDoesNotCutACorner(t *testing.T) {
	m := mapOf(func(at geom.Vec2) terrain.Cell {
		if at.X < 0.58 && at.Y > 0.02 {
			return terrain.Cell{Certainty: 1, Danger: float32(math.Inf(1))}
		}
		return easy
	})
	_, p := follow(t, m, routeThrough(geom.Vec2{X: 0.6}, geom.Vec2{X: 0.6, Y: 0.6}), func(s Situation, _ body.Command) {
		if s.At.X < 0.56 && s.At.Y > 0.04 {
			t.Fatalf("more than a cell into the obstacle, at %v", s.At)
		}
	})
	if !p.Arrived {
		t.Error(p.Blocked)
	}
}

func TestStopsARadiusShortOfUnassessedGround(t *testing.T) {
	m := mapOf(func(at geom.Vec2) terrain.Cell {
		if at.X > 0.6 {
			return unknown
		}
		return easy
	})
	end, p := follow(t, m, routeThrough(geom.Vec2{X: 1.5}), func(Situation, body.Command) {})
	if p.Blocked == "" || p.Command.Moves() || math.Abs(end.At.X-0.41) > 0.02 {
		t.Errorf("ended at %v with %+v", end.At, p)
	}
}

func TestSwitchesGaitBeforeRoughGroundAndBackAfter(t *testing.T) {
	m := mapOf(func(at geom.Vec2) terrain.Cell {
		if at.X > 0.6 && at.X < 1 {
			return terrain.Cell{Certainty: 1, Danger: 0.3}
		}
		return easy
	})
	follow(t, m, routeThrough(geom.Vec2{X: 1.5}), func(s Situation, c body.Command) {
		x := s.At.X
		if rough := c.Gait == body.RoughGround; !rough && x > 0.45 && x < 1 || rough && (x < 0.35 || x > 1.05) {
			t.Fatalf("%v gait at x = %.2f", c.Gait, x)
		}
	})
}

func TestTurnsToLookAtPoorlyKnownGroundAndThenGoesOn(t *testing.T) {
	route := routeThrough(geom.Vec2{X: 0.4}, geom.Vec2{X: 0.4, Y: 0.8})
	for certainty, wantLook := range map[float32]bool{1: false, 0.6: true} {
		m := mapOf(func(at geom.Vec2) terrain.Cell {
			if at.Y > 0.4 {
				return terrain.Cell{Certainty: certainty}
			}
			return easy
		})
		looked := false
		_, p := follow(t, m, route, func(s Situation, _ body.Command) {
			looked = looked || s.At == (geom.Vec2{}) && s.Heading > 35*geom.Degree
		})
		if looked != wantLook || !p.Arrived {
			t.Errorf("certainty %g: looked %v, %+v", certainty, looked, p)
		}
	}
}

// The route runs beside a wall and then behind it, where no turn shows more.
func TestDoesNotLookToAndFroForEver(t *testing.T) {
	m := mapOf(func(at geom.Vec2) terrain.Cell {
		if at.Y > 0.3 {
			return terrain.Cell{Certainty: 0.6}
		}
		return easy
	})
	turned := 0.0
	_, p := follow(t, m, routeThrough(geom.Vec2{X: 0.6}, geom.Vec2{X: 0.6, Y: 0.5}, geom.Vec2{X: -0.5, Y: 0.5}), func(s Situation, c body.Command) {
		if s.At.Norm() < 0.1 {
			turned += math.Abs(c.Turn) * 0.02
		}
	})
	if !p.Arrived || turned < 1 || turned > 2*math.Pi {
		t.Errorf("having turned by %.1f rad at the start: %+v", turned, p)
	}
}

// Package stairwell builds a hall, a straight flight of stairs and the room at
// its top, of the kinds in section V-C of Mourikis and others, "Autonomous Stair
// Climbing for Tracked Vehicles".
//
// The stairs' frame has its origin at the middle of the first riser's foot. Its x
// axis is level and leads into the flight.
package stairwell

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	hallDepth, roomDepth = 3.5, 4.0
	halfBreadth          = 2.0 // of both
	headroom             = 2.5
	railHeight           = 0.9
)

// Light is how a stairwell is lit.
type Light string

// The kinds of light.
const (
	Lit     Light = "lit"
	BackLit Light = "back-lit" // by a window at the top
	Dark    Light = "dark"
)

// Material is what the steps are covered with.
type Material struct {
	Name string
	// Slip is the slip ratio of tracks on this material, at a slope of 30°.
	Slip   float64
	finish ground.Finish
	tone   float64
	nose   float64 // the brightness of a step's front edge, against its riser
}

var materials = []Material{
	{"marble", 0.32, ground.Mottled, 1.1, 1.35},
	{"linoleum", 0.25, ground.Mottled, 0.8, 0.5},
	{"carpet", 0.15, ground.Coarse, 0.6, 1.5},
	{"metal", 0.28, ground.Plain, 0.7, 1.6},
}

// DrawMaterial returns one of the materials.
func DrawMaterial(rng random.Stream) Material { return materials[rng.IntN(len(materials))] }

// Stairwell is one flight of stairs, with its hall and its upper room. It is immutable.
type Stairwell struct {
	Flight // placed before a robot that starts at the world's origin
	Light  Light

	pit  float64 // if it is not 0, the hall is only this deep, and the upper floor goes on beyond it
	seed uint64
}

// New draws a stairwell. Every fifth seed is dark, and one in five is back-lit.
func New(seed uint64) *Stairwell {
	rng := random.New(seed, "stairwell")
	slope, pace := rng.Between(25, 35)*geom.Degree, rng.Between(0.29, 0.33)
	s := &Stairwell{
		Flight: Flight{
			Steps: 9 + rng.IntN(6), Rise: pace * math.Sin(slope), Run: pace * math.Cos(slope), Width: rng.Between(1.1, 1.7),
			Railed: rng.IntN(3) == 0, Material: DrawMaterial(rng),
		},
		Light: [...]Light{Dark, Lit, Lit, BackLit, Lit}[seed%5], seed: seed,
	}
	start := geom.Pose{
		R: geom.FromEuler(0, 0, rng.Between(-15, 15)*geom.Degree),
		T: geom.Vec3{X: -rng.Between(1.1, 1.6), Y: rng.Between(-1, 1) * (s.Width/2 - 0.35)},
	}
	s.WorldFromStairs = start.Inverse()
	return s
}

// Flights returns the one flight.
func (s *Stairwell) Flights() []*Flight { return []*Flight{&s.Flight} }

// IsFree reports whether a place in the world is in the hall, on the flight or in the room.
func (s *Stairwell) IsFree(p geom.Vec3) bool {
	return s.inside(s.WorldFromStairs.Inverse().Apply(p).XY())
}

func (s *Stairwell) inside(p geom.Vec2) bool {
	top, _ := s.Top()
	if p.X >= 0 && p.X <= top {
		return math.Abs(p.Y) < s.Width/2
	}
	return p.X > -hallDepth && p.X < top+roomDepth && math.Abs(p.Y) < halfBreadth
}

// Surface returns the floors, the steps and the walls as heights in the world.
func (s *Stairwell) Surface() *ground.Surface {
	const cell, wall = 0.03, 0.3
	top, height := s.Top()
	lattice, bounds := geom.Lattice{Cell: cell}, geom.Box{}
	for _, x := range []float64{-hallDepth - wall, top + roomDepth + wall} {
		for _, y := range []float64{-halfBreadth - wall, halfBreadth + wall} {
			bounds = bounds.Union(geom.BoxAt(lattice.IndexOf(s.WorldFromStairs.Apply(geom.Vec3{X: x, Y: y}).XY())))
		}
	}
	surface := &ground.Surface{}
	surface.Lattice = geom.Lattice{Origin: geom.Vec2{X: float64(bounds.Min.X), Y: float64(bounds.Min.Y)}.Scale(cell), Cell: cell}
	surface.Width, surface.Height = bounds.Size()
	stairsFromWorld := s.WorldFromStairs.Inverse()
	for i := range surface.Bounds().Cells() {
		at := surface.Centre(i)
		p := stairsFromWorld.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY()
		z := height + headroom
		switch beside := s.Railed && p.X >= 0 && p.X < top-2*cell && math.Abs(p.Y) < halfBreadth; {
		case s.inside(p) && s.pit > 0 && p.X < -s.pit:
			z = height
		case s.inside(p):
			z = s.Tread(p.X)
		case beside && math.Abs(p.Y) < s.Width/2+2*cell:
			z = s.Tread(p.X) + railHeight
		case beside:
			z = 0
		}
		surface.Values, surface.Cover = append(surface.Values, float32(z+s.WorldFromStairs.T.Z)), append(surface.Cover, ground.Cover{Tone: 1})
	}
	return surface
}

// Package storeys builds a house of three floors, which lie over one another. A straight flight leads to the first floor,
// and two flights that turn at a landing lead to the second. The ground floor ends at a ledge.
//
// The house's frame has its origin at the foot of the first flight, on that flight's left side. Its x axis leads up that flight.
package storeys

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	steps       = 14 // to a storey
	headroom    = 2.1
	bayDepth    = 2.4 // before each flight
	hallBreadth = 2.4
	partition   = 0.2 // the thickness of a wall
	// joined is the most by which the floors of two rooms may differ where they open into each other.
	joined = 0.75
)

// room is a box of free space, in the house's frame.
type room struct {
	low, high geom.Vec2
	// west and east are the heights of its floor at its ends. They differ only for a flight.
	west, east float64
}

func (r room) contains(p geom.Vec2) bool {
	return p.X >= r.low.X && p.X <= r.high.X && p.Y >= r.low.Y && p.Y <= r.high.Y
}

func (r room) floorAt(x float64) float64 {
	return r.west + (r.east-r.west)*(x-r.low.X)/(r.high.X-r.low.X)
}
func (r room) floor() float64   { return min(r.west, r.east) }
func (r room) ceiling() float64 { return max(r.west, r.east) + headroom }

// Stop is a pose on one of the house's levels, in the world. The landing counts as a level.
type Stop struct {
	Level   int
	At      geom.Vec2
	Heading float64
}

// House is one such house. It is immutable.
type House struct {
	// Tour faces each flight in turn from below, and ends on the top floor, over the hall in which the robot starts.
	Tour []Stop

	worldFromHouse geom.Pose
	rooms          []room
	flights        []*stairwell.Flight // the ledge is the last
	seed           uint64
}

// New draws a house round a robot that starts at the world's origin, facing the ledge.
func New(seed uint64) *House {
	rng := random.New(seed, "storeys")
	rise, run, width := rng.Between(0.16, 0.175), rng.Between(0.28, 0.31), rng.Between(1.3, 1.6)
	storey, length, half := steps*rise, (steps-1)*run, (steps/2-1)*run
	edge, drop := rng.Between(1.4, 1.8), rng.Between(0.4, 0.7) // of the ledge
	start := geom.Pose{
		R: geom.FromEuler(0, 0, rng.Between(-20, 20)*geom.Degree),
		T: geom.Vec3{X: rng.Between(-1, -0.6), Y: partition + hallBreadth/2 + rng.Between(-0.2, 0.2)},
	}
	h := &House{worldFromHouse: start.Inverse(), seed: seed}

	// The first flight runs along the south of the halls, and the other two lie side by side to their north.
	west, east, north := -bayDepth, length+bayDepth, partition+hallBreadth
	inner, outer := north+partition, north+2*partition+width
	box := func(x0, x1, y0, y1, west, east float64) {
		h.rooms = append(h.rooms, room{geom.Vec2{X: x0, Y: y0}, geom.Vec2{X: x1, Y: y1}, west, east})
	}
	level := func(x0, x1, y0, y1, z float64) { box(x0, x1, y0, y1, z, z) }
	level(west, edge, partition, north, 0)
	level(edge, east, partition, north, -drop)
	level(west, 0, -width, partition, 0)
	box(0, length, -width, 0, 0, storey)
	level(length, east, -width, partition, storey)
	for _, z := range []float64{storey, 2 * storey} {
		level(west, east, partition, north, z)
		level(length, east, north, outer+width, z)
	}
	box(length-half, length, outer, outer+width, 1.5*storey, storey)
	level(length-half-bayDepth, length-half, inner, outer+width, 1.5*storey)
	box(length-half, length, inner, inner+width, 1.5*storey, 2*storey)

	material := stairwell.DrawMaterial(rng)
	for level, f := range []struct {
		foot    geom.Vec3
		heading float64
		steps   int
	}{
		{geom.Vec3{Y: -width / 2}, 0, steps},
		{geom.Vec3{X: length, Y: outer + width/2, Z: storey}, math.Pi, steps / 2},
		{geom.Vec3{X: length - half, Y: inner + width/2, Z: 1.5 * storey}, 0, steps / 2},
	} {
		const standOff = 1.4
		frame := h.worldFromHouse.Mul(geom.Pose{R: geom.FromEuler(0, 0, f.heading), T: f.foot})
		h.flights = append(h.flights, &stairwell.Flight{Steps: f.steps, Rise: rise, Run: run, Width: width, Material: material, WorldFromStairs: frame})
		h.Tour = append(h.Tour, Stop{level, frame.Apply(geom.Vec3{X: -standOff}).XY(), frame.R.Yaw()})
	}
	goal := h.worldFromHouse.Apply(geom.Vec3{X: rng.Between(0.5, 1.5), Y: partition + hallBreadth/2})
	h.Tour = append(h.Tour, Stop{len(h.flights), goal.XY(), geom.WrapAngle(h.worldFromHouse.R.Yaw() + math.Pi)})
	h.flights = append(h.flights, &stairwell.Flight{
		Steps: 1, Rise: drop, Run: run, Width: hallBreadth, Material: material,
		WorldFromStairs: h.worldFromHouse.Mul(geom.Pose{R: geom.FromEuler(0, 0, math.Pi), T: geom.Vec3{X: edge, Y: partition + hallBreadth/2, Z: -drop}}),
	})
	return h
}

// Flights returns the three flights, the lowest first, and then the ledge.
func (h *House) Flights() []*stairwell.Flight { return h.flights }

// IsFree reports whether a place in the world is in a room or on a flight, for a robot whose base is at its height.
func (h *House) IsFree(p geom.Vec3) bool {
	p = h.worldFromHouse.Inverse().Apply(p)
	return slices.ContainsFunc(h.rooms, func(r room) bool { return r.contains(p.XY()) && math.Abs(p.Z-r.floorAt(p.X)) <= joined })
}

// Surface returns the ground floor and its walls as heights in the world.
func (h *House) Surface() *ground.Surface {
	const cell, reach = 0.04, 9
	surface := &ground.Surface{}
	surface.Lattice = geom.Lattice{Origin: geom.Vec2{X: -reach, Y: -reach}, Cell: cell}
	surface.Width, surface.Height = 2*reach/cell, 2*reach/cell
	houseFromWorld := h.worldFromHouse.Inverse()
	for i := range surface.Bounds().Cells() {
		at := surface.Centre(i)
		p, z := houseFromWorld.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY(), headroom
		for _, r := range h.rooms {
			if r.contains(p) {
				z = min(z, r.floorAt(p.X))
			}
		}
		surface.Values, surface.Cover = append(surface.Values, float32(z)), append(surface.Cover, ground.Cover{Tone: 1})
	}
	return surface
}

package storeys

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/nav/geom"
)

// builder collects faces. Each is given as a corner and two sides, and shows toward their cross product.
type builder struct {
	*House
	rng   random.Stream
	faces []ground.Face
}

// Faces returns all that a camera can see, in the world.
func (h *House) Faces() []ground.Face {
	b := &builder{House: h, rng: random.New(h.seed, "storeys' faces")}
	for n, f := range h.flights {
		b.faces = append(b.faces, f.Faces(stairwell.Lit, h.seed+uint64(n))...)
	}
	floorTone := b.rng.Between(0.7, 1)
	for _, r := range h.rooms {
		length, breadth := geom.Vec3{X: r.high.X - r.low.X}, geom.Vec3{Y: r.high.Y - r.low.Y}
		if r.west == r.east {
			b.add(above(r.low, r.floor()), length, breadth, ground.Coarse, floorTone)
		}
		b.add(above(r.low, r.ceiling()), breadth, length, ground.Plain, 1.3)
		corners := []geom.Vec2{r.low, {X: r.high.X, Y: r.low.Y}, r.high, {X: r.low.X, Y: r.high.Y}}
		for n, from := range corners {
			b.side(r, from, corners[(n+1)%len(corners)])
		}
	}
	return b.faces
}

func above(p geom.Vec2, z float64) geom.Vec3 { return geom.Vec3{X: p.X, Y: p.Y, Z: z} }

func (b *builder) add(corner, u, v geom.Vec3, finish ground.Finish, tone float64) {
	f := ground.Face{Finish: finish}
	for i, p := range [4]geom.Vec3{corner, corner.Add(u), corner.Add(u).Add(v), corner.Add(v)} {
		f.Corners[i], f.Brightness[i] = b.worldFromHouse.Apply(p), float32(tone)
	}
	b.faces = append(b.faces, f)
}

// opening is a stretch of a room's side that leads into another room.
type opening struct{ from, to, lintel float64 }

// side adds the wall between two corners of a room, which are in anticlockwise order.
func (b *builder) side(r room, from, to geom.Vec2) {
	length := to.Sub(from).Norm()
	along, done := to.Sub(from).Scale(1/length), 0.0
	tone := b.rng.Between(0.8, 1.15)
	wall := func(start, end, bottom float64) {
		if end > start && bottom < r.ceiling() {
			b.add(above(from.Add(along.Scale(start)), bottom), geom.Vec3{Z: r.ceiling() - bottom}, above(along.Scale(end-start), 0), ground.Mottled, tone)
		}
	}
	for _, o := range append(b.openings(r, from, along, length), opening{length, length, 0}) {
		wall(done, o.from, r.floor())
		wall(o.from, o.to, o.lintel)
		if r.west == r.east {
			b.panels(above(from.Add(along.Scale(done)), r.floor()), along, o.from-done)
		}
		done = o.to
	}
}

// openings returns those of a side, in order.
func (h *House) openings(r room, from, along geom.Vec2, length float64) (all []opening) {
	const touch = 1e-6
	outward := geom.Vec2{X: along.Y, Y: -along.X}
	for _, other := range h.rooms {
		low, high := other.low.Sub(from).Dot(along), other.high.Sub(from).Dot(along)
		o := opening{max(0, min(low, high)), min(length, max(low, high)), other.ceiling()}
		middle := from.Add(along.Scale((o.from + o.to) / 2))
		if o.to-o.from > touch && other.contains(middle.Add(outward.Scale(touch))) && math.Abs(other.floorAt(middle.X)-r.floorAt(middle.X)) <= joined {
			all = append(all, o)
		}
	}
	slices.SortFunc(all, func(a, b opening) int { return cmp.Compare(a.from, b.from) })
	return all
}

// panels hangs boards of several sizes along a wall. They alone tell the two upper floors apart.
func (b *builder) panels(start geom.Vec3, along geom.Vec2, length float64) {
	const proud = 0.01
	start = start.Add(geom.Vec3{X: -along.Y, Y: along.X}.Scale(proud))
	for at := b.rng.Between(0.1, 0.8); ; at += b.rng.Between(0.2, 1) {
		width := b.rng.Between(0.3, 0.8)
		if at+width > length {
			return
		}
		corner := start.Add(above(along.Scale(at), b.rng.Between(0.1, 0.6)))
		b.add(corner, geom.Vec3{Z: b.rng.Between(0.3, 1.2)}, above(along.Scale(width), 0), ground.Coarse, b.rng.Between(0.35, 1.5))
		at += width
	}
}

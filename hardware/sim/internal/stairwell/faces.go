package stairwell

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// builder collects faces. Each is given as a corner and two sides, and shows
// toward their cross product.
type builder struct {
	*Flight
	Light      Light
	rng        random.Stream
	lightNoise random.Noise // makes the lighting uneven
	faces      []ground.Face
}

// Faces returns all that a camera can see, in the world.
func (s *Stairwell) Faces() []ground.Face {
	b := s.build(s.Light, s.seed)
	b.rooms()
	b.drops(s.pit)
	return b.faces
}

// Faces returns the steps and any railings, in the world. Walls and floors are the building's.
func (f *Flight) Faces(light Light, seed uint64) []ground.Face { return f.build(light, seed).faces }

func (f *Flight) build(light Light, seed uint64) *builder {
	rng := random.New(seed, "stairwell's faces")
	b := &builder{Flight: f, Light: light, rng: rng, lightNoise: rng.Noise(1.5)}
	for n := range f.Steps {
		b.step(n)
	}
	if f.Railed {
		b.railing(-1)
		b.railing(1)
	}
	return b
}

func xyz(x, y, z float64) geom.Vec3 { return geom.Vec3{X: x, Y: y, Z: z} }

// add takes a tone for each corner, or one for all.
func (b *builder) add(corner, u, v geom.Vec3, finish ground.Finish, tones ...float64) {
	f := ground.Face{Finish: finish}
	for i, p := range [4]geom.Vec3{corner, corner.Add(u), corner.Add(u).Add(v), corner.Add(v)} {
		f.Corners[i] = b.WorldFromStairs.Apply(p)
		f.Brightness[i] = float32(tones[i%len(tones)] * b.illumination(p, u.Cross(v).Unit()))
	}
	b.faces = append(b.faces, f)
}

// illumination comes from above, or when back-lit from beyond the top.
func (b *builder) illumination(p, normal geom.Vec3) float64 {
	uneven := 1 + 0.3*b.lightNoise.At(geom.Vec2{X: p.X, Y: p.Y + p.Z})
	if b.Light == BackLit {
		return uneven * (0.6 + 0.35*normal.X + 0.4*max(0, normal.Z))
	}
	return uneven * (0.8 + 0.25*normal.Z + 0.08*normal.Y)
}

// step adds a riser, its nose and its tread. They are darker near the walls and at the riser's foot. In a dark
// stairwell, the ends of a step may fade out almost completely.
func (b *builder) step(n int) {
	const nose, foot = 0.022, 0.75
	m, x, z := b.Material, float64(n)*b.Run, float64(n)*b.Rise
	tone := m.tone * b.rng.Between(0.93, 1.07)
	fade := func() (width, left float64) {
		if b.Light == Dark {
			return b.rng.Between(0.1, 0.4), b.rng.Between(0.1, 0.5)
		}
		return b.rng.Between(0.05, 0.15), b.rng.Between(0.6, 0.9)
	}
	rightWidth, right := fade()
	leftWidth, left := fade()
	ys := [4]float64{-b.Width / 2, rightWidth - b.Width/2, b.Width/2 - leftWidth, b.Width / 2}
	shades := [4]float64{right * tone, tone, tone, left * tone}
	for i := range 3 {
		across, from, to := xyz(0, ys[i+1]-ys[i], 0), shades[i], shades[i+1]
		b.add(xyz(x, ys[i], z), xyz(0, 0, b.Rise-nose), across, m.finish, foot*from, from, to, foot*to)
		b.add(xyz(x, ys[i], z+b.Rise-nose), xyz(0, 0, nose), across, m.finish, m.nose*from, m.nose*from, m.nose*to, m.nose*to)
		if n < b.Steps-1 {
			b.add(xyz(x, ys[i], z+b.Rise), xyz(b.Run, 0, 0), across, m.finish, from, foot*from, foot*to, to)
		}
	}
}

// railing adds a post to each step on one side, and a rail over them.
func (b *builder) railing(side float64) {
	const thickness = 0.035
	y := side*(b.Width+thickness)/2 - thickness/2
	for n := range b.Steps - 1 {
		x := (float64(n) + 0.3) * b.Run
		b.bar(xyz(x, y, 0), xyz(thickness, 0, 0), xyz(0, thickness, 0), xyz(0, 0, b.Tread(x)+railHeight), 0.35)
	}
	top, height := b.Top()
	b.bar(xyz(0, y, b.Rise+railHeight-0.06), xyz(top, 0, height-b.Rise), xyz(0, thickness, 0), xyz(0, 0, 0.06), 0.45)
}

// bar adds the six faces of a solid, whose sides are right-handed.
func (b *builder) bar(corner, u, v, w geom.Vec3, tone float64) {
	for range 3 {
		b.add(corner, v, u, ground.Plain, tone)
		b.add(corner.Add(w), u, v, ground.Plain, tone)
		u, v, w = v, w, u
	}
}

// rooms adds the floors and walls. Skirting, lintel, door and window run parallel
// to the steps, and a picture hangs askew.
func (b *builder) rooms() {
	top, height := b.Top()
	roof, end, half := height+headroom, top+roomDepth, b.Width/2
	wall, floor := b.rng.Between(0.9, 1.3), b.rng.Between(0.7, 1)
	if b.Light == Dark {
		wall *= 0.4
	}
	length, breadth, up := xyz(end+hallDepth, 0, 0), xyz(0, 2*halfBreadth, 0), xyz(0, 0, roof)
	front := 0.0
	if b.Railed {
		front = top
	} else if b.Steps > 1 {
		b.add(xyz(0, half, 0), xyz(top, 0, 0), up, ground.Mottled, wall)
		b.add(xyz(0, -half, 0), up, xyz(top, 0, 0), ground.Mottled, wall)
	}
	for _, y := range []float64{-halfBreadth, half} {
		wing := xyz(0, halfBreadth-half, 0)
		b.add(xyz(front, y, 0), up, wing, ground.Mottled, wall)
		b.add(xyz(front-0.01, y, 0), xyz(0, 0, 0.08), wing, ground.Plain, 0.4*wall)
		b.add(xyz(top, y, height), wing, xyz(0, 0, headroom), ground.Mottled, wall)
	}
	lintel := b.Tread(front) + 2.1
	b.add(xyz(front, -half, lintel), xyz(0, 0, roof-lintel), xyz(0, b.Width, 0), ground.Mottled, wall)

	b.add(xyz(-hallDepth, -halfBreadth, -b.Gap), xyz(hallDepth+front, 0, 0), breadth, ground.Coarse, floor)
	b.add(xyz(top, -halfBreadth, height), xyz(roomDepth, 0, 0), breadth, ground.Coarse, floor)
	b.add(xyz(-hallDepth, -halfBreadth, roof), breadth, length, ground.Plain, 1.4*wall)
	b.add(xyz(-hallDepth, halfBreadth, 0), length, up, ground.Mottled, wall)
	b.add(xyz(-hallDepth, -halfBreadth, 0), up, length, ground.Mottled, wall)
	b.add(xyz(-hallDepth, -halfBreadth, 0), breadth, up, ground.Mottled, wall)
	b.add(xyz(end, -halfBreadth, height), xyz(0, 0, headroom), breadth, ground.Mottled, wall)
	b.add(xyz(end-0.01, -halfBreadth, height), xyz(0, 0, 0.08), breadth, ground.Plain, 0.4*wall)

	b.add(xyz(end-0.02, b.rng.Between(-1.8, -0.9), height), xyz(0, 0, 2), xyz(0, 0.85, 0), ground.Plain, 0.5*wall)
	sin, cos := math.Sincos(b.rng.Sign() * b.rng.Between(3, 8) * geom.Degree)
	b.add(xyz(end-0.02, b.rng.Between(0.1, 0.8), height+1.2), xyz(0, -sin, cos).Scale(0.6), xyz(0, cos, sin), ground.Coarse, 0.5*wall)
	if b.Light == BackLit {
		const daylight = 40
		b.add(xyz(end-0.03, -1.7, height+0.7), xyz(0, 0, headroom-0.8), xyz(0, 3.4, 0), ground.Plain, daylight)
		b.add(xyz(top-0.5, -1, roof-0.01), xyz(0, 2, 0), xyz(roomDepth, 0, 0), ground.Plain, daylight)
	}
}

// drops adds the walls of a sunken hall, and the far side of a pit of some breadth.
func (b *builder) drops(pit float64) {
	const tone = 0.8
	length, breadth := xyz(hallDepth, 0, 0), xyz(0, 2*halfBreadth, 0)
	if up := xyz(0, 0, b.Gap); b.Gap > 0 {
		corner := xyz(-hallDepth, -halfBreadth, -b.Gap)
		b.add(corner, breadth, up, ground.Mottled, tone)
		b.add(corner, up, length, ground.Mottled, tone)
		b.add(corner.Add(breadth), length, up, ground.Mottled, tone)
		b.add(corner.Add(length), up, breadth, ground.Mottled, tone)
	}
	if _, height := b.Top(); pit > 0 {
		b.add(xyz(-pit, -halfBreadth, 0), breadth, xyz(0, 0, height), ground.Mottled, tone)
		b.add(xyz(-hallDepth, -halfBreadth, height), xyz(hallDepth-pit, 0, 0), breadth, ground.Coarse, tone)
	}
}

package land

import (
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	plantLength, plantWidth = 14.0, 9.0 // the sides of the rectangle that the round follows
	plantAisle              = 2.6       // from there to a wall
	gaugeDistance           = 1.3       // from a stop to its gauge
)

// PlantStarts returns the plant's starts.
func PlantStarts() []Start {
	return []Start{{}, {geom.Vec2{X: 13.7, Y: 0.4}, 1.2}, {geom.Vec2{X: 14.3, Y: 8.8}, -2.8}, {geom.Vec2{X: 0.3, Y: 9.2}, -1.1}, {geom.Vec2{X: 1, Y: 1.4}, -2.4}}
}

// Station is a place on the plant's round. One that has a name faces a gauge.
type Station struct {
	Name string
	Start
}

// Plant is a round of 46 m about a pump house, past three gauges. The numbers are the starts:
//
//	+----------------tank--------+
//	|  3                      2  |
//	|      +--------------+   valve
//	|      +--------------+      |
//	|  0 4                    1  |
//	+---pump---------------------+
type Plant struct {
	Surface *ground.Surface
	Round   []Station    // anticlockwise, ending at the first start
	Dials   []ground.Box // which only cameras see
	// After day 0, people walk to and fro between the two ends of each of Walks, and a crate stands in the way at each
	// of Crates in turn.
	Walks  [][2]geom.Vec2
	Crates []ground.Box
}

// NewPlant lays out the plant that a seed gives. Its gauges read differently on each day.
func NewPlant(seed uint64, day int) *Plant {
	rng, today := random.New(seed, "plant"), random.New(seed, fmt.Sprint("plant, day ", day))
	at := func(x, y float64) Start { return Start{At: geom.Vec2{X: x, Y: y}} }
	facing := func(x, y, heading float64) Start { return Start{geom.Vec2{X: x, Y: y}, heading} }
	p := &Plant{Surface: plantGround(rng), Round: []Station{
		{"pump", facing(3, 0, -math.Pi/2)}, {"", at(plantLength, 0)}, {"valve", facing(plantLength, 6, 0)}, {"", at(plantLength, plantWidth)},
		{"tank", facing(10, plantWidth, math.Pi/2)}, {"", at(0, plantWidth)}, {"", at(0, 0)},
	}}
	for _, block := range plantWalls(rng) {
		stand(p.Surface, block)
	}
	for _, s := range p.Round {
		if s.Name != "" {
			ahead, left := geom.Heading(s.Heading), geom.Heading(s.Heading+math.Pi/2)
			face := s.At.Add(ahead.Scale(gaugeDistance))
			stand(p.Surface, blockBetween(face.Add(ahead.Scale(0.1)).Sub(left.Scale(0.5)), face.Add(ahead.Scale(1.5)).Add(left.Scale(0.5)), rng.Between(0.9, 1.3)))
			p.Dials = append(p.Dials, dial(face, s.Heading, today.Between(0.15, 0.85))...)
		}
	}
	if day > 0 {
		p.Walks = [][2]geom.Vec2{{{X: 11.5, Y: -2}, {X: 11.5, Y: 2}}, {{X: -2, Y: 6.5}, {X: 2, Y: 6.5}}}
		for _, middle := range [...]geom.Vec2{{X: 7.5}, {X: 5, Y: plantWidth}, {Y: 3.5}} {
			middle, half := middle.Add(geom.Vec2{X: today.Between(-0.2, 0.2), Y: today.Between(-0.2, 0.2)}), geom.Vec2{X: 0.3, Y: 0.3}
			crate := blockBetween(middle.Sub(half), middle.Add(half), 0.7)
			crate.Low.Z = -0.2
			p.Crates = append(p.Crates, crate)
		}
		p.Crates = slices.Concat(p.Crates[day%len(p.Crates):], p.Crates[:day%len(p.Crates)])
	}
	return p
}

// plantGround is rolling gravel, at height 0 at every start.
func plantGround(rng random.Stream) *ground.Surface {
	const margin = plantAisle + 1.4
	s, hills, toneNoise := &ground.Surface{}, rng.Noise(4), rng.Noise(0.7)
	s.Lattice = geom.Lattice{Origin: geom.Vec2{X: -margin, Y: -margin}, Cell: campusCell}
	s.Width, s.Height = (plantLength+2*margin)/campusCell, (plantWidth+2*margin)/campusCell
	for i := range s.Bounds().Cells() {
		p := s.Centre(i)
		s.Values = append(s.Values, float32(0.08*hills.At(p)*ground.Smoothstep(1, 4, fromStarts(PlantStarts(), p))))
		s.Cover = append(s.Cover, ground.Cover{Gravel: 1, Tone: float32(1 + 0.14*toneNoise.At(p))})
	}
	return s
}

// plantWalls returns the pump house, and a wall round the plant with bays of many widths and depths.
func plantWalls(rng random.Stream) []ground.Box {
	blocks := []ground.Box{blockBetween(geom.Vec2{X: plantAisle, Y: plantAisle}, geom.Vec2{X: plantLength - plantAisle, Y: plantWidth - plantAisle}, 2.6)}
	corners := [...]geom.Vec2{{}, {X: plantLength}, {X: plantLength, Y: plantWidth}, {Y: plantWidth}, {}}
	for n, from := range corners[:4] {
		side := corners[n+1].Sub(from)
		along, out := geom.Heading(side.Angle()), geom.Heading(side.Angle()-math.Pi/2)
		for begin := -plantAisle - 1; begin < side.Norm()+plantAisle+1; {
			end := begin + rng.Between(1.5, 4)
			front := from.Add(along.Scale(begin)).Add(out.Scale(plantAisle + rng.Between(0, 1)))
			blocks = append(blocks, blockBetween(front, from.Add(along.Scale(end)).Add(out.Scale(plantAisle+2)), rng.Between(2, 3.5)))
			begin = end
		}
	}
	return blocks
}

// dial returns a gauge's face, marks and needle, as seen along a heading. The reading is a share of its scale.
func dial(at geom.Vec2, heading, reading float64) (boxes []ground.Box) {
	const radius, height, sweep, light, dark = 0.2, 0.3, 1.5 * math.Pi, 2.2, 0.1
	// Each part is a bar along z, turned about the line of sight.
	bar := func(turn, from, to, halfWidth, proud, tone float64) {
		place := geom.Pose{R: geom.FromEuler(turn, 0, heading), T: geom.Vec3{X: at.X, Y: at.Y, Z: height}}
		boxes = append(boxes, ground.Box{
			Low: geom.Vec3{X: -proud, Y: -halfWidth, Z: from}, High: geom.Vec3{X: 0.1, Y: halfWidth, Z: to}, Cloth: &ground.Cloth{WorldFromBox: place, Tone: tone},
		})
	}
	for n := range 6 {
		bar(float64(n)*math.Pi/6, -radius, radius, radius*math.Tan(math.Pi/12), 0, light)
	}
	for n := range 7 {
		bar(sweep*(float64(n)/6-0.5), 0.75*radius, 0.95*radius, 0.008, 0.004, dark)
	}
	bar(sweep*(reading-0.5), -0.15*radius, 0.7*radius, 0.01, 0.008, dark)
	return boxes
}

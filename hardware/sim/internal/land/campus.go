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
	campusCell             = 0.1
	roadLength, roadWidth  = 46.0, 32.0 // the sides of the rectangle that the road's middle follows
	roadHalf, maxSetBack   = 3.0, 2.0
	courtHalf, courtHeight = 4.0, 2.6
)

// Start is where a robot stands at first.
type Start struct {
	At      geom.Vec2
	Heading float64
}

// CampusStarts returns the campus's starts. The last two are the same spot in each of its courts.
func CampusStarts() []Start {
	return []Start{
		{},
		{geom.Vec2{X: 36, Y: 0.5}, 0.4}, {geom.Vec2{X: 46.5, Y: 13}, -2}, {geom.Vec2{X: 38, Y: 31.5}, 2.7},
		{geom.Vec2{X: 9, Y: 32.5}, -0.5}, {geom.Vec2{X: -0.5, Y: 12}, -1.2},
		{geom.Vec2{X: roadLength / 2}, 0}, {geom.Vec2{X: roadLength / 2, Y: roadWidth}, math.Pi},
	}
}

// Campus is a ring road of 156 m between buildings. It passes through two walled courts that are exactly alike.
// The numbers are the starts:
//
//	+------------------------------------+
//	|     4        |  7  |       3       |
//	|    +--------------------------+    |
//	|  5 |        buildings         | 2  |
//	|    +--------------------------+    |
//	|  0           |  6  |      1        |
//	+------------------------------------+
type Campus struct {
	Surface *ground.Surface
	Lap     []geom.Vec2 // goals along the road, anticlockwise, ending at the first start
}

// NewCampus lays out the campus that a seed gives. On each day after day 0, a third of its crates stand elsewhere.
func NewCampus(seed uint64, day int) *Campus {
	c := &Campus{Surface: &ground.Surface{}}
	for _, corner := range [...]geom.Vec2{{X: 12}, {X: roadLength / 2}, {X: 34}, {X: roadLength}, {X: roadLength, Y: roadWidth / 2}, {X: roadLength, Y: roadWidth}} {
		c.Lap = append(c.Lap, corner)
	}
	for _, goal := range slices.Clone(c.Lap) {
		c.Lap = append(c.Lap, opposite(goal))
	}
	rng := random.New(seed, "campus")
	c.layGround(rng)
	for _, block := range slices.Concat(buildings(rng), courts()) {
		stand(c.Surface, block)
	}
	const crates = 24
	today := random.New(seed, fmt.Sprint("campus, day ", day))
	for range crates {
		crate := c.newCrate(rng)
		if day > 0 && today.IntN(3) == 0 {
			crate = c.newCrate(today)
		}
		stand(c.Surface, crate)
	}
	return c
}

// opposite turns a point half a turn about the middle of the campus.
func opposite(p geom.Vec2) geom.Vec2 { return geom.Vec2{X: roadLength, Y: roadWidth}.Sub(p) }

// blockBetween returns a block with two given corners.
func blockBetween(a, b geom.Vec2, top float64) ground.Box {
	return ground.Box{Low: geom.Vec3{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, High: geom.Vec3{X: max(a.X, b.X), Y: max(a.Y, b.Y), Z: top}}
}

// fromCourts returns the distance from a point to the nearer court.
func fromCourts(p geom.Vec2) float64 {
	court := blockBetween(geom.Vec2{X: roadLength/2 - courtHalf, Y: -roadHalf}, geom.Vec2{X: roadLength/2 + courtHalf, Y: roadHalf}, 0)
	return min(court.Distance(p), court.Distance(opposite(p)))
}

func fromStarts(starts []Start, p geom.Vec2) float64 {
	nearest := math.Inf(1)
	for _, s := range starts {
		nearest = min(nearest, s.At.Sub(p).Norm())
	}
	return nearest
}

// layGround lays rolling gravel. It is level in the courts, so that they are alike, and at height 0 at every start.
func (c *Campus) layGround(rng random.Stream) {
	const margin = roadHalf + maxSetBack + 0.5
	s, hills, toneNoise := c.Surface, rng.Noise(6), rng.Noise(0.7)
	s.Lattice = geom.Lattice{Origin: geom.Vec2{X: -margin, Y: -margin}, Cell: campusCell}
	s.Width, s.Height = (roadLength+2*margin)/campusCell, (roadWidth+2*margin)/campusCell
	for i := range s.Bounds().Cells() {
		p := s.Centre(i)
		s.Values = append(s.Values, float32(0.25*hills.At(p)*ground.Smoothstep(1, 6, min(fromStarts(CampusStarts(), p), fromCourts(p)))))
		s.Cover = append(s.Cover, ground.Cover{Gravel: 1, Tone: float32(1 + 0.14*toneNoise.At(p))})
	}
}

// buildings lines both sides of the road with fronts of many widths, heights and set-backs.
func buildings(rng random.Stream) (blocks []ground.Box) {
	const back = roadHalf + maxSetBack + 0.5
	corners := [...]geom.Vec2{{}, {X: roadLength}, {X: roadLength, Y: roadWidth}, {Y: roadWidth}, {}}
	for n, from := range corners[:4] {
		length := corners[n+1].Sub(from).Norm()
		along := corners[n+1].Sub(from).Scale(1 / length)
		at := func(ahead, left float64) geom.Vec2 {
			return from.Add(along.Scale(ahead)).Add(geom.Vec2{X: -along.Y, Y: along.X}.Scale(left))
		}
		// The inner row stops short of each corner, and the outer one runs past it.
		for _, row := range [...]struct{ side, inset float64 }{{1, roadHalf + maxSetBack/2}, {-1, -back}} {
			for begin := row.inset; begin < length-row.inset; {
				end := min(begin+rng.Between(2.5, 7), length-row.inset)
				front := roadHalf + rng.Between(0, maxSetBack)
				blocks = append(blocks, blockBetween(at(begin, row.side*front), at(end, row.side*back), rng.Between(2.6, 4)))
				begin = end
			}
		}
	}
	inner := geom.Vec2{X: back, Y: back}
	return append(blocks, blockBetween(inner, opposite(inner), courtHeight))
}

// courts returns the walls of both courts. Their gates are offset, so that little of the road shows from inside.
func courts() (blocks []ground.Box) {
	const west, east, wall, side = roadLength/2 - courtHalf, roadLength/2 + courtHalf, 0.3, roadHalf + maxSetBack
	for _, b := range [...][5]float64{
		{west, roadHalf, east, side, courtHeight}, {west, -side, east, -roadHalf, courtHeight},
		{west, -side, west + wall, 0.6, courtHeight}, {west, 2.6, west + wall, side, courtHeight},
		{east - wall, -0.6, east, side, courtHeight}, {east - wall, -side, east, -2.6, courtHeight},
		{west + 1.5, -roadHalf, west + 3, -2.2, 1.4}, // a cabinet, without which each court would be symmetric
	} {
		low, high := geom.Vec2{X: b[0], Y: b[1]}, geom.Vec2{X: b[2], Y: b[3]}
		blocks = append(blocks, blockBetween(low, high, b[4]), blockBetween(opposite(low), opposite(high), b[4]))
	}
	return blocks
}

// newCrate puts a crate beside the middle of the road, clear of the starts, the lap's goals and the courts' gates.
func (c *Campus) newCrate(rng random.Stream) ground.Box {
	for {
		at, aside := geom.Vec2{}, rng.Sign()*rng.Between(1.4, 2.6)
		if along := rng.Between(0, roadLength+roadWidth); along < roadLength {
			at = geom.Vec2{X: along, Y: aside}
		} else {
			at = geom.Vec2{X: roadLength + aside, Y: along - roadLength}
		}
		if rng.Sign() > 0 {
			at = opposite(at)
		}
		half, top := geom.Vec2{X: rng.Between(0.3, 0.6), Y: rng.Between(0.3, 0.6)}, rng.Between(0.7, 1.4)
		nearGoal := slices.ContainsFunc(c.Lap, func(goal geom.Vec2) bool { return goal.Sub(at).Norm() < 2.2 })
		if !nearGoal && fromStarts(CampusStarts(), at) > 2.2 && fromCourts(at) > 3 {
			return blockBetween(at.Sub(half), at.Add(half), top)
		}
	}
}

// stand raises a block of bare stone. The ground next to it is bare too, or gravel would be drawn up its faces.
func stand(s *ground.Surface, block ground.Box) {
	cells := geom.BoxAt(s.IndexOf(block.Low.XY())).Union(geom.BoxAt(s.IndexOf(block.High.XY()))).Grow(2)
	for i := range cells.Intersect(s.Bounds()).Cells() {
		n, away := i.Y*s.Width+i.X, block.Distance(s.Centre(i))
		if away == 0 {
			s.Values[n] = max(s.Values[n], float32(block.High.Z))
		}
		if away < 1.5*campusCell {
			s.Cover[n].Gravel = 0
		}
	}
}

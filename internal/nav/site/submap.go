package site

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// maxSubmapRadius bounds a submap, in cells.
const maxSubmapRadius = 400

// submap is the ground round one keyframe, on the site's lattice as it lay when the submap was
// frozen. It moves with the keyframe afterwards. It never changes.
type submap struct {
	serial       uint32
	siteFromBody geom.Pose // the keyframe's, then
	south        int       // the first row's y
	rows         []row
}

// row is a run of cells from west to east.
type row struct {
	west  int
	cells []packedCell
}

// packedCell is a terrain.Cell in under a third of the memory. The zero value is unknown.
type packedCell struct {
	Height                 int16 // in millimetres above the keyframe
	Slope, Roughness, Step companded
	Certainty, Danger      uint8
	Known                  uint8 // the flags below, and the hazard above them
}

const (
	hasHeight = 1 << iota
	hasHazards
	hasDanger
	hazardShift = iota
)

const maxDanger, untraversable = 250, 255

// companded holds the square root of a value from 0 to maxCompanded, so that small values are the most precise:
// a step of 5 cm to within 2 mm, and a slope of 20° to within 0.3°.
type companded uint8

const maxCompanded = 4.0

func compand(v float32) companded {
	return companded(math.Round(math.MaxUint8 * math.Sqrt(min(max(float64(v), 0)/maxCompanded, 1))))
}

func (c companded) value() float32 {
	return float32(c) * float32(c) * (maxCompanded / math.MaxUint8 / math.MaxUint8)
}

func (p packedCell) hazard() terrain.Hazard { return terrain.Hazard(p.Known >> hazardShift) }

func pack(c terrain.Cell, base float64) (p packedCell) {
	if c.Seen() {
		p.Height, p.Known = int16(min(max(math.Round(1000*(float64(c.Height)-base)), math.MinInt16), math.MaxInt16)), hasHeight
	}
	if hazards := float64(c.Slope + c.Roughness + c.Step); !math.IsNaN(hazards) {
		p.Slope, p.Roughness, p.Step = compand(c.Slope), compand(c.Roughness), compand(c.Step)
		p.Known |= hasHazards
	}
	if c.Assessed() {
		p.Certainty, p.Known = uint8(math.Round(100*float64(c.Certainty))), p.Known|hasDanger|uint8(c.Hazard)<<hazardShift
		if p.Danger = untraversable; !c.Untraversable() {
			// It is rounded up, less the error of a float, so that packing it again does not raise it.
			p.Danger = uint8(math.Ceil(maxDanger*float64(c.Danger) - 1e-3))
		}
	}
	return p
}

func (p packedCell) unpack(base float64) terrain.Cell {
	nan := float32(math.NaN())
	c := terrain.Cell{Height: nan, Slope: nan, Roughness: nan, Step: nan, Danger: nan}
	if p.Known&hasHeight != 0 {
		c.Height = float32(base + float64(p.Height)/1000)
	}
	if p.Known&hasHazards != 0 {
		c.Slope, c.Roughness, c.Step = p.Slope.value(), p.Roughness.value(), p.Step.value()
	}
	if p.Known&hasDanger != 0 {
		c.Certainty, c.Danger, c.Hazard = float32(p.Certainty)/100, float32(p.Danger)/maxDanger, p.hazard()
		if p.Danger > maxDanger {
			c.Danger = float32(math.Inf(1))
		}
	}
	return c
}

func (s *submap) at(i geom.Index) packedCell {
	if y := i.Y - s.south; y >= 0 && y < len(s.rows) {
		if r := &s.rows[y]; i.X >= r.west && i.X-r.west < len(r.cells) {
			return r.cells[i.X-r.west]
		}
	}
	return packedCell{}
}

func (s *submap) bounds() (box geom.Box) {
	for y, r := range s.rows {
		box = box.Union(geom.Box{Min: geom.Index{X: r.west, Y: s.south + y}, Max: geom.Index{X: r.west + len(r.cells), Y: s.south + y + 1}})
	}
	return box
}

// transform is a pose, ready to be applied to many points of the ground.
type transform struct {
	x, y, tilt geom.Vec2 // the first two columns of the rotation, by rows
	shift      geom.Vec2
	lift       float64
}

// newTransform takes the points to lie at the height z.
func newTransform(pose geom.Pose, z float64) transform {
	r, origin := pose.R.Matrix(), pose.Apply(geom.Vec3{Z: z})
	row := func(i int) geom.Vec2 { return geom.Vec2{X: r[i][0], Y: r[i][1]} }
	return transform{row(0), row(1), row(2), origin.XY(), origin.Z - z}
}

// apply returns where a point lands, and by how much it rises.
func (t *transform) apply(at geom.Vec2) (to geom.Vec2, rise float64) {
	return geom.Vec2{X: t.x.Dot(at), Y: t.y.Dot(at)}.Add(t.shift), t.tilt.Dot(at) + t.lift
}

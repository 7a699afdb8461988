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

// packedCell is a terrain.Cell in less than half the memory. The zero value is unknown.
type packedCell struct {
	// Height is in millimetres above the keyframe. The others are in units that pack gives.
	Height, Slope, Roughness, Step int16
	Certainty, Danger, Hazard      uint8
	Known                          uint8 // a set of the flags below
}

const (
	hasHeight = 1 << iota
	hasHazards
	hasDanger
)

const maxDanger, untraversable = 250, 255

func pack(c terrain.Cell, base float64) (p packedCell) {
	thousandths := func(v float64) int16 { return int16(min(max(math.Round(1000*v), math.MinInt16), math.MaxInt16)) }
	if c.Seen() {
		p.Height, p.Known = thousandths(float64(c.Height)-base), hasHeight
	}
	if hazards := float64(c.Slope + c.Roughness + c.Step); !math.IsNaN(hazards) {
		p.Slope, p.Roughness, p.Step = thousandths(float64(c.Slope)), thousandths(float64(c.Roughness)), thousandths(float64(c.Step))
		p.Known |= hasHazards
	}
	if c.Assessed() {
		p.Certainty, p.Hazard, p.Known = uint8(100*c.Certainty), uint8(c.Hazard), p.Known|hasDanger
		if p.Danger = untraversable; !c.Untraversable() {
			p.Danger = uint8(math.Ceil(float64(maxDanger * c.Danger)))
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
		c.Slope, c.Roughness, c.Step = float32(p.Slope)/1000, float32(p.Roughness)/1000, float32(p.Step)/1000
	}
	if p.Known&hasDanger != 0 {
		c.Certainty, c.Danger, c.Hazard = float32(p.Certainty)/100, float32(p.Danger)/maxDanger, terrain.Hazard(p.Hazard)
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
	rotation    geom.Mat3
	translation geom.Vec3
	z           float64 // the height at which points are taken to lie
}

func newTransform(pose geom.Pose, z float64) transform { return transform{pose.R.Matrix(), pose.T, z} }

// apply returns where a point lands, and by how much it rises.
func (t *transform) apply(at geom.Vec2) (to geom.Vec2, rise float64) {
	p := t.rotation.Apply(geom.Vec3{X: at.X, Y: at.Y, Z: t.z}).Add(t.translation)
	return p.XY(), p.Z - t.z
}

package ground

import "github.com/cairn-nav/cairn/nav/geom"

// Box is an axis-aligned solid that a height map cannot represent, because it overhangs or moves.
type Box struct {
	Low, High geom.Vec3
	// Cloth, if set, makes the box a part of a person's body, which only cameras see.
	Cloth *Cloth
}

// Cloth is the appearance of a box that is part of a person, and the box's own frame.
type Cloth struct {
	WorldFromBox  geom.Pose
	Tone          float64   // brightness, about 1
	TextureOffset geom.Vec3 // the origin of the box's texture
}

// Distance returns the horizontal distance from a point to the box.
func (b Box) Distance(p geom.Vec2) float64 {
	return geom.Vec2{X: max(0, b.Low.X-p.X, p.X-b.High.X), Y: max(0, b.Low.Y-p.Y, p.Y-b.High.Y)}.Norm()
}

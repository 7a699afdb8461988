package ground

import "github.com/cairn-nav/cairn/nav/geom"

// Box is a solid that a surface cannot hold, because it hangs or it moves. Its
// sides face along the world's axes.
type Box struct {
	Low, High geom.Vec3
	// Cloth, if set, makes it a part of a person, which only cameras know of.
	Cloth *Cloth
}

// Cloth is how a box is dressed, and the frame of its own that it then has.
type Cloth struct {
	WorldFromBox geom.Pose
	Tone         float64   // brightness, about 1
	Cut          geom.Vec3 // where in the pattern it was cut from
}

// Distance returns how far a place is from the box, on the level.
func (b Box) Distance(p geom.Vec2) float64 {
	return geom.Vec2{X: max(0, b.Low.X-p.X, p.X-b.High.X), Y: max(0, b.Low.Y-p.Y, p.Y-b.High.Y)}.Norm()
}

// Touches reports whether the box meets an upright cylinder that stands at foot.
func (b Box) Touches(foot geom.Vec3, diameter, height float64) bool {
	return b.Distance(foot.XY()) < diameter/2 && b.Low.Z < foot.Z+height && b.High.Z > foot.Z
}

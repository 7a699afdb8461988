package ground

import "github.com/cairn-nav/cairn/nav/geom"

// Box is a solid that a surface cannot hold, because it hangs or it moves. Its
// sides face along the world's axes.
type Box struct{ Low, High geom.Vec3 }

// Distance returns how far a place is from the box, on the level.
func (b Box) Distance(p geom.Vec2) float64 {
	return geom.Vec2{X: max(0, b.Low.X-p.X, p.X-b.High.X), Y: max(0, b.Low.Y-p.Y, p.Y-b.High.Y)}.Norm()
}

// Touches reports whether the box meets an upright cylinder that stands at foot.
func (b Box) Touches(foot geom.Vec3, diameter, height float64) bool {
	return b.Distance(foot.XY()) < diameter/2 && b.Low.Z < foot.Z+height && b.High.Z > foot.Z
}

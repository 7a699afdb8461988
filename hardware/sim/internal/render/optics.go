package render

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// optics is a lens, worked out for every pixel.
type optics struct {
	lens camera.Lens
	rays []ray // top row first
	// sides are the inward normals of four planes through the lens's centre,
	// which enclose all the rays.
	sides [4]geom.Vec3
	// trusted is the square of the tangent of the widest angle from the axis at
	// which the lens's model is used.
	trusted float64
}

// ray is the direction (x, y, 1) in the optical frame.
type ray struct {
	x, y   float32
	length float32
	spread float32 // the width of the pixel's beam at unit depth
}

func newOptics(lens camera.Lens) (*optics, error) {
	o := &optics{lens: lens, rays: make([]ray, 0, lens.Width*lens.Height)}
	var low, high geom.Vec2
	for i := range o.frame().Cells() {
		r, ok := lens.Ray(float64(i.X), float64(i.Y))
		if !ok {
			return nil, fmt.Errorf("the lens has no ray at pixel (%d, %d)", i.X, i.Y)
		}
		o.rays = append(o.rays, ray{x: float32(r.X), y: float32(r.Y), length: float32(r.Norm())})
		low = geom.Vec2{X: min(low.X, r.X), Y: min(low.Y, r.Y)}
		high = geom.Vec2{X: max(high.X, r.X), Y: max(high.Y, r.Y)}
	}
	o.sides = [4]geom.Vec3{{X: 1, Z: -low.X}, {X: -1, Z: high.X}, {Y: 1, Z: -low.Y}, {Y: -1, Z: high.Y}}
	for i, side := range o.sides {
		o.sides[i] = side.Unit()
	}
	o.trusted = 1.2 * max(low.Dot(low), high.Dot(high), low.X*low.X+high.Y*high.Y, high.X*high.X+low.Y*low.Y)
	for i := range o.frame().Cells() {
		o.rays[i.Y*lens.Width+i.X].spread = o.spread(i)
	}
	return o, nil
}

func (o *optics) frame() geom.Box {
	return geom.Box{Max: geom.Index{X: o.lens.Width, Y: o.lens.Height}}
}

// spread returns the side of a square that is as large as the cross-section of
// a pixel's beam at unit depth.
func (o *optics) spread(i geom.Index) float32 {
	at := max(i.Y, 1)*o.lens.Width + max(i.X, 1)
	r, left, above := o.rays[at], o.rays[at-1], o.rays[at-o.lens.Width]
	area := (r.x-left.x)*(r.y-above.y) - (r.y-left.y)*(r.x-above.x)
	return float32(math.Sqrt(float64(area / r.length)))
}

// excludes reports whether a sphere in the optical frame is wholly out of view.
func (o *optics) excludes(centre geom.Vec3, radius float64) bool {
	for _, side := range o.sides {
		if side.Dot(centre) < -radius {
			return true
		}
	}
	return false
}

// vertex is a point in the optical frame, and its place in the picture.
type vertex struct {
	p       geom.Vec3
	u, v    float32
	outside uint8 // a bit for each side that it is beyond
	placed  bool  // whether u and v are known
}

func (o *optics) place(p geom.Vec3) vertex {
	v := vertex{p: p, placed: p.Z > 0 && p.X*p.X+p.Y*p.Y < o.trusted*p.Z*p.Z}
	for i := range o.sides {
		if o.sides[i].Dot(p) < 0 {
			v.outside |= 1 << i
		}
	}
	if v.placed {
		x, y := o.lens.Project(p)
		v.u, v.v = float32(x), float32(y)
	}
	return v
}

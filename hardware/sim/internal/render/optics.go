package render

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// optics is a lens, worked out for every pixel.
type optics struct {
	lens  camera.Lens
	rays  []ray     // top row first
	beams []float32 // the width of each pixel's beam at unit depth
	// sides are the inward normals of four planes through the lens's centre,
	// which enclose all the rays.
	sides [4]geom.Vec3
	// trusted is the square of the tangent of the widest angle from the axis at
	// which the lens's model is used.
	trusted float64
}

// ray is the direction (x, y, 1) in the optical frame.
type ray struct{ x, y float32 }

// secant2 returns the squared secant of the ray's angle from the axis.
func (r ray) secant2() float32 { return r.x*r.x + r.y*r.y + 1 }

func newOptics(lens camera.Lens) (*optics, error) {
	n := lens.Width * lens.Height
	o := &optics{lens: lens, rays: make([]ray, 0, n), beams: make([]float32, 0, n)}
	var low, high geom.Vec2
	for i := range o.frame().Cells() {
		r, ok := lens.Ray(float64(i.X), float64(i.Y))
		if !ok {
			return nil, fmt.Errorf("the lens has no ray at pixel (%d, %d)", i.X, i.Y)
		}
		o.rays = append(o.rays, ray{float32(r.X), float32(r.Y)})
		low = geom.Vec2{X: min(low.X, r.X), Y: min(low.Y, r.Y)}
		high = geom.Vec2{X: max(high.X, r.X), Y: max(high.Y, r.Y)}
	}
	o.sides = [4]geom.Vec3{{X: 1, Z: -low.X}, {X: -1, Z: high.X}, {Y: 1, Z: -low.Y}, {Y: -1, Z: high.Y}}
	for i, side := range o.sides {
		o.sides[i] = side.Unit()
	}
	o.trusted = 1.2 * max(low.Dot(low), high.Dot(high), low.X*low.X+high.Y*high.Y, high.X*high.X+low.Y*low.Y)
	for i := range o.frame().Cells() {
		o.beams = append(o.beams, o.beam(i))
	}
	return o, nil
}

func (o *optics) frame() geom.Box {
	return geom.Box{Max: geom.Index{X: o.lens.Width, Y: o.lens.Height}}
}

// beam returns the side of a square that is as large as the cross-section of
// a pixel's beam at unit depth.
func (o *optics) beam(i geom.Index) float32 {
	at := max(i.Y, 1)*o.lens.Width + max(i.X, 1)
	r, left, above := o.rays[at], o.rays[at-1], o.rays[at-o.lens.Width]
	area := (r.x-left.x)*(r.y-above.y) - (r.y-left.y)*(r.x-above.x)
	return float32(math.Sqrt(float64(area) / math.Sqrt(float64(r.secant2()))))
}

// subPixel is the number of fractional bits of a vertex's place in the picture.
const subPixel = 8

// vertex is a point of the ground, in the optical frame and in the picture.
type vertex struct {
	p                  geom.Vec3
	brightness, gravel float32
	u, v               int
	painted            bool
	placed             bool  // whether u and v are known
	outside            uint8 // a bit for each side that it is beyond
}

// place finds where a vertex's point is in the picture.
func (o *optics) place(v *vertex) {
	p := v.p
	v.outside = 0
	if v.placed = p.Z > 0 && p.X*p.X+p.Y*p.Y < o.trusted*p.Z*p.Z; v.placed {
		x, y := o.lens.Project(p)
		v.u, v.v = int(x*(1<<subPixel)), int(y*(1<<subPixel))
		if o.frame().Contains(geom.Index{X: v.u >> subPixel, Y: v.v >> subPixel}) {
			return
		}
	}
	for i := range o.sides {
		if o.sides[i].Dot(p) < 0 {
			v.outside |= 1 << i
		}
	}
}

package scan

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// point is a vector in single precision, which halves the memory that a site's signatures need.
type point struct{ x, y, z float32 }

func pointOf(v geom.Vec3) point { return point{float32(v.X), float32(v.Y), float32(v.Z)} }

func (p point) vec() geom.Vec3        { return geom.Vec3{X: float64(p.x), Y: float64(p.y), Z: float64(p.z)} }
func (p point) add(q point) point     { return point{p.x + q.x, p.y + q.y, p.z + q.z} }
func (p point) sub(q point) point     { return point{p.x - q.x, p.y - q.y, p.z - q.z} }
func (p point) scale(k float32) point { return point{p.x * k, p.y * k, p.z * k} }
func (p point) dot(q point) float32   { return p.x*q.x + p.y*q.y + p.z*q.z }
func (p point) norm() float32         { return sqrt(p.dot(p)) }

// planar returns the length of the horizontal part.
func (p point) planar() float32 { return sqrt(p.x*p.x + p.y*p.y) }

func (p point) along(axis uint8) float32 {
	switch axis {
	case 0:
		return p.x
	case 1:
		return p.y
	}
	return p.z
}

// transform is a pose in the form that is quickest to apply to many points.
type transform struct{ x, y, z, shift point }

func transformOf(pose geom.Pose) *transform {
	m := pose.R.Matrix()
	row := func(i int) point { return point{float32(m[i][0]), float32(m[i][1]), float32(m[i][2])} }
	return &transform{row(0), row(1), row(2), pointOf(pose.T)}
}

func (t *transform) rotate(p point) point { return point{t.x.dot(p), t.y.dot(p), t.z.dot(p)} }
func (t *transform) apply(p point) point  { return t.rotate(p).add(t.shift) }

// finite reports whether a pose is a rigid transform with no NaN or infinity.
func finite(p geom.Pose) bool {
	q := p.R
	return p.T.Norm() < math.MaxFloat32 && math.Abs(q.W*q.W+q.X*q.X+q.Y*q.Y+q.Z*q.Z-1) < 1e-3
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }
func abs(v float32) float32  { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// floor is valid for magnitudes under 2¹⁶.
func floor(v float32) int { return int(float64(v)+1<<16) - 1<<16 }

// bearing is atan2(y, x) to within 0.1°, and several times quicker.
func bearing(y, x float32) float32 {
	ax, ay := abs(x), abs(y)
	steep := ay > ax
	if steep {
		ax, ay = ay, ax
	}
	t := ay / (ax + 1e-20)
	angle := t * (math.Pi/4 + (1-t)*(0.2447+0.0663*t))
	if steep {
		angle = math.Pi/2 - angle
	}
	if x < 0 {
		angle = math.Pi - angle
	}
	if y < 0 {
		return -angle
	}
	return angle
}

// dither returns a number in [0, 1) that looks random. A regular stride could fall in step with a LIDAR's beams.
func dither(i int) float64 {
	h := uint32(i+1) * 0x9e3779b1
	h = (h ^ h>>15) * 0x85ebca6b
	return float64(h^h>>13) / (1 << 32)
}

// quantile sorts the values, of which there must be at least one.
func quantile[T float32 | float64](values []T, share float64) T {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}

// subsample returns up to count of the items, evenly spaced.
func subsample[T any](items []T, count int) []T {
	if len(items) <= count {
		return items
	}
	chosen := make([]T, count)
	for n := range chosen {
		chosen[n] = items[n*len(items)/count]
	}
	return chosen
}

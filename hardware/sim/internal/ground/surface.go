// Package ground is the surface that simulated bodies stand on and simulated
// sensors see.
package ground

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Surface is a mesh through the centres of a raster's cells. Each square
// between four centres is two triangles, split from south-west to north-east.
// A square with a corner that has no height is a void.
type Surface struct {
	geom.Raster
	Cover []Cover // one for each height
}

// Cover is what the ground is made of.
type Cover struct {
	Gravel float32 // 1 for loose gravel, 0 for bare stone
	Tone   float32 // brightness, about 1
	// Painted ground has no texture for a camera to match.
	Painted bool
}

// Elevation returns the height of the surface at a point, or NaN over a void.
func (s *Surface) Elevation(p geom.Vec2) float64 {
	x, y := (p.X-s.Origin.X)/s.Cell-0.5, (p.Y-s.Origin.Y)/s.Cell-0.5
	if !(x >= 0 && y >= 0 && x < float64(s.Width-1) && y < float64(s.Height-1)) {
		return math.NaN()
	}
	i, j := int(x), int(y)
	u, v := x-float64(i), y-float64(j)
	south, north := s.Values[j*s.Width+i:], s.Values[(j+1)*s.Width+i:]
	sw, se, nw, ne := float64(south[0]), float64(south[1]), float64(north[0]), float64(north[1])
	// The far corner has no weight, but it is in the sum so that its NaN counts.
	return (1-max(u, v))*sw + min(u, v)*ne + max(u-v, 0)*se + max(v-u, 0)*nw
}

// Looseness returns the share of gravel in the cell that holds a point.
func (s *Surface) Looseness(p geom.Vec2) float64 {
	i := s.IndexOf(p)
	if !s.Bounds().Contains(i) {
		return 0
	}
	return float64(s.Cover[i.Y*s.Width+i.X].Gravel)
}

// Gradient returns the rise per metre at a cell of a raster. A neighbour that
// has no height counts as level with the cell.
func Gradient(heights geom.Raster, i geom.Index) geom.Vec2 {
	at := func(dx, dy int) float64 {
		if h := float64(heights.At(i.Add(geom.Index{X: dx, Y: dy}))); !math.IsNaN(h) {
			return h
		}
		return float64(heights.At(i))
	}
	return geom.Vec2{X: at(1, 0) - at(-1, 0), Y: at(0, 1) - at(0, -1)}.Scale(0.5 / heights.Cell)
}

// Smoothstep goes smoothly from 0 to 1 as x goes from one value to another.
func Smoothstep(from, to, x float64) float64 {
	t := min(max((x-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}

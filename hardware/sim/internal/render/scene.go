// Package render takes the pictures of a simulated camera.
//
// A picture is made in three passes. The first finds the triangle of the ground
// that each pixel sees, by testing the pixel's own ray against the planes
// through the triangle's edges (as in Olano and Greer's homogeneous
// rasterisation, 1997). That is exact through any lens, with no clipping and no
// resampling. The second shades the point that the ray meets, and the third
// adds the faults of the lens and the sensor.
package render

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	blockSize = 16 // squares of the mesh along the side of a block
	// The ground fades into the backdrop toward this many cells from the camera,
	// which bounds the work on a map of any size.
	sightCells = 350
)

// Scene is a surface, textured and lit. Any number of cameras may share one.
type Scene struct {
	surface       *ground.Surface
	brightness    []float32 // of each vertex, before its texture
	gravel, stone *texture
	backdrop      float32
	bounds        []sphere // of each block, south row first
	blocks        geom.Box
}

type sphere struct {
	centre geom.Vec3
	radius float64 // negative for a block that is all void
}

// NewScene textures a surface, and lights it with the sun that a seed gives.
func NewScene(surface *ground.Surface, seed uint64) *Scene {
	chance := random.New(seed, "scene")
	sun := geom.FromEuler(0, -chance.Between(40, 65)*geom.Degree, chance.Angle()).Apply(geom.Vec3{X: 1})
	s := &Scene{
		surface:    surface,
		brightness: illuminate(surface.Raster, sun),
		gravel:     newTexture(gravelPattern(chance, sun)),
		stone:      newTexture(stonePattern(chance)),
		backdrop:   float32(chance.Between(1.45, 1.65)),
		blocks:     geom.Box{Max: blockOf(geom.Index{X: surface.Width - 2, Y: surface.Height - 2}).Add(geom.Index{X: 1, Y: 1})},
	}
	for i, cover := range surface.Cover {
		s.brightness[i] *= cover.Tone
	}
	for block := range s.blocks.Cells() {
		s.bounds = append(s.bounds, s.enclose(s.vertices(block)))
	}
	return s
}

func blockOf(i geom.Index) geom.Index { return geom.Index{X: i.X / blockSize, Y: i.Y / blockSize} }

// vertices returns the cells whose centres are the corners of a block's squares.
func (s *Scene) vertices(block geom.Index) geom.Box {
	corner := geom.Index{X: block.X * blockSize, Y: block.Y * blockSize}
	box := geom.Box{Min: corner, Max: corner.Add(geom.Index{X: blockSize + 1, Y: blockSize + 1})}
	return box.Intersect(s.surface.Bounds())
}

func (s *Scene) enclose(vertices geom.Box) sphere {
	low, high := math.Inf(1), math.Inf(-1)
	for i := range vertices.Cells() {
		if h := float64(s.surface.At(i)); !math.IsNaN(h) {
			low, high = min(low, h), max(high, h)
		}
	}
	if low > high {
		return sphere{radius: -1}
	}
	from, to := s.surface.Centre(vertices.Min), s.surface.Centre(vertices.Max.Add(geom.Index{X: -1, Y: -1}))
	half := geom.Vec3{X: to.X - from.X, Y: to.Y - from.Y, Z: high - low}.Scale(0.5)
	return sphere{geom.Vec3{X: from.X, Y: from.Y, Z: low}.Add(half), half.Norm()}
}

// sight returns the distance beyond which nothing shows.
func (s *Scene) sight() float64 { return sightCells * s.surface.Cell }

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
	"cmp"
	"fmt"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The ground fades into the backdrop toward this many cells from the camera,
// which bounds the work on a map of any size.
const viewCells = 350

// Scene is a surface, textured and lit. Any number of cameras may share one.
type Scene struct {
	surface       *ground.Surface
	brightness    []float32 // of each vertex, before its texture
	gravel, stone *texture
	paint, cloth  *texture
	sun           geom.Vec3
	fogDistance   float64 // see WithFog; 0 on a clear day
	backdrop      float32
	blocks        map[geom.Index]*block // those that have any ground

	// An interior has these, and no blocks.
	faces    []ground.Face
	finishes [3]*texture
}

// NewScene textures a surface, and lights it with the sun that a seed gives.
func NewScene(surface *ground.Surface, seed uint64) *Scene { return NewSceneOnDay(surface, seed, 0) }

// NewSceneOnDay is NewScene with the sun of another day. The textures are the same on every day.
func NewSceneOnDay(surface *ground.Surface, seed uint64, day int) *Scene {
	rng := random.New(seed, "scene")
	sun := newSun(rng)
	if day > 0 {
		sun = newSun(random.New(seed, fmt.Sprint("sun, day ", day)))
	}
	s := &Scene{
		surface:    surface,
		sun:        sun,
		brightness: illuminate(surface.Raster, sun),
		gravel:     newTexture(gravelPattern(rng, sun)),
		stone:      newTexture(stonePattern(rng)),
		paint:      flatTexture(),
		backdrop:   float32(rng.Between(1.45, 1.65)),
		blocks:     splitBlocks(surface.Raster),
	}
	for i, cover := range surface.Cover {
		s.brightness[i] *= cover.Tone
	}
	return s
}

func newSun(rng random.Stream) geom.Vec3 {
	return geom.FromEuler(0, -rng.Between(40, 65)*geom.Degree, rng.Angle()).Apply(geom.Vec3{X: 1})
}

// viewDistance returns the distance beyond which nothing shows.
func (s *Scene) viewDistance() float64 { return cmp.Or(s.fogDistance, viewCells*s.surface.Cell) }

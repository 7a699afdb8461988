package render

import (
	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Depths returns each pixel's true distance along the optical axis, from a pose of the optical frame. It is 0
// where the pixel sees only the backdrop.
func (c *Camera) Depths(worldFromCamera geom.Pose, boxes ...ground.Box) []float32 {
	c.rasterise(worldFromCamera, boxes...)
	depths := make([]float32, len(c.hits))
	for i, h := range c.hits {
		if h.inverseDepth > 0 {
			depths[i] = 1 / h.inverseDepth
		}
	}
	return depths
}

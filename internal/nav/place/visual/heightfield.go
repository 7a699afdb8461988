package visual

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// groundReach is how far the ground is described, in camera heights. Beyond it the view is too grazing.
	groundReach = 7
	// cellsPerHeight sets the height field's resolution.
	cellsPerHeight = 4
	fieldRadius    = groundReach*cellsPerHeight + 2 // cells
)

// heightField is a smooth model of the ground about the camera, in the level frame.
type heightField struct {
	cameraHeight float64     // above the typical ground
	points       []geom.Vec3 // that it was made from
	heights      *raster.Raster
}

// newHeightField interpolates a surface's level blocks. It returns nil if there are hardly any.
func newHeightField(v *viewpoint, s *surface) *heightField {
	const minBlocks = 30
	var h heightField
	var depths []float64
	for _, b := range s.blocks {
		if b.level && b.point.XY().Norm() < -groundReach*b.point.Z {
			h.points, depths = append(h.points, b.point), append(depths, -b.point.Z)
		}
	}
	if len(depths) < minBlocks {
		return nil
	}
	slices.Sort(depths)
	h.cameraHeight = depths[len(depths)/2]

	const side = 2*fieldRadius + 1
	h.heights = raster.New(side, side)
	weights := make([]float32, side*side)
	for _, p := range h.points {
		// A distant block covers a long strip of ground, and must reach the next block.
		length := float64(s.side) * p.Dot(p) / (v.camera.Focal * -p.Z)
		at, radius := h.cell(p.XY()), min(max(1.5, length*cellsPerHeight/h.cameraHeight), 5)
		for y := max(0, int(math.Ceil(at.Y-radius))); y <= min(side-1, int(at.Y+radius)); y++ {
			for x := max(0, int(math.Ceil(at.X-radius))); x <= min(side-1, int(at.X+radius)); x++ {
				d := at.Sub(geom.Vec2{X: float64(x), Y: float64(y)})
				if w := float32(1 - d.Dot(d)/(radius*radius)); w > 0 {
					weights[y*side+x] += w * w
					h.heights.Values[y*side+x] += w * w * float32(p.Z+h.cameraHeight)
				}
			}
		}
	}
	for i, weight := range weights {
		// Ground that was not seen is taken to be at the typical height.
		h.heights.Values[i] = h.heights.Values[i]/(weight+1e-4) - float32(h.cameraHeight)
	}
	return &h
}

func (h *heightField) cell(p geom.Vec2) geom.Vec2 {
	return p.Scale(cellsPerHeight / h.cameraHeight).Add(geom.Vec2{X: fieldRadius, Y: fieldRadius})
}

// lift returns the point of the ground at a position.
func (h *heightField) lift(p geom.Vec2) geom.Vec3 {
	z := -h.cameraHeight
	if at := h.cell(p); h.heights.InBounds(at.X, at.Y) {
		z = float64(h.heights.At(float32(at.X), float32(at.Y)))
	}
	return geom.Vec3{X: p.X, Y: p.Y, Z: z}
}

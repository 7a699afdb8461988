package ortho

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const (
	// reachCells is how far from the camera cells are coloured.
	reachCells = 128
	// A view that is flatter than this, as rise over run, smears the ground. It colours only cells that have no colour.
	leastGoodSlope = 0.2
)

// Shot is a picture, with the camera that took it.
type Shot struct {
	Image           image.Image
	Lens            camera.Lens
	WorldFromCamera geom.Pose // from the optical frame
}

// projector looks up a map's cells in one picture.
type projector struct {
	Shot
	ground          *terrain.Map
	lattice         geom.Lattice
	cameraFromWorld geom.Pose
	// widest is the tangent of the greatest angle off the optical axis. Beyond it, a lens's polynomial may fold back
	// into the picture.
	widest float64
	// highest is the height of the highest ground in reach. Above it, a line of sight is clear.
	highest float64
}

func newProjector(ground *terrain.Map, shot Shot) *projector {
	p := &projector{
		Shot: shot, ground: ground, lattice: ground.Lattice(),
		cameraFromWorld: shot.WorldFromCamera.Inverse(), highest: math.Inf(-1),
	}
	for _, u := range []float64{0, shot.Lens.Cx, float64(shot.Lens.Width)} {
		for _, v := range []float64{0, shot.Lens.Cy, float64(shot.Lens.Height)} {
			if ray, ok := shot.Lens.Ray(u, v); ok {
				p.widest = max(p.widest, ray.XY().Norm())
			}
		}
	}
	for _, cells := range p.tilesInReach {
		for i := range cells {
			if height := float64(cells[i].Height); height > p.highest {
				p.highest = height
			}
		}
	}
	return p
}

func (p *projector) tilesInReach(yield func(geom.Index, *terrain.Tile) bool) {
	reach := geom.BoxAt(p.lattice.IndexOf(p.WorldFromCamera.T.XY())).Grow(reachCells)
	for key, cells := range p.ground.ChangedSince(nil) {
		if !reach.Intersect(terrain.TileBox(key)).Empty() && !yield(key, cells) {
			return
		}
	}
}

// colour paints the cells of a tile that are in sight, and reports whether any has changed.
func (p *projector) colour(t *tile, cells *terrain.Tile) (changed bool) {
	corner := terrain.TileBox(t.key).Min
	for i := range cells {
		if !cells[i].Seen() || cells[i].Assumed {
			continue
		}
		centre := p.lattice.Centre(corner.Add(geom.Index{X: i % terrain.TileSize, Y: i / terrain.TileSize}))
		point := geom.Vec3{X: centre.X, Y: centre.Y, Z: float64(cells[i].Height)}
		sight := p.WorldFromCamera.T.Sub(point)
		run := sight.XY().Norm()
		if run > reachCells*p.lattice.Cell || t.cells[i] != (rgb{}) && sight.Z < leastGoodSlope*run {
			continue
		}
		if seen, ok := p.sample(point); ok && seen != t.cells[i] && !p.hidden(point) {
			t.cells[i], changed = seen, true
		}
	}
	return changed
}

// sample returns the mean colour of the four quarters of the cell at a point, if the picture shows them all.
func (p *projector) sample(point geom.Vec3) (mean rgb, ok bool) {
	var sum [3]uint32
	quarter, bounds := p.lattice.Cell/4, p.Image.Bounds()
	for _, offset := range [...]geom.Vec3{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
		seen := p.cameraFromWorld.Apply(point.Add(offset.Scale(quarter)))
		if !(seen.XY().Norm() < p.widest*seen.Z) {
			return mean, false
		}
		u, v := p.Lens.Project(seen)
		pixel := bounds.Min.Add(image.Pt(int(math.Round(u)), int(math.Round(v))))
		if !pixel.In(bounds) {
			return mean, false
		}
		r, g, b, _ := p.Image.At(pixel.X, pixel.Y).RGBA()
		sum[0], sum[1], sum[2] = sum[0]+r>>8, sum[1]+g>>8, sum[2]+b>>8
	}
	for channel, total := range sum {
		mean[channel] = max(uint8(total/4), 1) // black is still a colour
	}
	return mean, true
}

// hidden reports whether higher ground stands between a point and the camera.
func (p *projector) hidden(point geom.Vec3) bool {
	sight := p.WorldFromCamera.T.Sub(point)
	steps := sight.XY().Norm() / p.lattice.Cell
	for step := 2.0; step < steps; step++ {
		at := point.Add(sight.Scale(step / steps))
		if at.Z > p.highest && sight.Z >= 0 {
			break
		}
		// The margin keeps the noise of the heights from casting shadows.
		if float64(p.ground.At(p.lattice.IndexOf(at.XY())).Height) > at.Z+p.lattice.Cell/2 {
			return true
		}
	}
	return false
}

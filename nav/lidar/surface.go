package lidar

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The sizes of a patch, in voxels.
const (
	// Only a patch of a few points, far from the sensor, may be the wider.
	widestPatch, widestSparsePatch = 32, 100
	// A flat patch is no thicker than the noise of the ranges, and a patch that
	// is not much wider than that may be a line. Both are standard deviations.
	thickestPatch, narrowestPatch = 0.3, 0.7
)

// surface is a cloud made ready for registration: thinned, and cut into patches
// that give its points their normals.
type surface struct {
	tree
	cfg     *Config
	eye     geom.Pose // the sensor's, in the cloud's frame
	patches []patch
	patchOf []int32 // for each point, or noPatch
}

const noPatch = -1

// patch is a piece of a surface.
type patch struct {
	spread
	spacing float64 // how far apart its points are, and a voxel at least
	flat    bool
	planar  bool // it is part of a flat region that is large enough
}

func newSurface(points []geom.Vec3, eye geom.Pose, cfg *Config) *surface {
	s := &surface{tree: newTree(thin(points, cfg.Voxel)), cfg: cfg, eye: eye}
	s.patchOf = make([]int32, len(s.points))
	s.cut(0, noPatch)
	s.growRegions()
	return s
}

// cut gives each point of a node the largest flat patch that holds it, or else
// the smallest that has a normal at all.
func (s *surface) cut(i, around int32) {
	const leastPoints, fewPoints = 6, 48
	n, flat := s.nodes[i], false
	count, size := n.to-n.from, n.size/s.cfg.Voxel
	if count >= leastPoints && (size <= widestPatch || size <= widestSparsePatch && count <= fewPoints) {
		p := patch{spread: spreadOf(s.points[n.from:n.to])}
		p.spacing = max(s.cfg.Voxel, math.Sqrt(p.area()/float64(count)))
		if thickness, width := p.deviations[0], p.deviations[1]; width >= narrowestPatch*s.cfg.Voxel && !s.oneBeam(&p) {
			flat = thickness <= min(thickestPatch*s.cfg.Voxel, width/4)
			p.flat, around = flat, int32(len(s.patches))
			s.patches = append(s.patches, p)
		} else if size > widestPatch/4 {
			around = noPatch // a line this long is no part of the lump that it was cut from
		}
	}
	if n.upper != 0 && !flat {
		s.cut(i+1, around)
		s.cut(n.upper, around)
		return
	}
	for k := n.from; k < n.to; k++ {
		s.patchOf[k] = around
	}
}

// oneBeam reports whether a patch is sparse and seen edge on. The trace of one
// beam is flat like that whatever it falls on, and it travels with the sensor.
func (s *surface) oneBeam(p *patch) bool {
	const edgeOn = 3 * geom.Degree
	ray := p.centre.Sub(s.eye.T)
	return math.Abs(ray.Dot(p.normal())) < edgeOn*ray.Norm() && p.spacing > s.cfg.Voxel
}

// growRegions joins flat patches that continue one another, and marks those of
// the regions that are large enough to be planes (section 4.5.2).
func (s *surface) growRegions() {
	joined := make([]int32, len(s.patches)) // a forest, with a tree for each region
	for i := range joined {
		joined[i] = int32(i)
	}
	region := func(i int32) int32 {
		for joined[i] != i {
			joined[i] = joined[joined[i]]
			i = joined[i]
		}
		return i
	}
	for i := range s.patches {
		// One that is a plane by itself is found by any neighbour that needs it.
		p := &s.patches[i]
		for side := 0; p.flat && p.area() < s.cfg.LeastPlane && side < 4; side++ {
			if other := s.continuation(p, 1+side/2, float64(1-side%2*2)); other != noPatch {
				joined[region(int32(i))] = region(other)
			}
		}
	}
	areas := make([]float64, len(s.patches))
	for i := range s.patches {
		areas[region(int32(i))] += s.patches[i].area()
	}
	for i := range s.patches {
		s.patches[i].planar = s.patches[i].flat && areas[region(int32(i))] >= s.cfg.LeastPlane
	}
}

// continuation returns the flat patch that carries a patch on past one of its edges, if any.
func (s *surface) continuation(p *patch, axis int, sign float64) int32 {
	const alike = 0.96 // the cosine of about 15°
	beyond := 2*p.deviations[axis] + s.cfg.Voxel
	k, _ := s.nearest(p.centre.Add(p.axes[axis].Scale(sign*beyond)), beyond)
	if other := s.patchAt(k); other != nil && other.flat && math.Abs(other.normal().Dot(p.normal())) >= alike &&
		math.Abs(s.points[k].Sub(p.centre).Dot(p.normal())) <= s.cfg.Voxel {
		return s.patchOf[k]
	}
	return noPatch
}

// patchAt returns nil for a point that has no patch, and for an index of −1.
func (s *surface) patchAt(point int) *patch {
	if point < 0 || s.patchOf[point] == noPatch {
		return nil
	}
	return &s.patches[s.patchOf[point]]
}

package render

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// view is what each pixel of a camera sees from one pose.
type view struct {
	*optics
	scene           *Scene
	eye             geom.Vec3
	cameraFromWorld geom.Mat3
	hits            []hit
	facets          []facet
}

// hit is the nearest ground along a pixel's ray.
type hit struct {
	nearness float32 // one over the depth; 0 for the backdrop
	facet    int32
}

// look fills the view for a pose of the optical frame.
func (v *view) look(worldFromCamera geom.Pose) {
	v.eye, v.cameraFromWorld = worldFromCamera.T, worldFromCamera.R.Inverse().Matrix()
	v.facets = v.facets[:0]
	clear(v.hits)
	s := v.scene
	inSight := geom.BoxAt(blockOf(s.surface.IndexOf(v.eye.XY()))).Grow(sightCells/blockSize + 1)
	for block := range inSight.Intersect(s.blocks).Cells() {
		bound := s.bounds[block.Y*s.blocks.Max.X+block.X]
		centre := v.cameraFromWorld.Apply(bound.centre.Sub(v.eye))
		if bound.radius >= 0 && centre.Norm()-bound.radius < s.sight() && !v.excludes(centre, bound.radius) {
			v.drawBlock(s.vertices(block))
		}
	}
}

func (v *view) drawBlock(vertices geom.Box) {
	var rows [2][blockSize + 1]vertex
	surface := v.scene.surface
	width, _ := vertices.Size()
	for y := vertices.Min.Y; y < vertices.Max.Y; y++ {
		south, north := &rows[y&1], &rows[y&1^1]
		for i := range width {
			north[i] = v.place(v.cameraFromWorld.Apply(v.fromEye(geom.Index{X: vertices.Min.X + i, Y: y})))
		}
		if y == vertices.Min.Y {
			continue
		}
		for i := range width - 1 {
			sw, se, nw, ne := &south[i], &south[i+1], &north[i], &north[i+1]
			if sw.outside&se.outside&nw.outside&ne.outside != 0 || math.IsNaN(sw.p.Z+se.p.Z+nw.p.Z+ne.p.Z) {
				continue
			}
			square := geom.Index{X: vertices.Min.X + i, Y: y - 1}
			if v.drawTriangle(sw, se, ne) {
				v.facets = append(v.facets, v.newFacet(square, 1, surface.Width))
			}
			if v.drawTriangle(sw, ne, nw) {
				v.facets = append(v.facets, v.newFacet(square, surface.Width, 1))
			}
		}
	}
}

// fromEye returns the way from the camera to a vertex, in the world frame.
func (v *view) fromEye(i geom.Index) geom.Vec3 {
	s := v.scene.surface
	at := s.Centre(i)
	return geom.Vec3{X: at.X, Y: at.Y, Z: float64(s.Values[i.Y*s.Width+i.X])}.Sub(v.eye)
}

// linear is a function of a ray.
type linear struct{ x, y, one float32 }

func linearOf(v geom.Vec3) linear { return linear{float32(v.X), float32(v.Y), float32(v.Z)} }

func (l linear) at(r *ray) float32 { return l.x*r.x + l.y*r.y + l.one }

// triangle is a piece of the mesh, as functions of the rays that may meet it.
type triangle struct {
	edges    [3]linear // none is negative inside; neighbours agree exactly on theirs
	nearness linear
}

// drawTriangle marks the pixels that see a triangle, whose corners go
// anticlockwise, as hits on the next facet. It reports whether there are any.
func (v *view) drawTriangle(a, b, c *vertex) bool {
	box, small := v.pixelsAround(a, b, c)
	if small && box.Empty() {
		return false
	}
	ab, bc, ca := b.p.Cross(a.p), c.p.Cross(b.p), a.p.Cross(c.p)
	volume := ab.Dot(c.p)
	if volume <= 0 {
		return false // it faces away
	}
	t := triangle{
		edges:    [3]linear{linearOf(ab), linearOf(bc), linearOf(ca)},
		nearness: linearOf(ab.Add(bc).Add(ca).Scale(1 / volume)),
	}
	if small {
		return v.fill(&t, box)
	}
	return v.fillPiece(&t, a, b, c)
}

// fillPiece fills the pixels around a piece of a triangle. The lens bends a long
// edge, so a large piece is halved until its corners tell where it lies.
func (v *view) fillPiece(t *triangle, a, b, c *vertex) bool {
	if a.outside&b.outside&c.outside != 0 {
		return false
	}
	if box, small := v.pixelsAround(a, b, c); small {
		return v.fill(t, box)
	}
	length := func(a, b *vertex) float64 { return a.p.Sub(b.p).Norm() }
	for length(a, b) < max(length(b, c), length(c, a)) {
		a, b, c = b, c, a
	}
	if length(a, b) < 1e-4 {
		return false // it touches the lens
	}
	middle := v.place(a.p.Add(b.p).Scale(0.5))
	first, second := v.fillPiece(t, a, &middle, c), v.fillPiece(t, &middle, b, c)
	return first || second
}

// pixelsAround returns a box that holds the pixels of a triangle, if it is small
// enough in the picture for its edges to be nearly straight.
func (o *optics) pixelsAround(a, b, c *vertex) (box geom.Box, small bool) {
	const (
		largest   = 32      // pixels
		curvature = 1 / 1e3 // bounds an edge's bulge, over the square of its length
		offset    = 1 << 12 // makes truncation round down
	)
	if !a.placed || !b.placed || !c.placed {
		return box, false
	}
	left, right, top, bottom := min(a.u, b.u, c.u), max(a.u, b.u, c.u), min(a.v, b.v, c.v), max(a.v, b.v, c.v)
	size := max(right-left, bottom-top)
	if size > largest {
		return box, false
	}
	bulge := 0.01 + curvature*size*size
	box.Min = geom.Index{X: int(left-bulge+offset) - offset + 1, Y: int(top-bulge+offset) - offset + 1}
	box.Max = geom.Index{X: int(right+bulge+offset) - offset + 1, Y: int(bottom+bulge+offset) - offset + 1}
	return box.Intersect(o.frame()), true
}

func (v *view) fill(t *triangle, box geom.Box) (seen bool) {
	if box.Empty() {
		return false
	}
	facet := int32(len(v.facets))
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := y * v.lens.Width
		rays, hits := v.rays[row+box.Min.X:row+box.Max.X], v.hits[row+box.Min.X:row+box.Max.X]
		for i := range rays {
			r := &rays[i]
			signs := math.Float32bits(t.edges[0].at(r)) | math.Float32bits(t.edges[1].at(r)) | math.Float32bits(t.edges[2].at(r))
			if int32(signs) < 0 {
				continue
			}
			if nearness := t.nearness.at(r); nearness > hits[i].nearness {
				hits[i], seen = hit{nearness, facet}, true
			}
		}
	}
	return seen
}

package render

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// facet is a triangle that some pixel sees, made ready for shading. Its
// functions take the way from the camera to a point, in the world frame.
type facet struct {
	brightness, gravel linear // of x and y
	// The texture lies in the plane of two of the world's axes: those that
	// stretch it least.
	uAxis, vAxis     uint8
	uNormal, vNormal float32
	closeness        float32 // one over the camera's distance from the plane
}

// newFacet prepares half of a square of the mesh: the triangle that is reached
// from its south-west corner by two strides through the raster.
func (v *view) newFacet(square geom.Index, first, second int) facet {
	s := v.scene.surface
	a := square.Y*s.Width + square.X
	b, c := a+first, a+first+second
	corner, perMetre := v.fromEye(square), float32(1/s.Cell)
	through := func(a, b, c float32) linear {
		l := linear{x: (b - a) * perMetre, y: (c - b) * perMetre}
		if first != 1 {
			l.x, l.y = l.y, l.x
		}
		l.one = a - l.x*float32(corner.X) - l.y*float32(corner.Y)
		return l
	}
	slope := through(s.Values[a], s.Values[b], s.Values[c])
	normal := geom.Vec3{X: float64(-slope.x), Y: float64(-slope.y), Z: 1}.Unit()
	f := facet{
		brightness: through(v.scene.brightness[a], v.scene.brightness[b], v.scene.brightness[c]),
		gravel:     through(s.Cover[a].Gravel, s.Cover[b].Gravel, s.Cover[c].Gravel),
		uAxis:      0, vAxis: 1,
		closeness: float32(1 / max(-normal.Dot(corner), 1e-6)),
	}
	if x, y := math.Abs(normal.X), math.Abs(normal.Y); x > max(y, normal.Z) {
		f.uAxis = 2
	} else if y > normal.Z {
		f.vAxis = 2
	}
	components := [3]float64{normal.X, normal.Y, normal.Z}
	f.uNormal, f.vNormal = float32(components[f.uAxis]), float32(components[f.vAxis])
	return f
}

// shade writes the brightness that reaches each pixel.
func (v *view) shade(out []float32) {
	m := v.cameraFromWorld.Transpose()
	var axes [3]linear // from a ray to its components in the world frame
	var origin [4]float32
	for i, eye := range [3]float64{v.eye.X, v.eye.Y, v.eye.Z} {
		axes[i] = linearOf(geom.Vec3{X: m[i][0], Y: m[i][1], Z: m[i][2]})
		origin[i] = float32(math.Mod(eye/texel, textureSize))
	}
	scene, sight := v.scene, float32(v.scene.sight())
	for i, h := range v.hits {
		if h.nearness == 0 {
			out[i] = scene.backdrop
			continue
		}
		r, f, depth := &v.rays[i], &v.facets[h.facet], 1/h.nearness
		p := [4]float32{depth * axes[0].at(r), depth * axes[1].at(r), depth * axes[2].at(r)}
		distance := depth * r.length

		// A beam that meets the ground at a slant covers a long ellipse.
		beam, slant := depth*r.spread*(1/texel), distance*f.closeness
		taps := max(1, min(int(slant+0.5), maxTaps))
		pitch := beam * perTap[taps]
		pu, pv := p[f.uAxis&3], p[f.vAxis&3]
		spot := footprint{
			u: origin[f.uAxis&3] + pu*(1/texel), du: pitch * (pu*f.closeness + f.uNormal),
			v: origin[f.vAxis&3] + pv*(1/texel), dv: pitch * (pv*f.closeness + f.vNormal),
			width: pitch * slant, taps: taps,
		}
		place := ray{x: p[0], y: p[1]}
		value := f.brightness.at(&place) * scene.texture(f.gravel.at(&place), &spot)

		const clearShare = 0.8 // of the sight, before the haze begins
		if distance > clearShare*sight {
			value += (scene.backdrop - value) * min(1, (distance/sight-clearShare)/(1-clearShare))
		}
		out[i] = value
	}
}

// texture returns the brightness of a footprint on ground with a share of gravel.
func (s *Scene) texture(gravel float32, spot *footprint) float32 {
	const bare, covered = 0.35, 0.65
	switch {
	case gravel >= covered:
		return s.gravel.sample(spot)
	case gravel <= bare:
		return s.stone.sample(spot)
	}
	stone := s.stone.sample(spot)
	return stone + (s.gravel.sample(spot)-stone)*(gravel-bare)/(covered-bare)
}

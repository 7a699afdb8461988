package scan

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Walls tell places apart and the ground does not, so walls get most of a signature.
const maxSurfels, maxWallSurfels = 4000, 2700

// surfel is a small patch of a surface.
type surfel struct {
	at     point
	facing [3]int8 // the normal in 127ths, on the side that the sensor saw; zero if it is unknown
	axis   uint8   // see tree
	// roughness is the deviation of the surface from its plane, in 256ths of the resolution there.
	roughness uint8
	wall      bool // it is steep: a wall, a pole, a boulder or a bush
}

func (s *surfel) oriented() bool { return s.facing != [3]int8{} }

func (s *surfel) normal() point {
	return point{float32(s.facing[0]), float32(s.facing[1]), float32(s.facing[2])}.scale(1.0 / 127)
}

// surfels turns a choice of the voxels into surfels. It leaves out what the newest sweep sees through, which is
// the trail of whatever has moved.
func (g *voxelGrid) surfels(free *rangeImage, r resolution) tree {
	all := make(tree, 0, len(g.voxels))
	var stacked, others []*voxel
	for i := range g.voxels {
		v := &g.voxels[i]
		switch {
		case v.cloud > 0 && free.seesThrough(v.centroid(), v.side):
			continue
		case v.stacked:
			stacked = append(stacked, v)
		default:
			others = append(others, v)
		}
		all = append(all, surfel{at: v.centroid()})
	}
	all.arrange()
	stacked = subsample(stacked, maxWallSurfels)
	others = subsample(others, min(maxSurfels-len(stacked), maxSurfels/2))
	chosen := make(tree, 0, len(stacked)+len(others))
	for _, v := range append(stacked, others...) {
		if s, ok := fitSurfel(v, all, g.clouds[v.cloud].sensor, r); ok {
			chosen = append(chosen, s)
		}
	}
	chosen.arrange()
	return chosen
}

// fitSurfel finds the surface at a voxel by principal component analysis of its neighbours. It fails for a
// stray return, which has hardly any.
func fitSurfel(v *voxel, all tree, sensor point, r resolution) (s surfel, ok bool) {
	const (
		reach, minNeighbours = 4, 4
		lineRatio            = 0.25 // of the width of the neighbourhood to its length
		steepCosine          = 0.75
	)
	s.at, s.wall = v.centroid(), v.stacked
	near := neighbours{at: s.at, bound: reach * reach * v.side * v.side}
	if near.visit(all); near.count < minNeighbours {
		return s, false
	}
	scatter := scatterOf(near.points[:near.count])
	variances := eigenvalues(scatter)
	toSensor := sensor.sub(s.at).vec()
	var normal geom.Vec3
	var roughness float64
	switch {
	case variances[1] > lineRatio*lineRatio*variances[2]:
		normal, roughness = eigenvector(scatter, variances[0]), math.Sqrt(max(variances[0], 0))
	case math.Abs(eigenvector(scatter, variances[2]).Z) > steepCosine:
		normal, roughness = geom.Vec3{X: toSensor.X, Y: toSensor.Y}, float64(v.side)/3 // a pole
	}
	if !(normal.Norm() > 0) {
		return s, true // one beam's trace, which could lie on any plane
	}
	normal = normal.Scale(math.Copysign(127/normal.Norm(), normal.Dot(toSensor)))
	s.facing = [3]int8{int8(math.Round(normal.X)), int8(math.Round(normal.Y)), int8(math.Round(normal.Z))}
	s.roughness = uint8(min(255, 4+256*roughness/float64(r.at(s.at)))) & roughnessMask
	s.wall = math.Abs(normal.Z) < 127*steepCosine
	return s, true
}

// scatterOf returns the covariance of some points.
func scatterOf(points []point) geom.Mat3 {
	var sum geom.Vec3
	var xx, xy, xz, yy, yz, zz float64
	for _, p := range points {
		d := p.sub(points[0]).vec()
		sum = sum.Add(d)
		xx, xy, xz, yy, yz, zz = xx+d.X*d.X, xy+d.X*d.Y, xz+d.X*d.Z, yy+d.Y*d.Y, yz+d.Y*d.Z, zz+d.Z*d.Z
	}
	k := 1 / float64(len(points))
	m := sum.Scale(k)
	xx, xy, xz, yy, yz, zz = k*xx-m.X*m.X, k*xy-m.X*m.Y, k*xz-m.X*m.Z, k*yy-m.Y*m.Y, k*yz-m.Y*m.Z, k*zz-m.Z*m.Z
	return geom.Mat3{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}
}

// shiftedRows returns the rows of m − λI.
func shiftedRows(m geom.Mat3, lambda float64) (a, b, c geom.Vec3) {
	return geom.Vec3{X: m[0][0] - lambda, Y: m[0][1], Z: m[0][2]},
		geom.Vec3{X: m[1][0], Y: m[1][1] - lambda, Z: m[1][2]},
		geom.Vec3{X: m[2][0], Y: m[2][1], Z: m[2][2] - lambda}
}

// eigenvalues returns those of a symmetric matrix in closed form, the least first.
func eigenvalues(m geom.Mat3) [3]float64 {
	mean := m.Trace() / 3
	a, b, c := shiftedRows(m, mean)
	size := math.Sqrt((a.Dot(a) + b.Dot(b) + c.Dot(c)) / 6)
	if !(size > 1e-9*mean) {
		return [3]float64{mean, mean, mean}
	}
	sin, cos := math.Sincos(math.Acos(max(-1, min(1, a.Dot(b.Cross(c))/(2*size*size*size)))) / 3)
	most, least := mean+2*size*cos, mean-size*(cos+math.Sqrt(3)*sin)
	return [3]float64{least, 3*mean - least - most, most}
}

// eigenvector returns the unit vector of an eigenvalue, or zero if the eigenvalue is repeated.
func eigenvector(m geom.Mat3, value float64) (best geom.Vec3) {
	a, b, c := shiftedRows(m, value)
	for _, v := range [...]geom.Vec3{a.Cross(b), b.Cross(c), c.Cross(a)} {
		if v.Dot(v) > best.Dot(best) {
			best = v
		}
	}
	if length := best.Norm(); length > 0 {
		return best.Scale(1 / length)
	}
	return best
}

package lidar

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/geom"
)

// residualSkew is the error in the twist by which a sweep was de-skewed, with a prior on that error. ICP
// estimates it along with the pose, as CT-ICP does.
type residualSkew struct {
	twist
	expected                  twist
	linearSigma, angularSigma float64   // standard deviations of the prior, in m/s and rad/s
	offsets                   []float32 // each point's seconds after the sweep's middle, or nil
}

// deskew removes the residual skew from a point of the sweep.
func (b *residualSkew) deskew(p geom.Vec3, id int32) geom.Vec3 {
	if b.offsets == nil {
		return p
	}
	return p.Add(b.velocityAt(p).Scale(float64(b.offsets[id])))
}

func (p twist) vector() [6]float64 {
	return [6]float64{p.linear.X, p.linear.Y, p.linear.Z, p.angular.X, p.angular.Y, p.angular.Z}
}

// planeMatch pairs a probe with a plane of the map.
type planeMatch struct {
	probe     *probe
	plane     surfel
	thickness float64
}

// refine is the last stage of registration to the map. It matches each probe to a plane fitted to its nearest
// map points, which averages out their noise.
func (c *icp) refine(m *localMap, b *residualSkew) {
	const searches, rounds = 4, 4
	const settled, near = 0.01, 0.25 // steps, in voxels, that end the inner and the outer loop
	const confined = 50              // voxels: the extent of a sweep in a corridor or a small room
	pivot, lever := c.probes.extent()
	probes := slices.Concat(c.probes[:]...)
	for range searches {
		matches, total := c.matchPlanes(m, probes, b, lever < confined*c.voxel), 0.0
		for range rounds {
			c.system = system{pivot: pivot, lever: max(lever, c.voxel)}
			moved := c.stepWithSkew(matches, b)
			if total += moved; moved < settled*c.voxel {
				break
			}
		}
		if total < near*c.voxel {
			break
		}
	}
	// The acceptance tests must see the probes without their residual skew.
	for bin, probes := range c.probes {
		c.probes[bin] = slices.Clone(probes)
		for i, p := range probes {
			c.probes[bin][i].at = b.deskew(p.at, p.id)
		}
	}
}

func (c *icp) matchPlanes(m *localMap, probes []probe, b *residualSkew, confined bool) []planeMatch {
	matches, rotation := make([]planeMatch, len(probes)), c.pose.R.Matrix()
	const minCosine, spacings = 0.7, 4
	cores.Split(len(probes), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			p := &probes[i]
			reach := spacings * max(p.spacing, m.spacingAt(p.at.Norm()))
			plane, thickness, found := m.planeNear(rotation.Apply(b.deskew(p.at, p.id)).Add(c.pose.T), reach)
			if cosine := math.Abs(plane.normal.Dot(rotation.Apply(p.normal))); found && cosine >= minCosine && (!confined || !c.spansCorner(p, cosine, thickness)) {
				matches[i] = planeMatch{p, plane, thickness}
			}
		}
	})
	return slices.DeleteFunc(matches, func(m planeMatch) bool { return m.probe == nil })
}

// spansCorner reports whether the plane for a probe may have been fitted across a corner. In a narrow
// corridor most of the floor is beside a wall. One beam's returns from both lie in a tilted plane that moves with
// the sensor, and such planes would lift the pose by centimetres and pitch it by a degree. A rough surface looks
// the same, so an upright one is kept: it may be all that fixes the position.
func (c *icp) spansCorner(p *probe, cosine, thickness float64) bool {
	const minCosine, maxThickness = 0.99, 0.25 // the last in voxels
	const upright = 0.7                        // the vertical part of a normal
	return (p.planar || math.Abs(p.normal.Z) > upright) && (cosine < minCosine || thickness > maxThickness*c.voxel)
}

// stepWithSkew takes one Gauss-Newton step in the pose and the residual skew, and returns about how far that
// moves the points.
func (c *icp) stepWithSkew(matches []planeMatch, b *residualSkew) (moved float64) {
	const kernel = 3 // standard deviations
	noise := maxPatchThickness * c.voxel
	rotation, back := c.pose.R.Matrix(), c.pose.R.Inverse().Matrix()
	var e skewEquations
	for _, m := range matches {
		p := m.probe
		residual := rotation.Apply(b.deskew(p.at, p.id)).Add(c.pose.T).Sub(m.plane.at).Dot(m.plane.normal)
		variance, normal := square(noise)+square(m.thickness), back.Apply(m.plane.normal)
		weight, precision := gemanMcClure(residual, kernel*math.Sqrt(variance)), square(noise)/variance
		c.system.add(match{probe: p, normal: normal, residual: residual}, weight, precision)
		if b.offsets != nil {
			lever := normal.Scale(float64(b.offsets[p.id]))
			e.add(c.system.row(p.at, normal), twist{lever, p.at.Cross(lever)}.vector(), residual, weight*precision)
		}
	}
	if b.offsets == nil {
		_, moved = c.step()
		return moved
	}
	for i, off := range b.minus(b.expected).vector() {
		prior := correlatedPoints * square(noise/[]float64{b.linearSigma, b.angularSigma}[i/3])
		e.hessian[i][i], e.gradient[i] = e.hessian[i][i]+prior, e.gradient[i]+prior*off
	}
	inverse := invert(&e.hessian)
	// Marginalising the skew makes the pose's covariance allow for its uncertainty.
	c.system.eliminate(e.cross, &inverse, e.gradient)
	x, moved := c.step()
	for i := range x {
		for j := range e.gradient {
			e.gradient[j] += e.cross[i][j] * x[i]
		}
	}
	y := times(&inverse, e.gradient)
	b.twist = b.minus(twist{geom.Vec3{X: y[0], Y: y[1], Z: y[2]}, geom.Vec3{X: y[3], Y: y[4], Z: y[5]}})
	return moved + math.Sqrt(max(0, dot(&y, &e.gradient))/max(c.system.weight, 1))
}

// skewEquations are the residual skew's rows of the normal equations.
type skewEquations struct {
	equations
	cross geom.Mat6 // a row for each of the pose's unknowns
}

func (e *skewEquations) add(pose, row [6]float64, residual, weight float64) {
	e.equations.add(row, residual, weight)
	for i, v := range pose {
		v *= weight
		for j := range row {
			e.cross[i][j] += v * row[j]
		}
	}
}

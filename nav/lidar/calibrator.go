package lidar

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// calibrator estimates a LIDAR's intrinsics online, while it moves.
//
// Two sweeps some distance apart see a surface from different sides, and so at different times within each
// sweep. For a given seam, their point-to-plane residual is linear in the period and the offsets. So each seam
// has a least-squares solution over many pairs of sweeps, and the best seam is the one that reduces χ² most.
type calibrator struct {
	intrinsics
	cfg           Config
	bodyFromLidar geom.Pose

	waiting  *calibrationSweep // awaits the next pose, which gives its twist
	previous *calibrationSweep
	sectors  [12]bool // of azimuth: those in which it has had a return

	sums            [seams]normalMatrix // with each pair's relative pose marginalised out
	pairs           int
	squares, weight float64 // of the residuals
}

// calibrationSweep is a sweep that the calibrator has chosen, in the LIDAR's frame.
type calibrationSweep struct {
	points       []geom.Vec3
	mapFromLidar geom.Pose
	twist        twist // zero if the points had times, and are de-skewed already
	surface      *surface
	applied      intrinsics // the intrinsics with which surface was made
}

// intrinsicsJacobian holds the derivatives of a point's position along a normal.
type intrinsicsJacobian struct {
	azimuth    float64
	dTime      float64 // with respect to its time
	dRange     float64 // with respect to its range
	dElevation float64 // with respect to its elevation
	applied    float64 // how far the applied intrinsics have already moved it
}

func (p *calibrationSweep) jacobian(id int32, normal geom.Vec3) intrinsicsJacobian {
	raw := p.points[id]
	s := intrinsicsJacobian{azimuth: azimuthOf(raw), dTime: p.twist.velocityAt(raw).Dot(normal), dRange: raw.Unit().Dot(normal), dElevation: elevationTangent(raw).Dot(normal)}
	s.applied = s.dTime*p.applied.period*phase(s.azimuth, p.applied.seam) + s.dRange*p.applied.rangeOffset + s.dElevation*p.applied.elevationOffset
	return s
}

// observe takes the points of a registered sweep, and their typical range. If the points are still skewed, took
// is the twist that led to the sweep; otherwise it is zero.
func (c *calibrator) observe(points []geom.Vec3, distance float64, mapFromBody geom.Pose, took twist) {
	const turned = 15 * geom.Degree
	// A long baseline is more informative, but the first estimate should come soon.
	apart := min(0.3+0.1*float64(c.pairs), 0.7)
	lidarFromBody := c.bodyFromLidar.R.Inverse()
	took = twist{lidarFromBody.Apply(took.velocityAt(c.bodyFromLidar.T)), lidarFromBody.Apply(took.angular)}
	if p := c.waiting; p != nil {
		p.twist = twist{p.twist.linear.Add(took.linear).Scale(0.5), p.twist.angular.Add(took.angular).Scale(0.5)}
		p.prepare(c.intrinsics, &c.cfg)
		if c.previous != nil {
			c.addPair(p, c.previous)
			c.estimate()
		}
		c.previous, c.waiting = p, nil
	}
	mapFromLidar := mapFromBody.Mul(c.bodyFromLidar)
	if c.previous != nil {
		moved := c.previous.mapFromLidar.Inverse().Mul(mapFromLidar)
		if moved.T.Norm() < apart*distance && (moved.R.Angle() < turned || took == twist{}) {
			return
		}
	}
	c.waiting = &calibrationSweep{mapFromLidar: mapFromLidar, twist: took}
	for _, p := range points {
		if c.cfg.keeps(c.bodyFromLidar.Apply(p)) && p != (geom.Vec3{}) {
			c.waiting.points = append(c.waiting.points, p)
			c.sectors[int(azimuthOf(p)*float64(len(c.sectors)))%len(c.sectors)] = true
		}
	}
}

// seesOneSide reports whether the field of view has a wide gap.
func (c *calibrator) seesOneSide() bool { return slices.Contains(c.sectors[:], false) }

// interrupt drops the pending sweeps, whose twists or poses will not be known.
func (c *calibrator) interrupt() { c.waiting, c.previous = nil, nil }

func (p *calibrationSweep) prepare(in intrinsics, cfg *Config) {
	points := make([]geom.Vec3, len(p.points))
	for i, raw := range p.points {
		if points[i] = in.corrected(raw); in.period != 0 {
			points[i] = points[i].Add(p.twist.velocityAt(raw).Scale(in.period * phase(azimuthOf(raw), in.seam)))
		}
	}
	p.surface, p.applied = newSurface(points, geom.Identity(), cfg), in
}

// addPair registers a pair of sweeps and accumulates their equations. Only flat surfaces count, since the
// visible part of a tree or a boulder changes with the viewpoint.
func (c *calibrator) addPair(now, then *calibrationSweep) {
	const probes, reach, kernel, minCosine = 500, 8, 2, 0.9
	fit := icp{target: then.surface, voxel: c.cfg.Voxel, probes: now.surface.probes(probes), pose: then.mapFromLidar.Inverse().Mul(now.mapFromLidar)}
	fit.run(stages[2:3])
	var sums pairSums
	for _, probes := range fit.probes {
		for _, p := range probes {
			at := fit.pose.Apply(p.at)
			k := then.surface.nearest(at, reach*c.cfg.Voxel)
			patch := then.surface.patchAt(k)
			if patch == nil || !patch.flat {
				continue
			}
			if normal := fit.pose.R.Inverse().Apply(patch.normal()); math.Abs(normal.Dot(p.normal)) >= minCosine {
				residual := at.Sub(then.surface.points[k]).Dot(patch.normal())
				sums.add(fit.system.row(p.at, normal), now.jacobian(p.id, normal), then.jacobian(then.surface.ids[k], patch.normal()),
					residual, gemanMcClure(residual, kernel*c.cfg.Voxel))
			}
		}
	}
	c.accumulate(&sums)
}

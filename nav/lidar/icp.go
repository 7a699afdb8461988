package lidar

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/geom"
)

// stage is some rounds of ICP at one scale.
type stage struct {
	reach   float64 // within which a match is sought, in voxels
	kernel  float64 // the residual at which a match has a quarter of its weight, in spacings
	settled float64 // the step that ends it, in voxels
	probes  int     // the most of each facing, or 0 for all
	alike   float64 // the least cosine between the normals of a match
	rounds  int
}

// stages run from coarse to fine. Only the last trims its matches: far from the
// answer, the worst are the very ones that show the way.
var stages = []stage{
	{reach: 40, kernel: 16, settled: 0.2, probes: 150, alike: 0.7, rounds: 15},
	{reach: 16, kernel: 5, settled: 0.1, probes: 200, alike: 0.7, rounds: 10},
	{reach: 8, kernel: 2, settled: 0.05, probes: 400, alike: 0.7, rounds: 8},
	{reach: 8, kernel: 0.7, settled: 0.01, alike: 0.3, rounds: 8},
}

// icp is one run of point-to-plane ICP.
type icp struct {
	reference *surface
	probes    facings
	ratio     float64 // of inliers
	pose      geom.Pose
	system    system // of the latest round
	matches   []match
}

// match pairs a probe with the nearest point of the reference.
type match struct {
	probe    *probe
	stride   int       // how many probes it stands for
	normal   geom.Vec3 // the reference's, in the reading's frame
	residual float64   // along that normal
	gap      float64   // between the two points, in spacings, squared
}

// run improves the pose, through the given stages.
func (c *icp) run(stages []stage) {
	voxel := c.reference.cfg.Voxel
	pivot, lever := c.probes.extent()
	for _, s := range stages {
		for range s.rounds {
			c.system = system{pivot: pivot, lever: max(lever, voxel)}
			for _, probes := range c.probes {
				for _, m := range c.match(probes, s) {
					c.system.add(m, float64(m.stride)/square(1+square(m.residual/(s.kernel*m.probe.spacing))))
				}
			}
			step, moved := c.system.solve()
			c.pose = c.pose.Mul(step)
			c.pose.R = c.pose.R.Unit()
			if moved < s.settled*voxel {
				break
			}
		}
	}
}

// match returns the inliers among the matches of one facing. They are valid
// until the next call.
func (c *icp) match(probes []probe, s stage) []match {
	rotation, back := c.pose.R.Matrix(), c.pose.R.Inverse().Matrix()
	stride := 1
	if s.probes > 0 {
		stride += len(probes) / s.probes
	}
	tried := (len(probes) + stride - 1) / stride
	c.matches = slices.Grow(c.matches[:0], tried)[:tried]
	cores.Split(tried, func(lo, hi int) {
		clear(c.matches[lo:hi])
		for i := lo; i < hi; i++ {
			p := &probes[i*stride]
			at := rotation.Apply(p.at).Add(c.pose.T)
			k, squared := c.reference.nearest(at, s.reach*c.reference.cfg.Voxel)
			patch := c.reference.patchAt(k)
			if patch == nil {
				continue
			}
			if normal := back.Apply(patch.normal()); math.Abs(normal.Dot(p.normal)) >= s.alike {
				c.matches[i] = match{p, stride, normal, at.Sub(c.reference.points[k]).Dot(patch.normal()), squared / square(p.spacing)}
			}
		}
	})
	c.matches = slices.DeleteFunc(c.matches, func(m match) bool { return m.probe == nil })
	if inliers := int(math.Ceil(c.ratio * float64(len(probes)))); s.probes == 0 && inliers < len(c.matches) {
		return closestOf(c.matches, inliers)
	}
	return c.matches
}

// closestOf moves the matches with the least gaps to the front, and returns so
// many of them. It is Hoare's selection, as sorting takes as long as matching.
func closestOf(matches []match, count int) []match {
	for lo, hi := 0, len(matches)-1; lo < hi; {
		pivot, i, j := matches[count].gap, lo, hi
		for i <= j {
			for matches[i].gap < pivot {
				i++
			}
			for matches[j].gap > pivot {
				j--
			}
			if i <= j {
				matches[i], matches[j] = matches[j], matches[i]
				i, j = i+1, j-1
			}
		}
		if j < count {
			lo = i
		}
		if count < i {
			hi = j
		}
	}
	return matches[:count]
}

func square(v float64) float64 { return v * v }

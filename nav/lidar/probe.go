package lidar

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// probe is a sampled point of the source cloud, which ICP matches to the target.
type probe struct {
	at, normal geom.Vec3
	spacing    float64 // of its patch
	id         int32   // its index in the original cloud
	planar     bool    // as its patch is
}

// normalBins holds probes, binned by which of three orthogonal directions their normal is closest to
// (normal-space sampling). Most of a cloud is ground, which does not constrain motion along the ground, so each
// bin is sampled, trimmed and tested by itself.
type normalBins [3][]probe

// probes samples up to each points for every bin. It prefers poles and planes, and uses other points where
// those are too few.
func (s *surface) probes(each int) (f normalBins) {
	directions := s.directions()
	var poles, planar, others [3][]int
	for i := range s.points {
		if p := s.patchAt(i); p != nil {
			if bin := closest(directions, p.normal()); p.planar {
				planar[bin] = append(planar[bin], i)
			} else if p.pole {
				poles[bin] = append(poles[bin], i)
			} else {
				others[bin] = append(others[bin], i)
			}
		}
	}
	for bin := range f {
		f[bin] = s.sample(nil, poles[bin], each/4)
		f[bin] = s.sample(f[bin], planar[bin], each-len(f[bin]))
		f[bin] = s.sample(f[bin], others[bin], each-len(f[bin]))
	}
	return f
}

// uniformProbes is like probes, but has no preference for planes, and takes at most one point from each cube of
// the given side. The probes are less exact, but no single object near the sensor dominates them.
func (s *surface) uniformProbes(each int, cube float64) (f normalBins) {
	directions := s.directions()
	var points [3][]int
	_, kept := voxelDownsample(s.points, cube)
	for _, i := range kept {
		if p := s.patchAt(int(i)); p != nil {
			bin := closest(directions, p.normal())
			points[bin] = append(points[bin], int(i))
		}
	}
	for bin := range f {
		f[bin] = s.sample(nil, points[bin], each)
	}
	return f
}

// directions returns the principal directions of the planes' normals.
func (s *surface) directions() [3]geom.Vec3 {
	var scatter geom.Mat3
	for i := range s.points {
		if p := s.patchAt(i); p != nil && p.planar {
			scatter = scatter.Add(geom.Outer(p.normal(), p.normal()))
		}
	}
	_, directions := eigen(scatter)
	return directions
}

func closest(directions [3]geom.Vec3, normal geom.Vec3) (best int) {
	for i, d := range directions {
		if math.Abs(d.Dot(normal)) > math.Abs(directions[best].Dot(normal)) {
			best = i
		}
	}
	return best
}

// sample appends up to count of the given points. They are in k-d tree order, so a constant stride spreads them
// evenly in space.
func (s *surface) sample(probes []probe, points []int, count int) []probe {
	count = min(count, len(points))
	for n := range count {
		i := points[n*len(points)/count]
		probes = append(probes, probe{s.points[i], s.patchAt(i).normal(), s.patchAt(i).spacing, s.ids[i], s.patchAt(i).planar})
	}
	return probes
}

func (f *normalBins) count() int { return len(f[0]) + len(f[1]) + len(f[2]) }

// extent returns the probes' centroid, and a typical lever arm about it: half of their mean distance from it.
func (f *normalBins) extent() (centre geom.Vec3, lever float64) {
	all := slices.Concat(f[:]...)
	for _, p := range all {
		centre = centre.Add(p.at.Scale(1 / float64(len(all))))
	}
	for _, p := range all {
		lever += p.at.Sub(centre).Norm() / float64(2*len(all))
	}
	return centre, lever
}

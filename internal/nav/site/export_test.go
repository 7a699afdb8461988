package site

import (
	"context"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Repeated returns copies of a site side by side, each joined to the last by an edge.
func (s *Site) Repeated(copies int, apart float64) *Site {
	all := &Site{sensor: s.sensor, cell: s.cell}
	for n := range copies {
		shift := geom.Pose{R: geom.FromEuler(0, 0, float64(n)), T: geom.Vec3{X: float64(n%4) * apart, Y: float64(n/4) * apart}}
		first := int32(len(all.keyframes))
		for _, k := range s.keyframes {
			k.siteFromBody, k.signatureSerial = shift.Mul(k.siteFromBody), all.serial+k.signatureSerial
			if k.submap != nil {
				k.submap = new(*k.submap)
				k.submap.serial += all.serial
			}
			all.keyframes = append(all.keyframes, k)
		}
		for _, e := range s.edges {
			e.From, e.To = first+e.From, first+e.To
			all.edges = append(all.edges, e)
		}
		if all.serial += s.serial; n > 0 {
			join := s.edges[0]
			join.From, join.To, join.FromFromTo = first-1, first, all.keyframes[first-1].siteFromBody.Inverse().Mul(all.keyframes[first].siteFromBody)
			all.edges = append(all.edges, join)
		}
	}
	return all
}

// Optimise solves the mapper's pose graph, as each new edge makes it do.
func (m *Mapper) Optimise(ctx context.Context) { m.site.optimise(ctx) }

package site

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/posegraph"
	"github.com/cairn-nav/cairn/nav/geom"
)

// edgeBetween returns the relative pose of two anchors' keyframes, by way of the robot's motion between them.
func (m *Mapper) edgeBetween(from, to anchor) edge {
	fromFromTo := from.worldFromKeyframe.Inverse().Mul(to.worldFromKeyframe)
	return edge{
		From: int32(from.keyframe), To: int32(to.keyframe), FromFromTo: fromFromTo,
		Covariance: sum(sum(from.covariance, rotated(to.covariance, fromFromTo.R)), to.odometer.driftSince(from.odometer)),
		Length:     to.odometer.lengthSince(from.odometer), Recognised: to.recognised,
	}
}

// optimise moves the keyframes to the poses that best fit the edges, and removes the edges that the solver
// finds false. If it fails, nothing changes.
func (s *Site) optimise(ctx context.Context) {
	const tilt = 0.5 * geom.Degree // the pose filter's error, with an IMU
	var g posegraph.Graph
	for id, k := range s.keyframes {
		if g.Poses = append(g.Poses, k.siteFromBody); k.up != (geom.Vec3{}) {
			g.Gravities = append(g.Gravities, posegraph.Gravity{Node: id, Up: k.up, Deviation: tilt})
		}
	}
	var used []edge
	for _, e := range s.edges {
		if information, ok := posegraph.InformationOf(e.Covariance); ok {
			used = append(used, e)
			g.Betweens = append(g.Betweens, posegraph.Between{
				From: int(e.From), To: int(e.To), FromFromTo: e.FromFromTo, Information: information, Robust: e.Recognised,
			})
		}
	}
	s.addSurveys(&g)
	solution, err := posegraph.Solve(ctx, g)
	if err != nil {
		return
	}
	for id, pose := range solution.Poses[:len(s.keyframes)] {
		s.keyframes[id].siteFromBody = pose
	}
	s.fitToEarth()
	s.edges = s.edges[:0]
	for i, e := range used {
		if !solution.Rejected[i] {
			s.edges = append(s.edges, e)
		}
	}
}

// pathLengths returns the length of the shortest chain of edges from one keyframe to each other, by
// Dijkstra's algorithm. The drift between two keyframes grows with it.
func (s *Site) pathLengths(from int) []float64 {
	touching := make([][]*edge, len(s.keyframes))
	for i := range s.edges {
		e := &s.edges[i]
		touching[e.From], touching[e.To] = append(touching[e.From], e), append(touching[e.To], e)
	}
	lengths := slices.Repeat([]float64{math.Inf(1)}, len(s.keyframes))
	lengths[from] = 0
	// The graph is mostly chains, so the frontier stays too short to need a heap.
	for frontier := []int32{int32(from)}; len(frontier) > 0; {
		nearest := slices.MinFunc(frontier, func(a, b int32) int { return cmp.Compare(lengths[a], lengths[b]) })
		frontier = slices.DeleteFunc(frontier, func(id int32) bool { return id == nearest })
		for _, e := range touching[nearest] {
			if other := e.From + e.To - nearest; lengths[nearest]+e.Length < lengths[other] {
				lengths[other], frontier = lengths[nearest]+e.Length, append(frontier, other)
			}
		}
	}
	return lengths
}

// truncate removes the newest keyframes, and the edges and links that touch them.
func (s *Site) truncate(keep int) {
	s.keyframes = s.keyframes[:keep]
	s.edges = slices.DeleteFunc(s.edges, func(e edge) bool { return int(max(e.From, e.To)) >= keep })
	s.links = slices.DeleteFunc(s.links, func(l link) bool { return int(max(l.Lower.Keyframe, l.Upper.Keyframe)) >= keep })
}

// Package manoeuvre picks out the parts of a route that are drawn apart from the rest: where a car reverses,
// and where the robot has little room.
package manoeuvre

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Reversing returns each stretch of a route that is driven backwards.
func Reversing(r nav.Route) (stretches [][]geom.Vec2) {
	from := 0
	for n := range r.Headings {
		if n+1 < len(r.Points) && r.Points[n+1].Sub(r.Points[n]).Dot(geom.Heading(r.Headings[n])) < 0 {
			continue
		}
		if n > from {
			stretches = append(stretches, r.Points[from:n+1])
		}
		from = n + 1
	}
	return stretches
}

// Headings recovers a car's heading at each point of a stored route, from its heading at the first. A car's
// heading changes smoothly, so of the two directions along a step it is the one nearer to the last.
func Headings(points []geom.Vec2, first float64) []float64 {
	const shortest = 0.005 // the points are stored to the millimetre
	headings, heading := make([]float64, len(points)), first
	for n := range points {
		if step := points[min(n+1, len(points)-1)].Sub(points[n]); step.Norm() > shortest {
			heading += math.Remainder(step.Angle()-heading, math.Pi)
		}
		headings[n] = geom.WrapAngle(heading)
	}
	return headings
}

// Tight returns poses of the robot in the first of a route's tight places. They are close enough together for
// their outlines to show the ground that it sweeps.
func Tight(r nav.Route, b body.Body) (poses []curve.Pose) {
	const maxPoses, maxTurn = 60, 15 * geom.Degree
	for n, tight := range r.Tight {
		if !tight || len(poses) == maxPoses {
			continue
		}
		pose := poseAt(r, n)
		if last := len(poses) - 1; last < 0 || pose.At.Sub(poses[last].At).Norm() >= b.Length()/3 ||
			math.Abs(geom.WrapAngle(pose.Heading-poses[last].Heading)) >= maxTurn {
			poses = append(poses, pose)
		}
	}
	return poses
}

func poseAt(r nav.Route, n int) curve.Pose {
	if r.Headings != nil {
		return curve.Pose{At: r.Points[n], Heading: r.Headings[n]}
	}
	return curve.Pose{At: r.Points[n], Heading: r.Points[min(n+1, len(r.Points)-1)].Sub(r.Points[max(n-1, 0)]).Angle()}
}

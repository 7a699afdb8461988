package manoeuvre

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func routeOf(arcs ...curve.Arc) nav.Route {
	r := nav.Route{Points: []geom.Vec2{{}}, Headings: []float64{0}}
	for pose := range curve.Join(curve.Pose{}, arcs...).Steps(0.05) {
		r.Points, r.Headings = append(r.Points, pose.At), append(r.Headings, pose.Heading)
	}
	return r
}

func TestReversingIsFoundWithOrWithoutStoredHeadings(t *testing.T) {
	planned := routeOf(curve.Arc{Length: -0.5}, curve.Arc{Length: 2, Curvature: 1}, curve.Arc{Length: -1, Curvature: -1})
	for _, r := range []nav.Route{planned, {Points: planned.Points, Headings: Headings(planned.Points, 0.2)}} {
		var lengths []float64
		for _, stretch := range Reversing(r) {
			length := 0.0
			for n := range stretch[1:] {
				length += stretch[n+1].Sub(stretch[n]).Norm()
			}
			lengths = append(lengths, math.Round(100*length)/100)
		}
		if !slices.Equal(lengths, []float64{0.5, 1}) {
			t.Errorf("it reverses for %v m", lengths)
		}
	}
}

func TestOutlinesOverlapInATightPlaceAndNowhereElse(t *testing.T) {
	r := routeOf(curve.Arc{Length: 4})
	r.Headings = nil
	for _, p := range r.Points {
		r.Tight = append(r.Tight, p.X > 0.99 && p.X < 2.01)
	}
	poses := Tight(r, body.Body{Diameter: 0.7})
	if len(poses) != 5 || poses[0].At.X < 0.99 || poses[4].At.X > 2.01 || poses[2].Heading != 0 {
		t.Errorf("got %v", poses)
	}
}

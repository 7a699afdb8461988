package stairs

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Flight is what one picture tells of the stairs in it.
type Flight struct {
	// Accepted marks the sight's lines that run along the steps.
	Accepted []bool
	Steps    int // how many were told apart
	// StairsFromCamera turns the optical frame into the stairs': x is level and
	// leads into the flight, y runs left along the steps, and z is up.
	StairsFromCamera geom.Quat
	// LeftShare is dL / (dL + dR) for the camera, or NaN if no edge shows both ends.
	LeftShare float64
}

// Yaw returns how far left of straight up the flight the camera points.
func (f Flight) Yaw() float64 { return f.StairsFromCamera.Apply(geom.Vec3{Z: 1}).XY().Angle() }

// Edges returns how many lines were accepted.
func (f Flight) Edges() int { return marked(f.Accepted) }

func marked(marks []bool) (count int) {
	for _, accepted := range marks {
		if accepted {
			count++
		}
	}
	return count
}

// Recognise looks for a flight in a sight, and tells why if there is none. Tilt
// is how far above level the camera points. If it is NaN the camera is taken to
// be level, but nothing is ruled out for its slope.
func Recognise(s Sight, tilt float64) (Flight, error) {
	const fewestSteps = 3
	right, parallel := commonDirection(s.Lines)
	f := Flight{Accepted: parallel, StairsFromCamera: geom.NoRotation(), LeftShare: math.NaN()}
	if f.Edges() == 0 {
		return f, errors.New("no flight is in view: the picture has no parallel edges across it")
	}
	f.StairsFromCamera = orient(right, tilt)
	edges := edgesOf(chosen(s.Lines, parallel), f.StairsFromCamera)
	f.LeftShare = median(shares(edges))
	steps := stacked(edges)
	if f.Steps = rhythm(steps); f.Steps < fewestSteps {
		return f, fmt.Errorf("no flight is in view: it takes %d evenly spaced edges, and the picture has %d", fewestSteps, f.Steps)
	}
	if math.IsNaN(tilt) {
		return f, nil
	}
	switch slope, known := incline(steps); {
	case steps[len(steps)-1].elevation < 0 && !(known && slope > 12*geom.Degree):
		return f, errors.New("no flight is in view: the edges lie on level ground, or lead down")
	case known && math.Abs(slope-90*geom.Degree) < 12*geom.Degree:
		return f, errors.New("no flight is in view: the edges lie on something upright")
	}
	return f, nil
}

// orient returns stairsFromCamera. The steps' direction fixes all of it but the
// turn about them (appendix III), which the tilt supplies.
func orient(right geom.Vec3, tilt float64) geom.Quat {
	y := right.Scale(-1)
	ahead := geom.Vec3{Z: 1}.Sub(y.Scale(y.Z))
	raised := 0.0
	if !math.IsNaN(tilt) {
		raised = math.Asin(max(-1, min(1, math.Sin(tilt)/ahead.Norm())))
	}
	x := ahead.Unit()
	return geom.FromEuler(0, -raised, 0).Mul(geom.FromMatrix(geom.Columns(x, y, x.Cross(y))).Inverse())
}

// stacked returns the most edges that lie one above another, of those that part
// two faces. The joints of a tiled floor have the same shade on both sides, and
// the edges of clutter are short or scattered.
func stacked(edges []edge) (most []edge) {
	const leastStep, leastLength, mostTried = 0.2, 0.1, 12
	edges = slices.DeleteFunc(slices.Clone(edges), func(e edge) bool { return e.Step < leastStep || e.Length < leastLength })
	for _, through := range edges[:min(len(edges), mostTried)] {
		middle := (through.left - through.right) / 2
		stack := slices.DeleteFunc(slices.Clone(edges), func(e edge) bool { return middle > e.left || middle < -e.right })
		if rhythm(stack) > rhythm(most) {
			most = stack
		}
	}
	return most
}

// rhythm returns the length of the longest run of like edges whose gaps shrink
// gently upwards, as those of equal steps do. A skirting board has parallel
// edges too, but no rhythm.
func rhythm(edges []edge) (longest int) {
	const leastGap, leastRatio, mostRatio = 1.5 * geom.Degree, 0.45, 1.2
	for i, first := range edges {
		longest = max(longest, 1)
		for j, last := range edges[i+1:] {
			gap, count := last.elevation-first.elevation, 2
			if last.Rising != first.Rising || gap < leastGap {
				continue
			}
			for _, e := range edges[i+j+2:] {
				if next := e.elevation - last.elevation; e.Rising == last.Rising && next > leastRatio*gap && next < mostRatio*gap {
					last, gap, count = e, next, count+1
				}
			}
			longest = max(longest, count)
		}
	}
	return longest
}

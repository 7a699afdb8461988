// Package curve holds the paths that a car can drive: chains of circular arcs and straight lines, forwards and in
// reverse.
//
// The paths between two poses are those of Reeds and Shepp, "Optimal Paths for a Car That Goes Both Forwards and
// Backwards" (1990), and of Dubins, "On Curves of Minimal Length with a Constraint on Average Curvature" (1957).
package curve

import (
	"iter"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Pose is a place and a heading on the ground plane. For a car it is the middle of the axle that does not steer.
type Pose struct {
	At      geom.Vec2
	Heading float64
}

// Local returns a place in the pose's own frame: x ahead, and y to the left.
func (p Pose) Local(at geom.Vec2) geom.Vec2 {
	ahead, offset := geom.Heading(p.Heading), at.Sub(p.At)
	return geom.Vec2{X: offset.Dot(ahead), Y: ahead.X*offset.Y - ahead.Y*offset.X}
}

// World is the inverse of Local.
func (p Pose) World(local geom.Vec2) geom.Vec2 {
	ahead := geom.Heading(p.Heading)
	return p.At.Add(geom.Vec2{X: ahead.X*local.X - ahead.Y*local.Y, Y: ahead.Y*local.X + ahead.X*local.Y})
}

// After returns the pose at the end of an arc. Its heading is not wrapped.
func (p Pose) After(a Arc) Pose {
	half, chord := a.Curvature*a.Length/2, a.Length
	if half != 0 {
		chord *= math.Sin(half) / half
	}
	return Pose{p.At.Add(geom.Heading(p.Heading + half).Scale(chord)), p.Heading + 2*half}
}

// Arc is a move with the steering held still.
type Arc struct {
	Length    float64 // negative in reverse
	Curvature float64 // positive with the wheels turned to the left, and zero on a straight line
}

// Direction is 1 forwards and −1 in reverse.
func (a Arc) Direction() float64 { return math.Copysign(1, a.Length) }

// Part returns the first so much of the arc's length.
func (a Arc) Part(distance float64) Arc { return Arc{math.Copysign(distance, a.Length), a.Curvature} }

// Path is a chain of arcs. Its methods never change it.
type Path struct {
	Start Pose
	Arcs  []Arc
}

// Join returns the path along some arcs. It leaves out those of no length, and merges those that continue one
// another.
func Join(start Pose, arcs ...Arc) Path {
	const negligible = 1e-9
	p := Path{start, make([]Arc, 0, len(arcs))}
	for _, a := range arcs {
		switch last := len(p.Arcs) - 1; {
		case math.Abs(a.Length) < negligible:
		case last >= 0 && p.Arcs[last].Curvature == a.Curvature && p.Arcs[last].Direction() == a.Direction():
			p.Arcs[last].Length += a.Length
		default:
			p.Arcs = append(p.Arcs, a)
		}
	}
	return p
}

// Length returns the distance driven, in either direction.
func (p Path) Length() (length float64) {
	for _, a := range p.Arcs {
		length += math.Abs(a.Length)
	}
	return length
}

// End returns the last pose.
func (p Path) End() Pose {
	end := p.Start
	for _, a := range p.Arcs {
		end = end.After(a)
	}
	return end
}

// Cusps returns the number of changes of direction.
func (p Path) Cusps() (cusps int) {
	for i := 1; i < len(p.Arcs); i++ {
		if p.Arcs[i].Direction() != p.Arcs[i-1].Direction() {
			cusps++
		}
	}
	return cusps
}

// Leg splits the path at its first cusp. The rest has no arcs if there is no cusp.
func (p Path) Leg() (first, rest Path) {
	n := 0
	for n < len(p.Arcs) && p.Arcs[n].Direction() == p.Arcs[0].Direction() {
		n++
	}
	first = Path{p.Start, p.Arcs[:n:n]}
	return first, Path{first.End(), p.Arcs[n:]}
}

// Split cuts the path in two after a distance.
func (p Path) Split(distance float64) (before, after Path) {
	for i, a := range p.Arcs {
		if length := math.Abs(a.Length); distance >= length {
			distance -= length
			continue
		}
		cut := a.Part(max(0, distance))
		before = Join(p.Start, append(p.Arcs[:i:i], cut)...)
		return before, Join(before.End(), append([]Arc{{a.Length - cut.Length, a.Curvature}}, p.Arcs[i+1:]...)...)
	}
	return p, Path{Start: p.End()}
}

// Steps cuts the path into arcs no longer than a spacing, and yields each with the pose at its end.
func (p Path) Steps(spacing float64) iter.Seq2[Pose, Arc] {
	return func(yield func(Pose, Arc) bool) {
		from := p.Start
		for _, a := range p.Arcs {
			steps := math.Ceil(math.Abs(a.Length) / spacing)
			step, to := Arc{a.Length / steps, a.Curvature}, from
			for n := 1.0; n <= steps; n++ {
				if to = from.After(Arc{n * step.Length, a.Curvature}); !yield(to, step) {
					return
				}
			}
			from = to
		}
	}
}

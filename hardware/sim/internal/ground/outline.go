package ground

import (
	"iter"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Outline is a body's true shape on the ground: a disc about its base, or a polygon. It shares no geometry
// with navigation, so that a mistake there cannot hide a contact.
type Outline struct {
	radius  float64
	corners []geom.Vec2 // nil for a disc
	disc    Disc

	// A polygon's ground is sampled at these points of the body frame.
	inside, rim []geom.Vec2
	centroid    geom.Vec2
	xx, xy, yy  float64 // the second moments of the points inside, about their centroid
}

// NewOutline returns the polygon with some corners or, if there are none, the disc of a diameter.
func NewOutline(diameter float64, corners []geom.Vec2) *Outline {
	if len(corners) == 0 {
		return &Outline{radius: diameter / 2, disc: NewDisc(diameter)}
	}
	const rimPoints = 128
	o := &Outline{corners: corners}
	var perimeter, area float64
	for a, b := range edges(corners) {
		o.radius, perimeter, area = max(o.radius, a.Norm()), perimeter+b.Sub(a).Norm(), area+cross(a, b)/2
	}
	for a, b := range edges(corners) {
		steps := math.Ceil(rimPoints * b.Sub(a).Norm() / perimeter)
		for n := range int(steps) {
			o.rim = append(o.rim, a.Add(b.Sub(a).Scale(float64(n)/steps)))
		}
	}
	o.sampleInside(math.Abs(area))
	return o
}

// sampleInside spreads about as many points over the polygon as a Disc has.
func (o *Outline) sampleInside(area float64) {
	const points, finest = 300, 200
	spacing := max(math.Sqrt(area/points), o.radius/finest)
	for i := range geom.BoxAt(geom.Index{}).Grow(int(o.radius / spacing)).Cells() {
		// The pattern is rotated so that it does not alias with the mesh.
		if p := rotate(geom.Vec2{X: float64(i.X), Y: float64(i.Y)}, geom.Heading(0.4)).Scale(spacing); contains(o.corners, p) {
			o.inside = append(o.inside, p)
		}
	}
	o.inside = append(o.inside, o.corners...) // so that even a sliver has a plane
	for _, p := range o.inside {
		o.centroid = o.centroid.Add(p.Scale(1 / float64(len(o.inside))))
	}
	for _, p := range o.inside {
		p = p.Sub(o.centroid)
		o.xx, o.xy, o.yy = o.xx+p.X*p.X, o.xy+p.X*p.Y, o.yy+p.Y*p.Y
	}
}

// Round reports whether the outline is a disc, which can always turn where it stands.
func (o *Outline) Round() bool { return o.corners == nil }

// FitPlane fits a plane to the surface under the outline, with the base at a point and a heading.
func (o *Outline) FitPlane(s *Surface, at geom.Vec2, heading float64) PlaneFit {
	if o.Round() {
		return o.disc.FitPlane(s, at)
	}
	ahead, n := geom.Heading(heading), float64(len(o.inside))
	height := func(p geom.Vec2) float64 { return s.Elevation(at.Add(rotate(p, ahead))) }
	var mean float64
	var moment geom.Vec2
	for _, p := range o.inside {
		h := height(p)
		mean, moment = mean+h/n, moment.Add(p.Sub(o.centroid).Scale(h))
	}
	gradient := geom.Vec2{X: o.yy*moment.X - o.xy*moment.Y, Y: o.xx*moment.Y - o.xy*moment.X}.Scale(1 / (o.xx*o.yy - o.xy*o.xy))
	f := PlaneFit{Height: mean - gradient.Dot(o.centroid), Gradient: rotate(gradient, ahead)}
	offPlane := func(p geom.Vec2) float64 { return math.Abs(height(p) - f.Height - gradient.Dot(p)) }
	var squares float64
	for _, p := range o.inside {
		off := offPlane(p)
		squares, f.Step = squares+off*off, max(f.Step, off)
	}
	for _, p := range o.rim {
		f.Step = max(f.Step, offPlane(p))
	}
	f.Roughness = math.Sqrt(squares / n)
	return f
}

// Gap returns the horizontal distance from the outline to a box, or 0 if they overlap.
func (o *Outline) Gap(b Box, at geom.Vec2, heading float64) float64 {
	if o.Round() {
		return max(0, b.Distance(at)-o.radius)
	}
	placed, ahead := make([]geom.Vec2, 0, 16), geom.Heading(heading)
	for _, c := range o.corners {
		placed = append(placed, at.Add(rotate(c, ahead)))
	}
	box := []geom.Vec2{b.Low.XY(), {X: b.High.X, Y: b.Low.Y}, b.High.XY(), {X: b.Low.X, Y: b.High.Y}}
	if contains(placed, box[0]) || b.Distance(placed[0]) == 0 {
		return 0
	}
	gap := math.Inf(1)
	for p, q := range edges(placed) {
		gap = min(gap, b.Distance(p))
		for r, s := range edges(box) {
			if cross(q.Sub(p), r.Sub(p))*cross(q.Sub(p), s.Sub(p)) < 0 && cross(s.Sub(r), p.Sub(r))*cross(s.Sub(r), q.Sub(r)) < 0 {
				return 0
			}
			gap = min(gap, toSegment(r, p, q))
		}
	}
	return gap
}

// Touches reports whether a box meets an upright body of this outline and a height, which stands at foot.
func (o *Outline) Touches(b Box, foot geom.Vec3, heading, height float64) bool {
	return b.Low.Z < foot.Z+height && b.High.Z > foot.Z && b.Distance(foot.XY()) < o.radius && o.Gap(b, foot.XY(), heading) == 0
}

func edges(corners []geom.Vec2) iter.Seq2[geom.Vec2, geom.Vec2] {
	return func(yield func(from, to geom.Vec2) bool) {
		for n, from := range corners {
			if !yield(from, corners[(n+1)%len(corners)]) {
				return
			}
		}
	}
}

// contains applies the even-odd rule.
func contains(corners []geom.Vec2, p geom.Vec2) (inside bool) {
	for a, b := range edges(corners) {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(b.X-a.X)*(p.Y-a.Y)/(b.Y-a.Y) {
			inside = !inside
		}
	}
	return inside
}

func toSegment(p, from, to geom.Vec2) float64 {
	along := to.Sub(from)
	share := min(max(p.Sub(from).Dot(along)/along.Dot(along), 0), 1)
	return from.Add(along.Scale(share)).Sub(p).Norm()
}

func cross(a, b geom.Vec2) float64 { return a.X*b.Y - a.Y*b.X }

// rotate turns a point by the angle of a unit vector.
func rotate(p, by geom.Vec2) geom.Vec2 {
	return geom.Vec2{X: p.X*by.X - p.Y*by.Y, Y: p.X*by.Y + p.Y*by.X}
}

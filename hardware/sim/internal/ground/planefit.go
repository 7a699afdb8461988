package ground

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// PlaneFit is the least-squares plane of the ground under a body, with its residuals. Over a void, every value
// is NaN.
type PlaneFit struct {
	// Height and Gradient give the best plane, at the body's base.
	Height   float64
	Gradient geom.Vec2
	// Roughness is the standard deviation of the ground from that plane.
	Roughness float64
	// Step is the largest absolute residual from the plane.
	Step float64
}

// Slope returns the angle of the plane.
func (f PlaneFit) Slope() float64 { return math.Atan(f.Gradient.Norm()) }

// Disc is the pattern of points at which the ground under a round body is sampled.
type Disc struct {
	inside, rim []geom.Vec2
	moment      float64 // Σx² of the points inside, which is also their Σy²
}

// NewDisc returns the pattern for a body of the given diameter.
func NewDisc(diameter float64) Disc {
	const reach, rimPoints = 10, 96
	var d Disc
	// The pattern is rotated so that it does not alias with the mesh.
	along := geom.Heading(0.4).Scale(diameter / 2 / reach)
	across := geom.Vec2{X: -along.Y, Y: along.X}
	for i := range geom.BoxAt(geom.Index{}).Grow(reach).Cells() {
		if i.X*i.X+i.Y*i.Y <= reach*reach {
			p := along.Scale(float64(i.X)).Add(across.Scale(float64(i.Y)))
			d.inside = append(d.inside, p)
			d.moment += p.X * p.X
		}
	}
	for i := range rimPoints {
		d.rim = append(d.rim, geom.Heading(2*math.Pi*float64(i)/rimPoints).Scale(diameter/2))
	}
	return d
}

// FitPlane fits a plane to the surface, with the disc centred on a point.
func (d Disc) FitPlane(s *Surface, centre geom.Vec2) PlaneFit {
	// The pattern's symmetry makes the normal equations of the fit diagonal.
	var f PlaneFit
	n := float64(len(d.inside))
	for _, p := range d.inside {
		h := s.Elevation(centre.Add(p))
		f.Height += h / n
		f.Gradient = f.Gradient.Add(p.Scale(h / d.moment))
	}
	offPlane := func(p geom.Vec2) float64 {
		return math.Abs(s.Elevation(centre.Add(p)) - f.Height - f.Gradient.Dot(p))
	}
	var squares float64
	for _, p := range d.inside {
		off := offPlane(p)
		squares += off * off
		f.Step = max(f.Step, off)
	}
	for _, p := range d.rim {
		f.Step = max(f.Step, offPlane(p))
	}
	f.Roughness = math.Sqrt(squares / n)
	return f
}

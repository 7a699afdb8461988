package nav

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Tolerance is how near to its goal a robot must stop. A field that is zero takes its default.
type Tolerance struct {
	Distance float64
	Angle    float64 // between its heading and the goal's
}

// orDefault fills in the fields that are zero. A car is allowed more, since it cannot correct its heading where it stands.
func (t Tolerance) orDefault(b body.Body) Tolerance {
	angle := 2 * geom.Degree
	if !b.TurnsOnSpot() {
		angle = 5 * geom.Degree
	}
	return Tolerance{Distance: cmp.Or(t.Distance, 0.1), Angle: cmp.Or(t.Angle, angle)}
}

// Validate returns an error for a tolerance that is negative, or so large that it must be in the wrong unit.
func (t Tolerance) Validate() error {
	const furthest = 20
	switch {
	case !(t.Distance >= 0 && t.Distance <= furthest):
		return fmt.Errorf("the tolerance must be from 0 to %d m, not %g", furthest, t.Distance)
	case !(t.Angle >= 0 && t.Angle <= math.Pi):
		return fmt.Errorf("the heading's tolerance must be from 0 to π radians (180°), not %g", t.Angle)
	}
	return nil
}

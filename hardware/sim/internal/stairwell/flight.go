package stairwell

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Flight is a straight flight of stairs, anywhere in a world. With one step, it is a ledge.
type Flight struct {
	Steps            int
	Rise, Run, Width float64
	// Gap is how much lower the floor is than the first riser's foot, as where the lowest steps are missing.
	Gap      float64
	Railed   bool // the flight has railings, and not walls
	Material Material
	// WorldFromStairs is a turn about z and a shift.
	WorldFromStairs geom.Pose
}

// Interior is a building whose level floors are joined by flights.
type Interior interface {
	Flights() []*Flight
	// IsFree reports whether a place is clear of walls and railings, for a robot whose base is at its height.
	IsFree(p geom.Vec3) bool
}

// Top returns the upper edge of the last riser, in x and z.
func (f *Flight) Top() (x, z float64) {
	return float64(f.Steps-1) * f.Run, float64(f.Steps) * f.Rise
}

// Tread returns the height of the floor at an x, in line with the flight.
func (f *Flight) Tread(x float64) float64 {
	if x < 0 {
		return -f.Gap
	}
	return f.Rise * min(math.Floor(x/f.Run)+1, float64(f.Steps))
}

// Bears reports whether a robot whose base is at a place in the world stands on the flight, or within reach of
// one of its ends. A robot on a floor above or below does not.
func (f *Flight) Bears(p geom.Vec3, reach float64) bool {
	const slack = 0.3
	p = f.WorldFromStairs.Inverse().Apply(p)
	top, _ := f.Top()
	return math.Abs(p.Y) < f.Width/2 && p.X > -reach && p.X < top+reach &&
		p.Z > f.Tread(p.X-reach)-slack && p.Z < f.Tread(p.X+reach)+slack
}

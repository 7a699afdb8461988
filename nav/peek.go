package nav

import (
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/follow"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// peekSpeed is that at which a searching robot steps out from behind an obstacle.
const peekSpeed = 0.8

// peeks reports whether a robot that has stopped to search should go on a little
// along its route. It may have stopped just where a mapped obstacle beside it hides
// the person, and then no turn of the head would ever find them.
func (c *chase) peeks(n *Navigator, base geom.Vec3) bool {
	const pause, furthest, beside, veer = 600 * time.Millisecond, 2.0, 1.2, 25 * geom.Degree
	b, at := n.cfg.Body, base.XY()
	berth := b.Diameter/2 + follow.Berth
	toward := c.target.At(n.time).XY().Sub(at)
	if !c.target.Hidden || n.time.Sub(c.target.Seen) < pause || at.Sub(c.seenFrom.T.XY()).Norm() > furthest || toward.Norm() < berth+0.3 {
		return false
	}
	// Had they stopped before they were wholly hidden, they would still show. If
	// they stopped just after, that place is either hidden or has them mapped on it.
	nearest := c.target.At(c.target.Seen.Add(time.Second / 2)).XY().Sub(at)
	tall := func(cell terrain.Cell) bool { return float64(cell.Height) > base.Z+b.Height/2 }
	if nearest.Norm() < berth && n.meets(at, nearest, berth+b.Diameter/2, tall) {
		return false
	}
	// They may have gone on turning round it, out of sight.
	return slices.ContainsFunc([]float64{0, -veer, veer}, func(aside float64) bool {
		return n.meets(at, geom.Heading(toward.Angle()+aside), b.Diameter/2+beside, terrain.Cell.Untraversable)
	})
}

// meets reports whether a line over the map comes to a kind of cell within a distance.
func (n *Navigator) meets(from, direction geom.Vec2, distance float64, kind func(terrain.Cell) bool) bool {
	lattice := n.terrain.Lattice()
	for along := 0.0; along < distance; along += lattice.Cell {
		if kind(n.terrain.At(lattice.IndexOf(from.Add(direction.Scale(along / direction.Norm()))))) {
			return true
		}
	}
	return false
}

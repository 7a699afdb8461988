package nav

import (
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
	const pause, furthest, beside = 600 * time.Millisecond, 2.0, 1.2
	b, at, seenFrom := n.cfg.Body, base.XY(), c.seenFrom.T.XY()
	berth := b.Diameter/2 + follow.Berth
	if !c.target.Hidden || n.time.Sub(c.target.Seen) < pause || at.Sub(seenFrom).Norm() > furthest ||
		c.target.At(n.time).XY().Sub(at).Norm() < berth {
		return false
	}
	// Had they stopped before they were wholly hidden, they would still show. If
	// they stopped just after, that place is either hidden or has them mapped on it.
	vanished := c.target.At(c.target.Seen.Add(time.Second / 2)).XY()
	tall := func(cell terrain.Cell) bool { return float64(cell.Height) > base.Z+b.Height/2 }
	if vanished.Sub(at).Norm() < berth && n.meets(at, vanished, berth+b.Diameter/2, tall) {
		return false
	}
	// What hid them is judged from where it did so: they may have turned round it since.
	return n.meets(seenFrom, vanished, b.Diameter/2+beside, terrain.Cell.Untraversable)
}

// meets reports whether a line over the map comes to a kind of cell within a distance.
func (n *Navigator) meets(from, towards geom.Vec2, distance float64, kind func(terrain.Cell) bool) bool {
	lattice, direction := n.terrain.Lattice(), geom.Heading(towards.Sub(from).Angle())
	for along := 0.0; along < distance; along += lattice.Cell {
		if kind(n.terrain.At(lattice.IndexOf(from.Add(direction.Scale(along))))) {
			return true
		}
	}
	return false
}

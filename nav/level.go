package nav

import (
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// level is one floor of the world. The map has one height for each place, so
// it shows one level at a time, and what the operator has drawn belongs to that.
type level struct {
	number int
	start  geom.Vec2
	zones  *keepout.Zones
}

// beginLevel starts a fresh map where the robot stands, at the top of a flight.
// The zones, the prior and the last goal were of the floor that it has left.
func (n *Navigator) beginLevel(top terrain.Brink) {
	n.clearMap()
	n.edition.brink = top
	n.level, n.prior, n.errand = level{number: n.level.number + 1, start: n.position()}, nil, nil
}

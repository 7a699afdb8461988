package land

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// NewGarage lays out a manoeuvre for a car of 0.8 × 0.5 m with a turning radius of 1 m. Successive seeds take
// the layouts in turn, from the first for seed 1.
func NewGarage(seed uint64) *Indoors {
	layouts := []struct {
		name   string
		layOut func(*floorPlan) (start, goal pose)
	}{
		{"open hall", openHall}, {"three-point turn", threePointTurn}, {"dead end", deadEnd},
		{"bay", bay}, {"parallel parking", parallelParking}, {"doorway", doorway},
	}
	layout, p := layouts[(seed-1)%uint64(len(layouts))], &floorPlan{Stream: random.New(seed, "garage")}
	garage := p.build(layout.layOut(p))
	garage.Layout = layout.name
	return garage
}

// askew returns a heading within some degrees of east.
func (p *floorPlan) askew(degrees float64) float64 { return p.Between(-degrees, degrees) * geom.Degree }

// openHall has the goal in any direction and with any heading, and a crate on the straight line to it.
func openHall(p *floorPlan) (start, goal pose) {
	const half, room = 5.0, 1.3
	to := geom.Heading(p.Angle()).Scale(p.Between(3, 3.6))
	p.crate(to.X/2, to.Y/2)
	for range 8 {
		at := geom.Vec2{X: p.Between(-4, 4), Y: p.Between(-4, 4)}
		if min(at.Norm(), at.Sub(to).Norm()) > room && !slices.ContainsFunc(p.walls, func(b ground.Box) bool { return b.Distance(at) < room }) {
			p.crate(at.X, at.Y)
		}
	}
	p.enclose(-half, half, -half, half)
	return pose{0, 0, p.Angle()}, pose{to.X, to.Y, p.Angle()}
}

// threePointTurn has the goal behind the start and facing the other way, in a corridor too narrow for a U-turn.
func threePointTurn(p *floorPlan) (start, goal pose) {
	half := p.Between(1.9, 2.3) / 2
	p.enclose(-4.5, 3.5, -half, half)
	p.crate(3.1, half-0.3)
	return pose{0, p.Between(-0.3, 0.3), p.askew(15)}, pose{-p.Between(1, 2.5), p.Between(-0.3, 0.3), math.Pi + p.askew(10)}
}

// deadEnd starts the car facing the end of an alley in which it cannot turn. The goal is in the street behind.
func deadEnd(p *floorPlan) (start, goal pose) {
	const depth, length = 3.0, 4.0
	half, street := p.Between(1.1, 1.4)/2, p.Between(2.2, 2.6)
	p.enclose(-street, depth, -length, length)
	p.block(0, depth, half, length, storeyHeight)
	p.block(0, depth, -length, -half, storeyHeight)
	return pose{p.Between(1, 1.6), p.Between(-0.08, 0.08), p.askew(5)}, pose{-street / 2, p.Between(2, 2.6), math.Pi/2 + p.askew(10)}
}

// bay has the goal between two parked vehicles and facing out, so the car must reverse into it.
func bay(p *floorPlan) (start, goal pose) {
	const depth = 1.2
	half := p.Between(1, 1.2) / 2
	p.enclose(-4, 3.5, -depth, p.Between(2.4, 3))
	p.block(-half-0.7, -half, -depth, 0, p.Between(0.4, 0.9))
	p.block(half, half+0.7, -depth, 0, p.Between(0.4, 0.9))
	return pose{-p.Between(1.8, 2.5), p.Between(0.9, 1.4), p.askew(15)}, pose{0, 0.45 - depth, math.Pi / 2}
}

// parallelParking has the goal beside a wall, between two parked vehicles.
func parallelParking(p *floorPlan) (start, goal pose) {
	const depth = 0.8
	half := p.Between(2, 2.4) / 2
	p.enclose(-4.5, 4, -depth, p.Between(1.8, 2.2))
	p.block(-half-1, -half, -depth, 0, p.Between(0.4, 0.9))
	p.block(half, half+1, -depth, 0, p.Between(0.4, 0.9))
	return pose{-p.Between(2, 2.8), p.Between(0.7, 1), p.askew(10)}, pose{-0.3, 0.5 - depth, 0}
}

// doorway has the goal out of sight in the next room.
func doorway(p *floorPlan) (start, goal pose) {
	p.enclose(-3.8, 3.8, -2.8, 2.2)
	p.partition(0, -2.8, 2.2, opening{0, p.Between(1, 1.2)})
	p.crate(3.2, 1.6)
	return pose{-p.Between(2, 2.6), -p.Between(0.4, 1.2), p.askew(40)}, pose{p.Between(1.6, 2.2), -p.Between(0.8, 1.4), p.Angle()}
}

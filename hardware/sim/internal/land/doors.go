package land

import (
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// DoorWidth is the width of the two doors between the start and the goal of NewDoors.
const DoorWidth = 0.8

// NewDoors lays out two rooms with a corridor between them. A slot, which is too narrow for any robot, shows the
// goal from the corridor, whose southern arm is a dead end. Seen from above, or as its mirror image:
//
//	+---------+-----+---------+
//	|    []   |     |      [] |
//	|         |      door     |
//	|         |     |         |
//	| start  door    slot     |
//	|         |     |   goal  |
//	| []      |     |         |
//	+---------+     +---------+
//	          |     |
//	          +-----+
func NewDoors(seed uint64) *Indoors {
	const slotWidth, south, north = 0.25, -1.7, 3.3
	p := &floorPlan{Stream: random.New(seed, "doors")}
	corridor, second := partitionWidth+p.Between(1.3, 1.6), p.Between(1.6, 2.2)
	p.enclose(-3.2, corridor+3.2, south-1.5, north)
	p.partition(0, south, north, opening{0, DoorWidth})
	p.partition(corridor, south, north, opening{p.Between(-0.2, 0.2), slotWidth}, opening{second, DoorWidth})
	p.block(-3.2, partitionWidth, south-1.5, south, storeyHeight)
	p.block(corridor, corridor+3.2, south-1.5, south, storeyHeight)
	p.crate(-2.8, -1.3)
	p.crate(p.Between(-2.5, -0.8), 2.6)
	p.crate(corridor+2.7, p.Between(1.5, 2.8))
	start := pose{p.Between(-1.8, -1.4), p.Between(-0.6, 0.6), p.Between(-30, 30) * geom.Degree}
	return p.build(start, pose{corridor + p.Between(1.2, 1.6), p.Between(0.3, 0.9), p.Angle()})
}

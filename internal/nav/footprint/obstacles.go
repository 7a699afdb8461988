package footprint

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	blockShift = 3
	blockSize  = 1 << blockShift
)

// obstacleIndex lists the obstacle cells near each place. It reads the map one small block at a time, on demand, so its
// cost follows the ground that is asked about.
type obstacleIndex struct {
	ground  Map
	lattice geom.Lattice
	reach   float64
	blocks  map[geom.Index]*block
	latest  *block // successive poses are close together
}

// block is a square of cells.
type block struct {
	key geom.Index
	// own is the centres of its cells that are on an obstacle's edge.
	own []geom.Vec2
	// near is those of any block that may be within reach of this one, once gathered is set.
	near     []geom.Vec2
	gathered bool
	// nearest is the distance from each cell to the nearest of those, or 0 until it has been asked for.
	nearest [blockSize * blockSize]float32
}

func newObstacleIndex(m Map, reach float64) obstacleIndex {
	return obstacleIndex{ground: m, lattice: m.Lattice(), reach: reach, blocks: map[geom.Index]*block{}}
}

// around returns a list that holds every obstacle within reach of a cell, and the distance from the cell's centre to the
// nearest on that list.
func (x *obstacleIndex) around(i geom.Index) (near []geom.Vec2, nearest float64) {
	if key := (geom.Index{X: i.X >> blockShift, Y: i.Y >> blockShift}); x.latest == nil || x.latest.key != key {
		if x.latest = x.block(key); !x.latest.gathered {
			x.gather(x.latest)
		}
	}
	known := &x.latest.nearest[i.Y&(blockSize-1)<<blockShift|i.X&(blockSize-1)]
	if *known == 0 {
		centre, least := x.lattice.Centre(i), math.Inf(1)
		for _, p := range x.latest.near {
			least = min(least, p.Sub(centre).Dot(p.Sub(centre)))
		}
		*known = float32(math.Sqrt(least))
	}
	return x.latest.near, float64(*known)
}

func (x *obstacleIndex) gather(b *block) {
	side := blockSize * x.lattice.Cell
	middle := x.lattice.Origin.Add(geom.Vec2{X: float64(b.key.X) + 0.5, Y: float64(b.key.Y) + 0.5}.Scale(side))
	for key := range geom.BoxAt(b.key).Grow(int(math.Ceil(x.reach / side))).Cells() {
		for _, p := range x.block(key).own {
			if p.Sub(middle).Norm() <= x.reach+side/math.Sqrt2 {
				b.near = append(b.near, p)
			}
		}
	}
	b.gathered = true
}

func (x *obstacleIndex) block(key geom.Index) *block {
	b := x.blocks[key]
	if b != nil {
		return b
	}
	b = &block{key: key}
	corner := geom.Index{X: key.X << blockShift, Y: key.Y << blockShift}
	for i := range (geom.Box{Min: corner, Max: corner.Add(geom.Index{X: blockSize, Y: blockSize})}).Cells() {
		if x.ground.At(i).Obstacle && x.onEdge(i) {
			b.own = append(b.own, x.lattice.Centre(i))
		}
	}
	x.blocks[key] = b
	return b
}

func (x *obstacleIndex) onEdge(i geom.Index) bool {
	return slices.ContainsFunc([]geom.Index{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}, func(side geom.Index) bool {
		return !x.ground.At(i.Add(side)).Obstacle
	})
}

package scan

import "math"

// resolution is the side of the voxels near the body, in metres. Farther out the returns are sparse, so the
// side doubles with each doubling of the range.
type resolution float32

const (
	// nearVoxels is the range, in voxels, at which their side first doubles.
	nearVoxels = 56
	// The finest resolution is about a LIDAR's noise, and the coarsest has no doubling within maxRange.
	finest, coarsest = 0.03, 2
)

// at returns about the side of the voxel at p.
func (r resolution) at(p point) float32 {
	if side := p.norm() * (math.Sqrt2 / nearVoxels); side > float32(r) {
		return side
	}
	return float32(r)
}

// voxel gathers the returns in one cube.
type voxel struct {
	key     uint64
	sum     point
	count   float32
	side    float32
	cloud   uint8 // the newest that has a return in it
	stacked bool  // there are returns just above or below it, as on a wall
}

func (v *voxel) centroid() point { return v.sum.scale(1 / v.count) }

// voxelGrid is a hash table of voxels, with open addressing.
type voxelGrid struct {
	clouds []cloud
	voxels []voxel
	slots  []int32 // one more than an index of voxels, or 0
}

// slotBits leaves the table sparse even if every return has a voxel of its own.
const slotBits = 17

// voxelise returns the finest grid whose walls fit in a signature. The scene sets the scale, and not the robot:
// a small robot in a street needs the same grid as a car does.
func voxelise(clouds []cloud, medianRange float64) (*voxelGrid, resolution) {
	const voxelsToMedian, attempts = 28, 3
	g := &voxelGrid{clouds: clouds, slots: make([]int32, 1<<slotBits), voxels: make([]voxel, 0, 4*maxSurfels)}
	r := resolution(min(max(medianRange/voxelsToMedian, finest), coarsest))
	for attempt := 1; ; attempt++ {
		g.fill(r)
		excess := float64(g.markStacked()) / maxWallSurfels
		if excess < 1.25 || attempt == attempts {
			return g, r
		}
		r = min(r*resolution(math.Pow(excess, 0.6)), coarsest)
	}
}

func (g *voxelGrid) fill(r resolution) {
	clear(g.slots)
	g.voxels = g.voxels[:0]
	near := float32(r*r) * nearVoxels * nearVoxels
	for n, c := range g.clouds {
		for _, p := range c.points {
			side, level := float32(r), uint64(0)
			for squared := p.dot(p); squared > near; squared /= 4 {
				side, level = 2*side, level+1
			}
			// No index exceeds nearVoxels, so each fits in a byte.
			cell := p.scale(1 / side)
			key := level<<24 | uint64(cell.x+128)<<16 | uint64(cell.y+128)<<8 | uint64(cell.z+128)
			slot := g.slot(key)
			if *slot == 0 {
				g.voxels = append(g.voxels, voxel{key: key, side: side, cloud: uint8(n)})
				*slot = int32(len(g.voxels))
			}
			v := &g.voxels[*slot-1]
			v.sum, v.count = v.sum.add(p), v.count+1
		}
	}
}

// slot returns where a key is in the table, or where it belongs.
func (g *voxelGrid) slot(key uint64) *int32 {
	for i := key * 0x9e3779b97f4a7c15 >> (64 - slotBits); ; i = (i + 1) % (1 << slotBits) {
		if slot := &g.slots[i]; *slot == 0 || g.voxels[*slot-1].key == key {
			return slot
		}
	}
}

// markStacked finds the voxels of walls, poles and the like, and counts them. It looks three voxels up, to
// bridge the gap between two beams.
func (g *voxelGrid) markStacked() (count int) {
	for i := range g.voxels {
		v := &g.voxels[i]
		for up := uint64(1); up <= 3; up++ {
			if n := *g.slot(v.key + up); n != 0 && g.voxels[n-1].centroid().z-v.centroid().z > v.side/2 {
				v.stacked, g.voxels[n-1].stacked = true, true
				break
			}
		}
	}
	for i := range g.voxels {
		if g.voxels[i].stacked {
			count++
		}
	}
	return count
}

package site

import (
	"maps"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// mosaic composes submaps into one map. Each cell comes from the nearest submap that has assessed it, or
// failing that has seen it. Only the tiles under a submap that has changed, or moved by a cell, are made again.
type mosaic struct {
	lattice geom.Lattice
	placed  map[int]placement // by keyframe
	tiles   map[geom.Index]*terrain.Tile
	current *terrain.Map
}

// placement is a submap where the mosaic last put it.
type placement struct {
	submap       *submap
	siteFromBody geom.Pose
	cells        geom.Box // that it covers
}

func newMosaic(lattice geom.Lattice) *mosaic {
	return &mosaic{lattice, map[int]placement{}, map[geom.Index]*terrain.Tile{}, terrain.NewMap(lattice, nil)}
}

func (m *mosaic) update(keyframes []keyframe) *terrain.Map {
	stale := map[geom.Index][]int{} // the keyframes whose submaps cover each such tile
	invalidate := func(cells geom.Box) {
		for key := range tilesOf(cells).Cells() {
			stale[key] = nil
		}
	}
	for id, p := range m.placed {
		if id >= len(keyframes) || keyframes[id].submap != p.submap || m.moved(p, keyframes[id].siteFromBody) {
			invalidate(p.cells)
			delete(m.placed, id)
		}
	}
	for id, k := range keyframes {
		if _, placed := m.placed[id]; !placed && k.submap != nil {
			m.placed[id] = m.place(k)
			invalidate(m.placed[id].cells)
		}
	}
	if len(stale) == 0 {
		return m.current
	}
	for _, id := range slices.Sorted(maps.Keys(m.placed)) {
		for key := range tilesOf(m.placed[id].cells).Cells() {
			if covering, wanted := stale[key]; wanted {
				stale[key] = append(covering, id)
			}
		}
	}
	for key, covering := range stale {
		// A tile that has become empty stays, so that a reader who follows the changes clears it.
		if tile, known := m.compose(key, covering); known || m.tiles[key] != nil {
			m.tiles[key] = tile
		}
	}
	m.current = terrain.NewMap(m.lattice, m.tiles)
	return m.current
}

func tilesOf(cells geom.Box) geom.Box {
	if cells.Empty() {
		return geom.Box{}
	}
	tiles := geom.Lattice{Cell: terrain.TileSize}
	keyOf := func(x, y int) geom.Box { return geom.BoxAt(tiles.IndexOf(geom.Vec2{X: float64(x), Y: float64(y)})) }
	return keyOf(cells.Min.X, cells.Min.Y).Union(keyOf(cells.Max.X-1, cells.Max.Y-1))
}

func (m *mosaic) moved(p placement, siteFromBody geom.Pose) bool {
	width, height := p.cells.Size()
	shift := p.siteFromBody.Inverse().Mul(siteFromBody)
	return shift.T.Norm()/m.lattice.Cell+shift.R.Angle()*float64(max(width, height))/2 >= 0.5
}

func (m *mosaic) place(k keyframe) placement {
	p, own := placement{submap: k.submap, siteFromBody: k.siteFromBody}, k.submap.bounds()
	if own.Empty() {
		return p
	}
	toSite := newTransform(k.siteFromBody.Mul(k.submap.siteFromBody.Inverse()), k.submap.siteFromBody.T.Z)
	for _, corner := range []geom.Index{own.Min, own.Max, {X: own.Min.X, Y: own.Max.Y}, {X: own.Max.X, Y: own.Min.Y}} {
		at, _ := toSite.apply(m.lattice.Centre(corner))
		p.cells = p.cells.Union(geom.BoxAt(m.lattice.IndexOf(at)).Grow(1))
	}
	return p
}

func (m *mosaic) compose(key geom.Index, covering []int) (tile *terrain.Tile, known bool) {
	const unassessed = 1e6 // added to a distance, so that any assessed cell wins
	tile, box := new(terrain.Tile), terrain.TileBox(key)
	var nearest [len(terrain.Tile{})]float64
	for n := range tile {
		tile[n], nearest[n] = packedCell{}.unpack(0), math.Inf(1)
	}
	for _, id := range covering {
		p := m.placed[id]
		toSubmap := newTransform(p.submap.siteFromBody.Mul(p.siteFromBody.Inverse()), p.siteFromBody.T.Z)
		for i := range box.Intersect(p.cells).Cells() {
			at := m.lattice.Centre(i)
			inSubmap, rise := toSubmap.apply(at)
			cell := p.submap.at(m.lattice.IndexOf(inSubmap))
			if cell.Known == 0 {
				continue
			}
			distance := at.Sub(p.siteFromBody.T.XY()).Norm()
			if cell.Known&hasDanger == 0 {
				distance += unassessed
			}
			if n := (i.Y-box.Min.Y)*terrain.TileSize + i.X - box.Min.X; distance < nearest[n] {
				tile[n], nearest[n], known = cell.unpack(p.submap.siteFromBody.T.Z-rise), distance, true
			}
		}
	}
	return tile, known
}

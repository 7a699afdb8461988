package site

import (
	"maps"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// mosaic composes the submaps of one level into a map. Each cell comes from the nearest submap that has assessed it, or
// failing that has seen it. Where one road passes over another, a cell shows the upper one, unless only the lower
// is open there. Only the tiles under a submap that has changed, or moved by a cell, are made again.
type mosaic struct {
	lattice geom.Lattice
	level   int
	placed  map[int]*placement // by keyframe
	tiles   map[geom.Index]*terrain.Tile
	current *terrain.Map
}

// placement is a submap where the mosaic last put it.
type placement struct {
	submap       *submap
	siteFromBody geom.Pose
	cells        geom.Box // that it covers
	toSubmap     transform
}

func newMosaic(lattice geom.Lattice, level int) *mosaic {
	return &mosaic{lattice, level, map[int]*placement{}, map[geom.Index]*terrain.Tile{}, terrain.NewMap(lattice, nil)}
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
		if _, placed := m.placed[id]; !placed && k.submap != nil && k.level == m.level {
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
	keys := slices.Collect(maps.Keys(stale))
	composed := make([]*terrain.Tile, len(keys))
	cores.Split(len(keys), func(lo, hi int) {
		for n := lo; n < hi; n++ {
			composed[n] = m.compose(keys[n], stale[keys[n]])
		}
	})
	for n, tile := range composed {
		if tile != nil {
			m.tiles[keys[n]] = tile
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

func (m *mosaic) moved(p *placement, siteFromBody geom.Pose) bool {
	width, height := p.cells.Size()
	shift := p.siteFromBody.Inverse().Mul(siteFromBody)
	return shift.T.Norm()/m.lattice.Cell+shift.R.Angle()*float64(max(width, height))/2 >= 0.5
}

func (m *mosaic) place(k keyframe) *placement {
	p, own := &placement{submap: k.submap, siteFromBody: k.siteFromBody}, k.submap.bounds()
	if own.Empty() {
		return p
	}
	p.toSubmap = newTransform(k.submap.siteFromBody.Mul(k.siteFromBody.Inverse()), k.siteFromBody.T.Z)
	toSite := newTransform(k.siteFromBody.Mul(k.submap.siteFromBody.Inverse()), k.submap.siteFromBody.T.Z)
	for _, corner := range []geom.Index{own.Min, own.Max, {X: own.Min.X, Y: own.Max.Y}, {X: own.Max.X, Y: own.Min.Y}} {
		at, _ := toSite.apply(m.lattice.Centre(corner))
		p.cells = p.cells.Union(geom.BoxAt(m.lattice.IndexOf(at)).Grow(1))
	}
	return p
}

// stacked reports whether one keyframe lies over another, as on a bridge: well above it, and too steeply to drive there.
func stacked(a, b geom.Vec3) bool {
	const leastHeadroom, steepest = 1.5, 0.7
	rise := math.Abs(a.Z - b.Z)
	return rise > leastHeadroom && rise > steepest*a.Sub(b).XY().Norm()
}

// source is what one submap has for a cell.
type source struct {
	cell     packedCell
	base     float64 // the height that the cell's is relative to
	keyframe *geom.Vec3
	squared  float64 // the distance from the keyframe, squared
}

func (s *source) beats(other *source) bool {
	if other.keyframe == nil {
		return true
	}
	if assessed := s.cell.Known&hasDanger != 0; assessed != (other.cell.Known&hasDanger != 0) {
		return assessed
	}
	if !stacked(*s.keyframe, *other.keyframe) {
		return s.squared < other.squared
	}
	if open := s.cell.Danger != untraversable; open != (other.cell.Danger != untraversable) {
		return open
	}
	return s.keyframe.Z > other.keyframe.Z
}

// compose returns nil for a tile that has never had anything on it.
func (m *mosaic) compose(key geom.Index, covering []int) *terrain.Tile {
	var best [len(terrain.Tile{})]source
	box, known := terrain.TileBox(key), false
	for _, id := range covering {
		p := m.placed[id]
		for i := range box.Intersect(p.cells).Cells() {
			at := m.lattice.Centre(i)
			inSubmap, rise := p.toSubmap.apply(at)
			cell := p.submap.at(m.lattice.IndexOf(inSubmap))
			if cell.Known == 0 {
				continue
			}
			offset := at.Sub(p.siteFromBody.T.XY())
			s := source{cell, p.submap.siteFromBody.T.Z - rise, &p.siteFromBody.T, offset.Dot(offset)}
			if n := (i.Y-box.Min.Y)*terrain.TileSize + i.X - box.Min.X; s.beats(&best[n]) {
				best[n], known = s, true
			}
		}
	}
	if !known && m.tiles[key] == nil {
		return nil
	}
	// A tile that has become empty stays, so that a reader who follows the changes clears it.
	tile := new(terrain.Tile)
	for n := range best {
		tile[n] = best[n].cell.unpack(best[n].base)
	}
	return tile
}

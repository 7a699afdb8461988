// Package ortho colours the map's cells from camera pictures, which makes an orthomosaic of the ground. It is for
// people to look at: nothing that drives the robot depends on it.
package ortho

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
	"sync"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// maxTiles bounds a mosaic to 6 MB. Beyond it, the ground that was coloured longest ago is forgotten.
const maxTiles = 2048

// rgb is a cell's colour. The zero value is no colour at all.
type rgb [3]uint8

// tile holds the colours of a terrain.Tile's cells. It does not change once it is in a mosaic.
type tile struct {
	key     geom.Index
	version int64
	cells   [len(terrain.Tile{})]rgb
}

// Mosaic holds the colours of one map. The zero value is ready for use. One goroutine at a time may call Add, while
// any others read.
type Mosaic struct {
	mu      sync.Mutex
	edition int // of the map
	tiles   map[geom.Index]*tile
	version int64 // of the newest tile
}

// Add colours the cells of a map that a picture shows. A new edition of the map starts the mosaic afresh.
func (m *Mosaic) Add(ground *terrain.Map, shot Shot) {
	view := newProjector(ground, shot)
	for key, cells := range view.tilesInReach {
		if next := m.copyOf(ground, key); view.colour(&next, cells) {
			m.put(ground, new(next))
		}
	}
}

func (m *Mosaic) copyOf(ground *terrain.Map, key geom.Index) tile {
	m.mu.Lock()
	defer m.mu.Unlock()
	if t := m.tiles[key]; t != nil && m.edition == ground.Edition() {
		return *t
	}
	return tile{key: key}
}

func (m *Mosaic) put(ground *terrain.Map, t *tile) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.tiles == nil || m.edition != ground.Edition() {
		m.edition, m.tiles = ground.Edition(), map[geom.Index]*tile{}
	}
	m.version++
	t.version, m.tiles[t.key] = m.version, t
	if len(m.tiles) > maxTiles {
		delete(m.tiles, slices.MinFunc(slices.Collect(maps.Values(m.tiles)), byVersion).key)
	}
}

func byVersion(a, b *tile) int { return cmp.Compare(a.version, b.version) }

// Changes are some tiles of a mosaic.
type Changes struct {
	Keys []geom.Index
	// Strip has the tiles from top to bottom, a pixel to a cell, each with its north row first. A cell that has no
	// colour is transparent.
	Strip *image.NRGBA
	// Version is what to pass to Since for the changes after these.
	Version int64
	// More tells that there are such changes already.
	More bool
}

// Since returns at most limit of the tiles of a map that have changed after a version, the oldest first.
func (m *Mosaic) Since(ground *terrain.Map, version int64, limit int) Changes {
	const side = terrain.TileSize
	changed := m.changedSince(ground, version)
	slices.SortFunc(changed, byVersion)
	n := min(len(changed), limit)
	c := Changes{Strip: image.NewNRGBA(image.Rect(0, 0, side, side*n)), Version: version, More: len(changed) > n}
	for place, t := range changed[:n] {
		c.Keys, c.Version = append(c.Keys, t.key), t.version
		for i, cell := range &t.cells {
			if cell != (rgb{}) {
				c.Strip.SetNRGBA(i%side, (place+1)*side-1-i/side, color.NRGBA{cell[0], cell[1], cell[2], 255})
			}
		}
	}
	return c
}

func (m *Mosaic) changedSince(ground *terrain.Map, version int64) (changed []*tile) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, t := range m.tiles {
		if t.version > version && m.edition == ground.Edition() {
			changed = append(changed, t)
		}
	}
	return changed
}

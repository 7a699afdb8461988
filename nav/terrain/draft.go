package terrain

import (
	"maps"

	"github.com/cairn-nav/cairn/nav/geom"
)

// draft is the next Map in the making. It copies a tile when it first writes
// to it, so the map that it started from stays as it was.
type draft struct {
	*Map
	own map[geom.Index]*Tile
}

func newDraft(from *Map) *draft {
	next := *from
	next.tiles = make(map[geom.Index]*Tile, len(from.tiles))
	maps.Copy(next.tiles, from.tiles)
	return &draft{Map: &next, own: map[geom.Index]*Tile{}}
}

// edit returns a cell for writing.
func (d *draft) edit(i geom.Index) *Cell {
	key, offset := locate(i)
	tile := d.own[key]
	if tile == nil {
		tile = new(Tile)
		if old := d.tiles[key]; old != nil {
			*tile = *old
		} else {
			for n := range tile {
				tile[n] = unknownCell()
			}
		}
		d.own[key], d.tiles[key] = tile, tile
		d.bounds = d.bounds.Union(TileBox(key))
	}
	return &tile[offset]
}

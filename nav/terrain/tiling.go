package terrain

import (
	"iter"
	"maps"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	regionShift = 4
	regionMask  = 1<<regionShift - 1
	slotsAcross = 8
)

// region is a square of tiles. Clones of a tiling share those in which they agree,
// so that to copy or compare a map costs next to nothing for its ground far off.
type region[T any] struct {
	tiles      [1 << (2 * regionShift)]*T
	generation int // of the tiling that may write to it
}

// tiling holds a T for each of some tiles. Every cell that is mapped or planned
// over is looked up here, so a small table that repeats across the plane stands
// before the hash map, and answers nearly always.
type tiling[T any] struct {
	regions map[geom.Index]*region[T]
	slots   [slotsAcross * slotsAcross]struct {
		at     geom.Index
		region *region[T] // the latest that was put here
	}
	generation int
}

func slotOf(at geom.Index) int { return at.Y&(slotsAcross-1)*slotsAcross + at.X&(slotsAcross-1) }

// regionOf returns where a tile's region lies, and the tile's place in it.
func regionOf(key geom.Index) (at geom.Index, offset int) {
	return geom.Index{X: key.X >> regionShift, Y: key.Y >> regionShift}, (key.Y&regionMask)<<regionShift | key.X&regionMask
}

func (t *tiling[T]) get(key geom.Index) *T {
	at, offset := regionOf(key)
	slot := &t.slots[slotOf(at)]
	r := slot.region
	if r != nil && slot.at != at {
		r = t.regions[at]
	}
	if r == nil {
		return nil
	}
	return r.tiles[offset]
}

func (t *tiling[T]) put(key geom.Index, tile *T) {
	if t.regions == nil {
		t.regions = map[geom.Index]*region[T]{}
	}
	at, offset := regionOf(key)
	r := t.regions[at]
	switch {
	case r == nil:
		r = &region[T]{generation: t.generation}
	case r.generation != t.generation:
		r = &region[T]{r.tiles, t.generation}
	}
	slot := &t.slots[slotOf(at)]
	t.regions[at], slot.at, slot.region, r.tiles[offset] = r, at, r, tile
}

// clone returns a tiling to write to in the place of t.
func (t *tiling[T]) clone() tiling[T] {
	return tiling[T]{maps.Clone(t.regions), t.slots, t.generation + 1}
}

// since yields the tiles that another tiling does not have, with their keys.
func (t *tiling[T]) since(other *tiling[T]) iter.Seq2[geom.Index, *T] {
	return func(yield func(geom.Index, *T) bool) {
		for at, r := range t.regions {
			old := other.regions[at]
			if old == r {
				continue
			}
			for offset, tile := range &r.tiles {
				if tile == nil || old != nil && old.tiles[offset] == tile {
					continue
				}
				if !yield(geom.Index{X: at.X<<regionShift | offset&regionMask, Y: at.Y<<regionShift | offset>>regionShift}, tile) {
					return
				}
			}
		}
	}
}

func (t *tiling[T]) all() iter.Seq2[geom.Index, *T] { return t.since(&tiling[T]{}) }

package terrain

import (
	"maps"

	"github.com/cairn-nav/cairn/nav/geom"
)

// tiling holds a T for each of some tiles. Every cell that is mapped or planned
// over is looked up here, so a small table that repeats across the plane stands
// before the hash map, and answers nearly always.
type tiling[T any] struct {
	all   map[geom.Index]*T
	slots [slotsAcross * slotsAcross]struct {
		key  geom.Index
		tile *T // the latest that was put here
	}
}

const slotsAcross = 16

func slotOf(key geom.Index) int { return key.Y&(slotsAcross-1)*slotsAcross + key.X&(slotsAcross-1) }

func (t *tiling[T]) get(key geom.Index) *T {
	if slot := &t.slots[slotOf(key)]; slot.key == key || slot.tile == nil {
		return slot.tile
	}
	return t.all[key]
}

func (t *tiling[T]) put(key geom.Index, tile *T) {
	if t.all == nil {
		t.all = map[geom.Index]*T{}
	}
	slot := &t.slots[slotOf(key)]
	t.all[key], slot.key, slot.tile = tile, key, tile
}

func (t *tiling[T]) clone() tiling[T] { return tiling[T]{maps.Clone(t.all), t.slots} }

package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// belief is how far a cell's height can be trusted.
type belief struct {
	variance float32
	doubts   uint8   // frames that have seen through the height since one confirmed it
	odometer float64 // how far the robot had travelled when the height was last seen
}

// beliefs are kept beside the map, in tiles of the same shape.
type beliefs map[geom.Index]*[TileSize * TileSize]belief

func (b beliefs) at(i geom.Index) *belief {
	key, offset := locate(i)
	tile := b[key]
	if tile == nil {
		tile = new([TileSize * TileSize]belief)
		b[key] = tile
	}
	return &tile[offset]
}

// merge weighs a new sample against a cell's height. The paper lets the newer
// one win, which would let a far, noisy view spoil a near one.
func (b *belief) merge(cell *Cell, s sample, odometer, drift float64) {
	const (
		gate = 3 * 3 // beyond three standard deviations, both cannot be right
		// Views from nearly the same place err alike, so that any number of
		// them is worth no more than this many independent ones.
		mostViews = 4
	)
	old := b.variance + float32(square(drift*(odometer-b.odometer)))
	miss := s.height - cell.Height
	contradicts := miss*miss > gate*(old+s.variance)
	switch {
	case !cell.Seen() || cell.Assumed || contradicts && s.variance <= mostViews*old:
		cell.Height, cell.Assumed = s.height, false
		*b = belief{variance: s.variance, odometer: odometer}
	case contradicts:
		b.variance *= mostViews // a poorer view has to insist
	default:
		gain := old / (old + s.variance)
		cell.Height += gain * miss
		*b = belief{variance: max(old*(1-gain), min(old, s.variance/mostViews)), odometer: odometer}
	}
}

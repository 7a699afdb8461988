package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// cellEstimate is the uncertainty of a cell's height, and the evidence for and against it.
type cellEstimate struct {
	odometer     float64 // the distance travelled when the height was last measured
	frame        uint32  // the frame that last measured the height
	dropFrame    uint32  // the last frame that showed a drop here
	variance     float32
	underside    float32 // see sample
	face         float32 // how much of an upright face has been seen in the cell, at least
	observations uint8   // frames after the first that showed the same surface
	drops        uint8   // recent frames that showed a drop, less those that have since shown ground
	misses       uint8   // frames that contradicted the height since one last confirmed it
	// unconfirmed is how many more frames must confirm a height that has just fallen. Until then, the height
	// may be the trailing edge of a moving object.
	unconfirmed uint8
	// suspect says that the cell may hold a hazard for as long as it is unseen: it is near a drop, or a hazard
	// here has been forgotten.
	suspect bool
	// seenNear says that the height has been measured from near enough to place a face within a cell.
	seenNear bool
}

func (b *cellEstimate) isDrop() bool { return b != nil && b.drops >= dropFrames }

// isSuspect includes a drop that one frame has shown, since the sensor may turn away before a second does.
func (b *cellEstimate) isSuspect() bool { return b != nil && (b.suspect || b.drops > 0) }

// estimateGrid holds the estimates beside the map, in tiles of the same shape.
type estimateGrid struct {
	tiling[[TileSize * TileSize]cellEstimate]
}

// find returns a cell's estimate, or nil if its tile has not been allocated.
func (b *estimateGrid) find(i geom.Index) *cellEstimate {
	key, offset := locate(i)
	if tile := b.get(key); tile != nil {
		return &tile[offset]
	}
	return nil
}

func (b *estimateGrid) at(i geom.Index) *cellEstimate {
	key, offset := locate(i)
	tile := b.get(key)
	if tile == nil {
		tile = new([TileSize * TileSize]cellEstimate)
		b.put(key, tile)
	}
	return &tile[offset]
}

// fuse merges a sample into a cell's height by a scalar Kalman update with a 3σ gate, and reports whether the
// sample was used. The paper keeps the newer height, which would let a far, noisy measurement overwrite a near
// one.
func (b *cellEstimate) fuse(cell *Cell, s sample, odometer float64, cfg *Config) bool {
	const (
		gate = 3 * 3 // a residual beyond three standard deviations contradicts the height
		// Views from nearly the same place have correlated errors, so any number of them is worth at most this
		// many independent ones.
		maxIndependentViews = 4
		confirmFrames       = 3 // frames
	)
	old := b.variance + float32(square(cfg.Drift*(odometer-b.odometer)))
	residual := s.height - cell.Height
	contradicts := residual*residual > gate*(old+s.variance)
	switch {
	case !cell.Seen() || cell.Assumed || contradicts && s.variance <= maxIndependentViews*old:
		cell.Height, cell.Assumed = s.height, false
		*b = cellEstimate{variance: s.variance, odometer: odometer}
		if float64(residual) < -cfg.Body.Limits.Step {
			b.unconfirmed = confirmFrames
		}
	case contradicts:
		b.variance *= maxIndependentViews // a much noisier sample wins only if it is repeated
		return false
	default:
		gain := old / (old + s.variance)
		cell.Height += gain * residual
		b.variance = max(old*(1-gain), min(old, s.variance/maxIndependentViews))
		b.odometer, b.misses, b.unconfirmed = odometer, 0, max(b.unconfirmed, 1)-1
	}
	return true
}

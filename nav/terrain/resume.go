package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// Resume continues the map of a floor that the robot has come back to. blank is the cleared map of the floor that it has
// left, whose generation the resumed map takes.
//
// The pose has drifted meanwhile, so old heights are not judged together with new ones. As on a new floor, the next frame
// assumes whatever ground is unseen in the robot's blind spot.
func (m *Mapper) Resume(blank *Map) {
	if m.patch != nil {
		d := newDraft(m.current)
		m.forgetStart(d)
		m.current = d.Map
	}
	tiles := map[geom.Index]*Tile{}
	for _, layer := range []*Map{blank, m.current} {
		for key, tile := range layer.tiles.all() {
			tiles[key] = tile
		}
	}
	m.current = NewMap(blank.lattice, tiles)
	m.current.generation = blank.generation
	m.lastStaleFrame, m.started, m.previous = m.frame, !m.cfg.AssumeStart, nil
}

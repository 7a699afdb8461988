package api

import (
	"cmp"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The first byte of a binary frame.
const (
	tilesFrame  = 1
	cameraFrame = 2
	depthFrame  = 3
	forgetFrame = 4
)

const (
	tilePeriod = 250 * time.Millisecond
	// revisionRate is how many bytes a second go to tiles that the client has
	// already. Ground in view changes with every frame, mostly by its noise.
	revisionRate = 20_000
	// maxMissing is how many new tiles go between two looks for revised ones.
	maxMissing = 64
)

type keyedTile struct {
	key  geom.Index
	tile *terrain.Tile
}

// tileFeed brings one client's map up to date, in passes. Each takes the tiles
// that have changed, if they are due, and then the nearest that are missing.
type tileFeed struct {
	has      map[geom.Index]*terrain.Tile
	edition  int
	pass     []keyedTile
	complete *terrain.Map // the map that this pass completes, if it does

	revisedAt time.Time // when the last pass with revisions began
	due       time.Time // when revisionRate has paid for it
}

// next returns a frame that passes room bytes by one tile at most, or nil.
func (f *tileFeed) next(m *terrain.Map, robot geom.Vec2, room int, now time.Time) []byte {
	if m.Edition() != f.edition {
		stale := len(f.has) > 0
		if *f = (tileFeed{edition: m.Edition()}); stale {
			return []byte{forgetFrame}
		}
	}
	if len(f.pass) == 0 && m != f.complete {
		f.plan(m, robot, now)
	}
	if len(f.pass) == 0 {
		return nil
	}

	p, size := newPacker(), 0
	for ; len(f.pass) > 0 && size < room; f.pass = f.pass[1:] {
		key, tile := f.pass[0].key, f.pass[0].tile
		cost := p.add(key, f.has[key], tile)
		if f.has[key] != nil {
			f.due = f.due.Add(time.Duration(cost) * time.Second / revisionRate)
		}
		f.has[key], size = tile, size+cost
	}
	frame := p.finish(tilesFrame)
	if size == 0 {
		return nil
	}
	return frame
}

func (f *tileFeed) plan(m *terrain.Map, robot geom.Vec2, now time.Time) {
	if f.has == nil {
		f.has = map[geom.Index]*terrain.Tile{}
	}
	var revised, missing []keyedTile
	for key, tile := range m.ChangedSince(nil) {
		if old := f.has[key]; old == nil {
			missing = append(missing, keyedTile{key, tile})
		} else if old != tile {
			revised = append(revised, keyedTile{key, tile})
		}
	}
	whole := len(missing) <= maxMissing
	if now.Before(f.due) || now.Sub(f.revisedAt) < tilePeriod {
		revised, whole = nil, whole && len(revised) == 0
	} else if len(revised) > 0 {
		f.revisedAt, f.due = now, now
	}
	if f.complete = nil; whole {
		f.complete = m
	}

	away := func(t keyedTile) float64 { return m.Lattice().Centre(terrain.TileBox(t.key).Min).Sub(robot).Norm() }
	slices.SortFunc(missing, func(a, b keyedTile) int { return cmp.Compare(away(a), away(b)) })
	f.pass = slices.Concat(revised, missing[:min(len(missing), maxMissing)])
}

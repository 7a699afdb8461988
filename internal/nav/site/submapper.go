package site

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// submapper copies the live map into submaps. Each submap holds the ground that is nearer to its own
// keyframe than to any other submap's, and a little more, so that no gap opens when they move apart.
type submapper struct {
	spacing, radius float64
	open            []visit
	// history has the live map at recent keyframes, oldest first.
	history []liveMap
	// misplaced is the live map from when the robot was last lost or came back to its level, or nil. Its cells may lie
	// anywhere in the site.
	misplaced *terrain.Map
}

type liveMap struct {
	terrain  *terrain.Map
	odometer float64
}

// visit is a submap that the robot is still near.
type visit struct {
	keyframe          int
	worldFromKeyframe geom.Pose
	// before is the live map from before the robot came in range, or nil. A cell that has not changed since
	// was seen on an earlier pass, when the world frame had drifted differently.
	before *terrain.Map
	frozen float64 // the odometer's reading when the submap was last copied
}

// update opens a submap where the robot is, and freezes those that it has left. It reports whether any changed.
func (p *submapper) update(s *Site, anchor int, siteFromWorld geom.Pose, o Observation, odometer float64) (changed bool) {
	if n := len(p.history); n > 0 && p.history[n-1].terrain.Edition() != o.Map.Edition() {
		p.open, p.history = nil, nil // the live map was cleared, and may have been wrong
	}
	before := p.misplaced
	for len(p.history) > 1 && odometer-p.history[1].odometer > p.radius+p.spacing {
		p.history = p.history[1:]
	}
	if len(p.history) > 0 && odometer-p.history[0].odometer > p.radius+p.spacing {
		before = p.history[0].terrain
	}
	if n := len(p.history); n == 0 || odometer-p.history[n-1].odometer >= p.spacing/2 {
		p.history = append(p.history, liveMap{o.Map, odometer})
	}

	owner := p.ownerNear(s, siteFromWorld.Apply(o.WorldFromBody.T), anchor)
	if !slices.ContainsFunc(p.open, func(v visit) bool { return v.keyframe == owner }) {
		p.open = append(p.open, visit{owner, siteFromWorld.Inverse().Mul(s.keyframes[owner].siteFromBody), before, math.Inf(-1)})
	}
	var kept []visit
	for _, v := range p.open {
		left := v.worldFromKeyframe.T.Sub(o.WorldFromBody.T).Norm() > p.radius+p.spacing
		// A submap that stays open is copied now and then, so that a crash loses little of it.
		if left || odometer-v.frozen > p.radius {
			p.freeze(s, v, o.Map)
			v.frozen, changed = odometer, true
		}
		if !left {
			kept = append(kept, v)
		}
	}
	p.open = kept
	return changed
}

// restart closes the open submaps, and keeps all that a live map holds out of the site.
func (p *submapper) restart(live *terrain.Map) { p.open, p.history, p.misplaced = nil, nil, live }

// flush freezes the open submaps, and reports whether there were any.
func (p *submapper) flush(s *Site, live *terrain.Map) (changed bool) {
	if len(p.history) == 0 || p.history[0].terrain.Edition() != live.Edition() {
		return false
	}
	for _, v := range p.open {
		p.freeze(s, v, live)
	}
	return len(p.open) > 0
}

// ownerNear returns the nearest keyframe on the level that has a submap or, if none is within the spacing, the anchor.
func (p *submapper) ownerNear(s *Site, at geom.Vec3, anchor int) int {
	owner, nearest := anchor, 0.9*p.spacing
	for id, k := range s.keyframes {
		if distance := k.siteFromBody.T.Sub(at).Norm(); k.submap != nil && k.level == s.keyframes[anchor].level && distance < nearest {
			owner, nearest = id, distance
		}
	}
	return owner
}

// border is a line a little beyond halfway to another submap's keyframe.
type border struct {
	towards geom.Vec2 // that keyframe
	limit   float64   // of an offset's dot product with that
}

// freeze replaces a keyframe's submap. It takes each cell that the robot has seen on this visit from the live
// map, and keeps the others.
func (p *submapper) freeze(s *Site, v visit, live *terrain.Map) {
	k, lattice := &s.keyframes[v.keyframe], s.lattice()
	centre := k.siteFromBody.T
	var borders []border
	for id, other := range s.keyframes {
		if at := other.siteFromBody.T; id != v.keyframe && other.submap != nil && other.level == k.level && at.Sub(centre).Norm() < 2*p.radius && !stacked(at, centre) {
			apart := at.Sub(centre).XY()
			borders = append(borders, border{apart, apart.Norm() * (apart.Norm()/2 + p.spacing/8)})
		}
	}
	toWorld := newTransform(v.worldFromKeyframe.Mul(k.siteFromBody.Inverse()), centre.Z)
	old, toOld := k.submap, transform{}
	if old != nil {
		toOld = newTransform(old.siteFromBody.Mul(k.siteFromBody.Inverse()), centre.Z)
	}
	cellAt := func(at geom.Vec2) packedCell {
		offset := at.Sub(centre.XY())
		if offset.Norm() > p.radius || slices.ContainsFunc(borders, func(b border) bool { return offset.Dot(b.towards) > b.limit }) {
			return packedCell{}
		}
		inWorld, rise := toWorld.apply(at)
		i := live.Lattice().IndexOf(inWorld)
		if cell := live.At(i); isFresh(cell, v.before, i) {
			return pack(cell, centre.Z+rise)
		}
		if old == nil {
			return packedCell{}
		}
		inOld, rise := toOld.apply(at)
		return pack(old.at(lattice.IndexOf(inOld)).unpack(old.siteFromBody.T.Z), centre.Z+rise)
	}

	s.serial++
	box := geom.BoxAt(lattice.IndexOf(centre.XY())).Grow(int(p.radius / s.cell))
	k.submap = &submap{serial: s.serial, siteFromBody: k.siteFromBody, south: box.Min.Y}
	cells := make([]packedCell, box.Max.X-box.Min.X)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		first, last := len(cells), 0
		for x := range cells {
			if cells[x] = cellAt(lattice.Centre(geom.Index{X: box.Min.X + x, Y: y})); cells[x].Known != 0 {
				first, last = min(first, x), x+1
			}
		}
		first = min(first, last)
		k.submap.rows = append(k.submap.rows, row{box.Min.X + first, slices.Clone(cells[first:last])})
	}
}

// isFresh reports whether a sensor has seen a cell since an earlier map. Every new measurement moves a height a little.
func isFresh(cell terrain.Cell, before *terrain.Map, i geom.Index) bool {
	switch {
	case cell.Assumed || cell.Driven() || !cell.Seen() && !cell.Assessed():
		return false
	case before == nil:
		return true
	case cell.Seen():
		return cell.Height != before.At(i).Height
	}
	return cell.Danger != before.Danger(i)
}

package stairway

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Catalogue lists the flights that a robot has found or taken. Its zero value is ready.
type Catalogue struct {
	entries []Sighting
	list    []Flight
	lastID  int
}

// List returns the flights. The slice is never changed.
func (c *Catalogue) List() []Flight { return c.list }

// Add merges a sighting into the list. It returns the flight as it is now listed, and whether it is new.
func (c *Catalogue) Add(s Sighting) (listed Flight, isNew bool) {
	const most = 256
	i := slices.IndexFunc(c.entries, func(e Sighting) bool { return e.Same(s.Flight) })
	if isNew = i < 0; isNew {
		if len(c.entries) == most {
			c.entries = slices.Delete(c.entries, 0, 1)
		}
		c.lastID++
		s.ID, i = c.lastID, len(c.entries)
		c.entries = append(c.entries, s)
	} else {
		c.entries[i] = c.entries[i].Merged(s)
	}
	c.list = make([]Flight, len(c.entries))
	for j, e := range c.entries {
		c.list[j] = e.Flight
	}
	return c.list[i], isNew
}

// Merged returns the best estimate from an earlier sighting and a later one of the same flight. The later one
// gives the place, unless it is much poorer, since the robot's pose drifts.
func (s Sighting) Merged(later Sighting) Sighting {
	const ageing, disagreement = 1.02, 0.02
	later.ID, later.deviation, s.deviation = s.ID, max(later.deviation, leastDeviation), max(s.deviation, leastDeviation)
	switch {
	case later.Taken:
		return later
	case s.Taken:
		return s
	case later.deviation > 1.5*s.deviation:
		s.deviation *= ageing
		return s
	}
	way := later.Way
	if !later.Sided && (s.Sided || s.Width > later.Width) { // from nearer, less of the width is in view
		aside := later.Frame().Inverse().Apply(s.abreastOf(later.end(way))).Y
		later.Foot, later.Width, later.Sided = later.Frame().Apply(geom.Vec3{Y: aside}), s.Width, s.Sided
	}
	weight := s.deviation * s.deviation / (s.deviation*s.deviation + later.deviation*later.deviation)
	if math.Hypot(later.Rise-s.Rise, later.Run-s.Run) > disagreement {
		return later // one of the two is wrong, and the later was probably taken from nearer
	}
	later.resize(s.Rise+weight*(later.Rise-s.Rise), s.Run+weight*(later.Run-s.Run), way)
	later.deviation = min(later.deviation, s.deviation*ageing)
	// Steps that were counted before are still there.
	if more := int(math.Round((later.Foot.Z - s.Foot.Z) / later.Rise)); !later.FootSeen && more >= 0 {
		later.Foot = later.Frame().Apply(geom.Vec3{X: later.Run, Z: later.Rise}.Scale(-float64(more)))
		later.Steps, later.FootSeen = later.Steps+more, s.FootSeen
	}
	if more := int(math.Round((s.Top().Z - later.Top().Z) / later.Rise)); !later.TopSeen && more >= 0 {
		later.Steps, later.TopSeen = later.Steps+more, s.TopSeen
	}
	return later
}

// end returns the middle of the end from which the flight is taken one way.
func (f *Flight) end(way Way) geom.Vec3 {
	if way == Down {
		return f.Top()
	}
	return f.Foot
}

// abreastOf returns the point on the flight's middle line that is abreast of a place.
func (f *Flight) abreastOf(p geom.Vec3) geom.Vec3 {
	abreast := f.Frame().Inverse().Apply(p)
	abreast.Y = 0
	return f.Frame().Apply(abreast)
}

// resize changes the size of the steps, and keeps in place the end from which the flight is taken one way.
func (f *Flight) resize(rise, run float64, way Way) {
	fixed := f.end(way)
	f.Rise, f.Run = rise, run
	f.Foot = f.Foot.Add(fixed.Sub(f.end(way)))
}

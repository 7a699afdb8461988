// Package floors is the topological map of a building: its levels, and the flights of stairs that join them. It tells
// which level a flight leads to, and plans over flights. The route on each level is left to the grid planner.
package floors

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
)

// MaxLevel bounds the number of a level, in both directions.
const MaxLevel = 200

// Link is a flight of stairs, with the numbers of the levels that it joins.
type Link struct {
	stairway.Flight
	Lower, Upper int
}

// Hop is a link that is taken one way.
type Hop struct {
	Link
	Way stairway.Way
}

// HopFrom returns the hop that takes a flight from one level to another.
func HopFrom(from, to int, f stairway.Flight, way stairway.Way) Hop {
	if way == stairway.Down {
		from, to = to, from
	}
	return Hop{Link{f, from, to}, way}
}

// Spot is a position on a level.
type Spot struct {
	Level int
	At    geom.Vec3
}

// Ends returns where a hop begins and where it ends.
func (h Hop) Ends() (from, to Spot) {
	foot, top := Spot{h.Lower, h.Foot}, Spot{h.Upper, h.Top()}
	if h.Way == stairway.Down {
		return top, foot
	}
	return foot, top
}

// Same reports whether two hops take one flight the same way, from the same level.
func (h Hop) Same(other Hop) bool {
	from, _ := h.Ends()
	otherFrom, _ := other.Ends()
	return h.Way == other.Way && from.Level == otherFrom.Level && h.Flight.Same(other.Flight)
}

// Links is a building. Its flights are all in one frame.
type Links []Link

// Hops returns both ways of taking each link.
func (all Links) Hops() (hops []Hop) {
	for _, l := range all {
		hops = append(hops, Hop{l, stairway.Up}, Hop{l, stairway.Down})
	}
	return hops
}

// With returns the links, and those of some others that they lack.
func (all Links) With(others ...Link) Links {
	for _, other := range others {
		if !slices.ContainsFunc(all, func(l Link) bool { return Hop{l, stairway.Up}.Same(Hop{other, stairway.Up}) }) {
			all = append(slices.Clip(all), other)
		}
	}
	return all
}

// Level is a floor or a landing.
type Level struct {
	Number int
	Height float64 // where the first of its flights meets it
}

// Levels returns those that the links join, the lowest first.
func (all Links) Levels() (levels []Level) {
	for _, h := range all.Hops() {
		if end, _ := h.Ends(); !slices.ContainsFunc(levels, func(l Level) bool { return l.Number == end.Level }) {
			levels = append(levels, Level{end.Level, end.At.Z})
		}
	}
	slices.SortStableFunc(levels, func(a, b Level) int { return cmp.Compare(a.Height, b.Height) })
	return levels
}

// Take returns the hop that takes a flight from a level. It leads to the level that the flight is known to lead to, or
// else to a known level of the right height, as a second staircase does. Failing both, it leads to a new level, which
// has the next free number in that direction.
func (all Links) Take(level int, f stairway.Flight, way stairway.Way) Hop {
	const heightDrift = 0.6 // metres, and far less than the headroom between two floors that overlap
	taken := HopFrom(level, level, f, way)
	_, to := taken.Ends()
	arrival, nearest, used := level, min(heightDrift, f.Height()/2), map[int]bool{level: true}
	for _, known := range all.Hops() {
		_, end := known.Ends()
		if used[end.Level] = true; known.Same(taken) {
			return HopFrom(level, end.Level, f, way)
		}
		if off := math.Abs(end.At.Z - to.At.Z); end.Level != level && off < nearest {
			arrival, nearest = end.Level, off
		}
	}
	if arrival == level {
		step := map[stairway.Way]int{stairway.Up: 1, stairway.Down: -1}[way]
		for used[arrival] {
			arrival += step
		}
	}
	return HopFrom(level, arrival, f, way)
}

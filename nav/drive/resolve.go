package drive

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// resolve keeps the robot from dithering between two routes of about the same
// cost, when turning toward one shifts it enough to favour the other. It may
// change sides once in one place. After that it keeps to its route, for as long
// as that is open.
type resolve struct {
	route   []geom.Vec2
	changed bool
	place   geom.Vec2 // where it did
}

// choose returns what remains of the route to follow.
func (r *resolve) choose(s Situation, cfg Config) []geom.Vec2 {
	r.changed = r.changed && s.At.Sub(r.place).Norm() < cfg.Body.Diameter
	s.Route = remaining(s.Route, s.At)
	if r.route != nil {
		old := s
		old.Route = remaining(r.route, s.At)
		if toward(s, cfg).Dot(toward(old, cfg)) < 0 {
			way := survey(old, old.Route)
			if r.changed && math.IsInf(way.closed, 1) && way.unknown > cfg.Body.Diameter/2 {
				return old.Route
			}
			r.changed, r.place = true, s.At
		}
	}
	r.route = s.Route
	return s.Route
}

// toward returns the offset to where a route leads, a diameter on.
func toward(s Situation, cfg Config) geom.Vec2 {
	near := within(s, cfg.Body.Diameter)
	return near[len(near)-1].Sub(s.At)
}

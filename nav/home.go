package nav

import (
	"cmp"
	"slices"
	"strings"
)

// homeName is the name of the place that is a site's home, in any case of letters.
const homeName = "home"

// home returns the robot's home, on whatever level. For a robot that is localized, that is the place named home, or else
// the site's origin. For any other, it is where the run began.
func (n *Navigator) home(s *snapshot) Destination {
	if s.site == nil {
		first := slices.MinFunc(append(slices.Clip(s.levelsLeft), s.level), func(a, b level) int { return cmp.Compare(a.serial, b.serial) })
		return Destination{At: first.start, Level: &first.number}
	}
	if i := slices.IndexFunc(n.site.places, func(p Destination) bool { return strings.EqualFold(p.Place, homeName) }); i >= 0 {
		return n.site.places[i]
	}
	return Destination{InSite: true, Level: new(0)}
}

// homeOnLevel returns where ReturnToStart goes, as an order and in the world frame. If home is on another level, that is
// where the robot first stood on this one.
func (n *Navigator) homeOnLevel(s *snapshot) (ordered, world Destination) {
	if ordered = n.home(s); s.levelOf(ordered) != s.level.number {
		ordered = Destination{At: s.level.start}
	}
	if !ordered.InSite {
		return ordered, ordered
	}
	return ordered, ordered.InWorld(*s.site)
}

// ReturnHome is ReturnToStart with leave to take known flights of stairs, for a home that is on another level.
func (n *Navigator) ReturnHome() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	s := n.snapshot()
	home := n.home(&s)
	if home.Stairs = true; s.levelOf(home) != s.level.number {
		return n.travelTo(&s, home, true)
	}
	return n.returnOnLevel(&s)
}

// checkHome refuses a place that lies off the site's map, if it is too far to search for a route to.
func (n *Navigator) checkHome(s *snapshot, home Destination) error {
	if home.Place == "" {
		return nil
	}
	if m := n.site.solution.Map; m.Bounds().Contains(m.Lattice().IndexOf(home.At)) {
		return nil
	}
	return checkDistance(s.cfg, s.position(), s.site.ToWorld(home.At))
}

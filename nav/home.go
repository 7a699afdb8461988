package nav

import (
	"slices"
	"strings"
)

// homeName is the name of the place that is a site's home, in any case of letters.
const homeName = "home"

// home returns where ReturnToStart goes, as an order and in the world frame. For a robot that is localized, that is
// the place named home, or else the site's origin.
func (n *Navigator) home(s *snapshot) (ordered, world Destination) {
	if s.site == nil {
		return Destination{At: s.level.start}, Destination{At: s.level.start}
	}
	ordered.InSite = true
	if i := slices.IndexFunc(n.site.places, func(p Destination) bool { return strings.EqualFold(p.Place, homeName) }); i >= 0 {
		ordered = n.site.places[i]
	}
	return ordered, ordered.InWorld(*s.site)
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

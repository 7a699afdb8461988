package nav

import (
	"slices"
	"strings"
)

// homeName is the name of the place that is a site's home, in any case of letters.
const homeName = "home"

// SetPlaces gives the navigator the named places of its site. A goal at a place follows that place when it is
// moved, and stays where it is when the place is deleted.
func (n *Navigator) SetPlaces(places []Destination) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.site == nil {
		return
	}
	before := n.site.places
	n.site.places = slices.Clone(places)
	g := n.behaviours.goal
	if g.goalState == nil || g.ordered.Place == "" {
		return
	}
	was, _ := placeNamed(before, g.ordered.Place)
	is, kept := placeNamed(places, g.ordered.Place)
	if s := n.snapshot(); !kept || is.At != was.At && checkDistance(s.cfg, g.ordered.At, is.At) != nil {
		return
	}
	// A heading that was given with the order stays in force.
	if g.ordered.At = is.At; sameYaw(g.ordered.Yaw, was.Yaw) {
		g.ordered.Yaw = is.Yaw
	}
}

func placeNamed(places []Destination, name string) (Destination, bool) {
	if i := slices.IndexFunc(places, func(p Destination) bool { return p.Place == name }); i >= 0 {
		return places[i], true
	}
	return Destination{}, false
}

func sameYaw(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }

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

// followSite moves a goal that was given in the site frame with each correction of the site, and with its place.
func (g *goalNavigation) followSite(s *snapshot) {
	if !g.ordered.InSite || s.site == nil {
		return
	}
	world := g.ordered.InWorld(*s.site)
	// A change of less than a cell is not worth a new search.
	if g.Yaw = world.Yaw; world.At.Sub(g.orderedAt).Norm() > s.cfg.Terrain.Cell {
		g.At, g.orderedAt, g.arrival = world.At, world.At, nil
	}
}

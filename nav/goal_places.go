package nav

import "slices"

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
	s := n.snapshot()
	if g := n.behaviours.goal; g.goalState != nil {
		g.ordered.followPlace(&s, before, places)
	}
	if j := n.behaviours.journey; j.underWay() && j.to != nil {
		j.to.followPlace(&s, before, places)
	}
}

// followPlace moves an order with its place, unless that has gone to another level.
func (d *Destination) followPlace(s *snapshot, before, places []Destination) {
	was, _ := placeNamed(before, d.Place)
	is, kept := placeNamed(places, d.Place)
	if d.Place == "" || !kept || s.levelOf(is) != s.levelOf(*d) || is.At != was.At && checkDistance(s.cfg, d.At, is.At) != nil {
		return
	}
	// A heading that was given with the order stays in force.
	if d.At = is.At; sameYaw(d.Yaw, was.Yaw) {
		d.Yaw = is.Yaw
	}
}

func placeNamed(places []Destination, name string) (Destination, bool) {
	if i := slices.IndexFunc(places, func(p Destination) bool { return p.Place == name }); i >= 0 {
		return places[i], true
	}
	return Destination{}, false
}

func sameYaw(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }

// followSite moves a goal that was given in the site frame with each correction of the site, and with its place.
func (g *goalNavigation) followSite(s *snapshot) {
	if !g.ordered.InSite || s.site == nil {
		return
	}
	world := g.ordered.InWorld(*s.site)
	// A change of less than a cell is worth neither a long search nor parking again, but the last approach follows it.
	least := s.cfg.Terrain.Cell
	if g.arrival == nil && g.At == g.orderedAt && nearGoal(s, g.At) {
		least /= 10
	}
	if g.Yaw = world.Yaw; world.At.Sub(g.orderedAt).Norm() > least {
		g.At, g.orderedAt, g.arrival = world.At, world.At, nil
	}
}

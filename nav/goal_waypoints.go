package nav

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
)

const maxWaypoints = 200

// Tour is a list of waypoints, each of which is the goal in its turn.
type Tour struct {
	Waypoints []geom.Vec2 // never changed once made
	Reached   int         // how many of them the robot has reached
	// Destinations are the waypoints with their headings and tolerances, in the world frame as it was at the order.
	Destinations []Destination
}

// CheckWaypoints returns an error if a list of waypoints is invalid, wherever the robot stands.
func CheckWaypoints(waypoints []geom.Vec2) error {
	const reach = 10_000 // metres from the origin: further than any mission
	if len(waypoints) == 0 || len(waypoints) > maxWaypoints {
		return fmt.Errorf("a list must have from 1 to %d waypoints, not %d", maxWaypoints, len(waypoints))
	}
	if i := slices.IndexFunc(waypoints, func(at geom.Vec2) bool { return !(at.Norm() <= reach) }); i >= 0 {
		return fmt.Errorf("waypoint %d: it must lie within %d m of the origin", i+1, reach)
	}
	return nil
}

// SetTour is SetGoal for waypoints. It refuses the whole list if one waypoint is known
// to be out of reach, so that this is not found out half way.
func (n *Navigator) SetTour(waypoints []geom.Vec2) error {
	destinations := make([]Destination, len(waypoints))
	for i, at := range waypoints {
		destinations[i].At = at
	}
	return n.GoThrough(destinations)
}

// GoThrough is SetTour for destinations.
func (n *Navigator) GoThrough(destinations []Destination) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	s := n.snapshot()
	var tour Tour
	for i, d := range destinations {
		world, err := d.resolve(&s)
		if s.levelOf(d) != s.level.number {
			err = code.GoalOnOtherLevel.Errorf("it is on level %d, and waypoints must all be on the robot's level", *d.Level)
		}
		if err != nil {
			return fmt.Errorf("waypoint %d: %w", i+1, err)
		}
		tour.Waypoints, tour.Destinations = append(tour.Waypoints, world.At), append(tour.Destinations, world)
	}
	if err := cmp.Or(CheckWaypoints(tour.Waypoints), n.checkCanNavigate()); err != nil {
		return err
	}
	from := s.position()
	for i, at := range tour.Waypoints {
		if err := cmp.Or(checkDistance(s.cfg, from, at), checkGoal(&s, tour.Destinations[i])); err != nil {
			return fmt.Errorf("waypoint %d: %w", i+1, err)
		}
		from = at
	}
	n.driveTo(tour.next())
	return nil
}

// next returns the first waypoint that has not been reached, as a goal.
func (t Tour) next() (geom.Vec2, goalState) {
	d := t.Destinations[t.Reached]
	return d.At, goalState{Goal: Goal{Yaw: d.Yaw, Tolerance: d.Tolerance}, tour: t, ordered: d, orderedAt: d.At}
}

// nextWaypoint counts a waypoint as reached, and makes the next one the goal if there is
// one. That is not a new order, so it ends no hold.
func (g *goalNavigation) nextWaypoint() bool {
	count := len(g.tour.Waypoints)
	if count == 0 {
		return false
	}
	g.tour.Reached++
	g.events.emit("waypoint", code.WaypointReached, fmt.Sprintf("Waypoint %d of %d reached", g.tour.Reached, count))
	if g.tour.Reached == count {
		return false
	}
	g.startGoal(g.tour.next())
	return true
}

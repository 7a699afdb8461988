package nav

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const maxWaypoints = 200

// Tour is a list of waypoints, each of which is the goal in its turn.
type Tour struct {
	Waypoints []geom.Vec2 // never changed once made
	Reached   int         // how many of them have been
}

// CheckWaypoints tells why a list could be no tour, wherever the robot stood.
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

// SetTour is SetGoal for waypoints. It refuses them all for the sake of one
// that is known to be out of reach, so that this is not found out half way.
func (n *Navigator) SetTour(waypoints []geom.Vec2) error {
	if err := CheckWaypoints(waypoints); err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkFit(); err != nil {
		return err
	}
	from := n.position()
	for i, at := range waypoints {
		if err := cmp.Or(n.checkDistance(from, at), n.checkGround(at)); err != nil {
			return fmt.Errorf("waypoint %d: %w", i+1, err)
		}
		from = at
	}
	n.setOut(waypoints[0], Tour{Waypoints: slices.Clone(waypoints)})
	return nil
}

// goOn counts a waypoint as reached, and makes the next the goal if there is
// one. That is no new order, so it ends no hold.
func (e *errand) goOn(n *Navigator) bool {
	tour := e.tour
	tour.Reached = min(tour.Reached+1, len(tour.Waypoints))
	if e.tour = tour; tour.Reached == len(tour.Waypoints) {
		return false
	}
	*e = errand{Goal: Goal{At: tour.Waypoints[tour.Reached], Status: GoalActive}, tour: tour}
	n.driver.Reset()
	return true
}

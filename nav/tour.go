package nav

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// MaxWaypoints is the length of the longest tour.
const MaxWaypoints = 200

// Tour is a list of waypoints, each of which is the goal in its turn.
type Tour struct {
	Waypoints []geom.Vec2 // never changed once made
	Reached   int         // how many of them have been
}

// SetTour is SetGoal for waypoints. It refuses them all for the sake of one
// that is known to be out of reach, so that this is not found out half way.
func (n *Navigator) SetTour(waypoints []geom.Vec2) error {
	if len(waypoints) == 0 || len(waypoints) > MaxWaypoints {
		return fmt.Errorf("a list must have from 1 to %d waypoints, not %d", MaxWaypoints, len(waypoints))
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

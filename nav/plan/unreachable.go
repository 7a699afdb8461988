package plan

import (
	"errors"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Unreachable is the error for a goal that has no route.
type Unreachable struct{ reason string }

// Error returns the reason, in an operator's words.
func (u *Unreachable) Error() string { return u.reason }

func unreachable(format string, args ...any) error {
	return &Unreachable{fmt.Sprintf(format, args...)}
}

// checkEnds finds the reasons that need no search.
func checkEnds(g ground, start, goal geom.Index) error {
	bounds := g.field.Bounds()
	switch danger := g.danger(bounds, goal); {
	case g.cfg.Closed && !bounds.Contains(start):
		return unreachable("the robot is off the map")
	case g.cfg.Closed && !bounds.Contains(goal):
		return unreachable("the goal is off the map")
	case g.footing(danger) == untraversable:
		return unreachable("the goal is on untraversable ground")
	case g.footing(danger) == aboveDMax:
		// Rounded up, so that it is a d_max which would open the goal.
		return unreachable("the ground at the goal has a danger of %.2f, above d_max %g",
			math.Ceil(float64(danger*100))/100, g.params.DMax)
	}
	return nil
}

// explain tells why a search failed, and so what the operator might change.
func explain(err error, s *search, start geom.Index) error {
	if errors.Is(err, errCutOff) && s.params.DMax < 1 {
		// Only whether a route exists matters, and β = 0 finds one soonest.
		dMax := s.params.DMax
		s = newSearch(ground{s.field, Params{DMax: 1}, s.cfg}, s.goal)
		if _, err = s.route(start); err == nil {
			return unreachable("every route to the goal crosses ground above d_max %g", dMax)
		}
	}
	if errors.Is(err, errLimit) {
		return unreachable("the search reached its limit of %d cells: choose a nearer goal", s.cfg.Limit)
	}
	from := s.vertex(start)
	if s.node(from).toll == closed {
		return unreachable("the robot stands on untraversable ground, with no short way off it that leads to the goal")
	}
	// Of the two ends, the one in the smaller pocket is walled in.
	for most := 1; most <= s.cfg.Limit && !s.enclosed(from, s.goal, most); most *= 2 {
		if s.window.Contains(s.goal) && s.enclosed(s.vertex(s.goal), start, most) {
			return unreachable("the goal is walled in by untraversable ground")
		}
	}
	return unreachable("the robot is walled in by untraversable ground")
}

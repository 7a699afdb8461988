package floors

import (
	"math"
	"slices"
)

const (
	// flightCost is how many metres of floor a metre of stairs is worth. Stairs are slower, and riskier.
	flightCost = 4
	// untriedCost is added, in metres, for a flight that has only been seen, since the robot may yet refuse it.
	untriedCost = 10
)

// Plan returns the cheapest sequence of hops between two levels, by Dijkstra's algorithm. The way across a level counts
// as a straight line. It returns no hops for spots on one level, and false if the hops do not join them.
func Plan(hops []Hop, from, to Spot) (itinerary []Hop, found bool) {
	if from.Level == to.Level {
		return nil, true
	}
	// A node is the end of a hop.
	type node struct {
		cost     float64
		previous int
		settled  bool
	}
	nodes := slices.Repeat([]node{{cost: math.Inf(1)}}, len(hops))
	last, least := -1, math.Inf(1)
	for current, here, cost := -1, from, 0.0; ; {
		if total := cost + across(here, to); total < least {
			last, least = current, total
		}
		next := -1
		for i, h := range hops {
			if entry, _ := h.Ends(); cost+across(here, entry)+h.cost() < nodes[i].cost {
				nodes[i].cost, nodes[i].previous = cost+across(here, entry)+h.cost(), current
			}
			if !nodes[i].settled && nodes[i].cost < least && (next < 0 || nodes[i].cost < nodes[next].cost) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		_, here = hops[next].Ends()
		current, cost, nodes[next].settled = next, nodes[next].cost, true
	}
	for i := last; i >= 0; i = nodes[i].previous {
		itinerary = append(itinerary, hops[i])
	}
	slices.Reverse(itinerary)
	return itinerary, last >= 0
}

// across returns the distance between two spots, which is infinite unless they are on one level.
func across(a, b Spot) float64 {
	if a.Level != b.Level {
		return math.Inf(1)
	}
	return a.At.Sub(b.At).XY().Norm()
}

// Distance returns the length of a hop's flight, along its slope.
func (h Hop) Distance() float64 { return h.Top().Sub(h.Foot).Norm() }

func (h Hop) cost() float64 {
	if !h.Taken {
		return flightCost*h.Distance() + untriedCost
	}
	return flightCost * h.Distance()
}

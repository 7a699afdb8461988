package nav

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Leg is the part of a route that begins with a flight of stairs.
type Leg struct {
	floors.Hop // in the world frame
	// Points lead on from the flight, across the level that it leads to. Only a preview has them.
	Points []geom.Vec2
}

// levelOf returns the level that a destination is on.
func (s *snapshot) levelOf(d Destination) int { return *cmp.Or(d.Level, &s.level.number) }

// inSite returns a destination of the world frame in the site frame, if the robot is localized. It then stays with its
// ground when a loop closes.
func (s *snapshot) inSite(d Destination) Destination {
	if s.site == nil || d.InSite || d.OnEarth != nil {
		return d
	}
	if d.At, d.InSite = s.site.ToSite(d.At), true; d.Yaw != nil {
		d.Yaw = new(geom.WrapAngle(*d.Yaw + s.site.Heading))
	}
	return d
}

// hops returns the ways to take each known flight: those that have been taken, and those that have been seen to begin
// on this level.
func (s *snapshot) hops() []floors.Hop {
	const sameFloor = 0.4 // metres of height
	hops := s.building.Links.Hops()
	for _, f := range s.flights {
		for _, end := range []struct {
			way  stairway.Way
			seen bool
			z    float64
		}{{stairway.Up, f.FootSeen, f.Foot.Z}, {stairway.Down, f.TopSeen, f.Top().Z}} {
			if !end.seen || math.Abs(end.z-s.worldFromBody.T.Z) > min(sameFloor, f.Height()/2) {
				continue
			}
			if hop := s.building.Links.Take(s.level.number, f, end.way); !slices.ContainsFunc(hops, hop.Same) {
				hops = append(hops, hop)
			}
		}
	}
	return hops
}

func (s *snapshot) spot() floors.Spot {
	return floors.Spot{Level: s.level.number, At: s.worldFromBody.T}
}

// itinerary returns the flights to take to a destination in the world frame, other than some.
func (s *snapshot) itinerary(to Destination, avoided []floors.Hop) ([]floors.Hop, error) {
	level := s.levelOf(to)
	if level == s.level.number {
		return nil, nil
	}
	if !to.Stairs {
		return nil, code.GoalOnOtherLevel.Errorf("the goal is on level %d, and the robot is on level %d: it needs leave to take the stairs", level, s.level.number)
	}
	open := slices.DeleteFunc(s.hops(), func(h floors.Hop) bool { return slices.ContainsFunc(avoided, h.Same) })
	hops, found := floors.Plan(open, s.spot(), floors.Spot{Level: level, At: geom.Vec3{X: to.At.X, Y: to.At.Y}})
	if !found {
		return nil, code.NoKnownFlight.Errorf("no known flights of stairs lead from level %d to level %d: show the robot the next flight, or take it there once", s.level.number, level)
	}
	return hops, nil
}

// planTrip returns the journey to a destination, which may be on the robot's own level.
func (j *journey) planTrip(s *snapshot, to Destination) (trip, error) {
	to.Level = new(s.levelOf(to))
	world, err := to.resolve(s)
	if err != nil {
		return trip{}, err
	}
	hops, err := s.itinerary(world, nil)
	if len(hops) > 0 {
		err = j.climb.detector.unsupported
	}
	return trip{to: new(s.inSite(to)), at: world, hops: hops}, cmp.Or(err, checkDistance(s.cfg, s.position(), world.At))
}

// planFlight returns the journey through the nearest known flight that leads one way from the robot's level.
func (j *journey) planFlight(s *snapshot, way stairway.Way) (trip, error) {
	distance := func(h floors.Hop) float64 {
		from, _ := h.Ends()
		return from.At.Sub(s.worldFromBody.T).XY().Norm()
	}
	hops := slices.DeleteFunc(s.hops(), func(h floors.Hop) bool {
		from, _ := h.Ends()
		return h.Way != way || from.Level != s.level.number
	})
	if len(hops) == 0 {
		return trip{}, code.NoKnownFlight.Errorf("no known flight of stairs leads %s from level %d", way, s.level.number)
	}
	nearest := slices.MinFunc(hops, func(a, b floors.Hop) int { return cmp.Compare(distance(a), distance(b)) })
	return trip{hops: []floors.Hop{nearest}}, j.climb.detector.unsupported
}

// travelTo is GoTo for a destination on another level.
func (n *Navigator) travelTo(s *snapshot, to Destination, home bool) error {
	j := n.behaviours.journey
	t, err := j.planTrip(s, to)
	if err := cmp.Or(n.checkCanNavigate(), err); err != nil {
		return err
	}
	there, at := s.on(*t.to.Level), t.at.At
	if t.home = home; home {
		at = safeGoal(&there, at)
	}
	if err := checkFooting(&there, at); err != nil {
		return fmt.Errorf("on level %d, %w", there.level.number, err)
	}
	n.begin(j, func() { j.start(s, t) })
	return nil
}

// previewJourney plans the route across each level of a journey to a destination in the world frame. The result is that of the
// first level, with a leg for each flight. Its length is the whole journey's.
func (n *Navigator) previewJourney(ctx context.Context, s snapshot, to Destination) (whole Route, err error) {
	j := n.behaviours.journey
	hops, err := s.itinerary(to, nil)
	if err != nil {
		return whole, err
	}
	if len(hops) > 0 && j.climb.detector.unsupported != nil {
		return whole, j.climb.detector.unsupported
	}
	across := func(here snapshot, next int) (Route, error) {
		request := here.routeTo(to.At)
		if request.yaw = to.Yaw; next < len(hops) {
			entry, _ := j.climb.entry(hops[next].Flight, hops[next].Way)
			request.to, request.yaw = safeGoal(&here, entry), nil
		}
		return new(router).route(ctx, request, s.cfg.Plan)
	}
	if whole, err = across(s, 0); err != nil {
		return whole, err
	}
	for i, hop := range hops {
		there := j.beyond(s, hop)
		route, err := across(there, i+1)
		if b, ok := errors.AsType[*Blockage](err); ok {
			b.Wall = nil // which would be taken for part of this level's map
		}
		if err != nil {
			return Route{}, fmt.Errorf("on level %d, %w", there.level.number, err)
		}
		whole.Legs = append(whole.Legs, Leg{hop, route.Points})
		whole.Length, whole.Cost = whole.Length+hop.Distance()+route.Length, whole.Cost+route.Cost
		whole.Worst, whole.Unseen = max(whole.Worst, route.Worst), whole.Unseen+route.Unseen
	}
	return whole, nil
}

// beyond returns the snapshot of a robot that has come through a flight.
func (j *journey) beyond(s snapshot, hop floors.Hop) snapshot {
	_, end := hop.Ends()
	back := map[stairway.Way]stairway.Way{stairway.Up: stairway.Down, stairway.Down: stairway.Up}[hop.Way]
	exit, _ := j.climb.entry(hop.Flight, back)
	s = s.on(end.Level)
	exit = safeGoal(&s, exit)
	s.worldFromBody.T = geom.Vec3{X: exit.X, Y: exit.Y, Z: end.At.Z}
	return s
}

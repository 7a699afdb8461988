package nav

import (
	"cmp"
	"context"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav/geom"
)

// PreviewRoutine returns the way that each step of a routine would take from where the robot stands, and changes
// nothing. It may be slow.
func (n *Navigator) PreviewRoutine(ctx context.Context, p routine.Plan) ([]routine.Preview, error) {
	n.mu.Lock()
	s := n.snapshot()
	n.mu.Unlock()
	if s.site == nil {
		return nil, ErrNotLocalized
	}
	j, previews := n.behaviours.journey, make([]routine.Preview, len(p.Steps))
	for i, step := range p.Steps {
		preview := &previews[i]
		if !step.Kind.Drives() {
			preview.Level, preview.Time = s.level.number, max(step.Wait, settleTime)
			continue
		}
		hops, err := j.hopsOf(&s, step, p.Stairs)
		for _, hop := range hops {
			entry, _ := hop.Ends()
			preview.Time += drivingTime(s.cfg, step, entry.At.Sub(s.worldFromBody.T).Norm()) + flightTime(s.cfg, hop)
			s = j.beyond(s, hop)
		}
		if step.Kind != routine.Flight {
			s = s.on(step.Level)
			preview.Way, preview.Obstacle = previewWay(ctx, s, step, s.site.ToSite(s.position()), step.Start())
			preview.Way = append(preview.Way, step.Path...)
			preview.Time += drivingTime(s.cfg, step, routine.Length(preview.Way))
			end := s.site.ToWorld(preview.Way[len(preview.Way)-1])
			s.worldFromBody.T.X, s.worldFromBody.T.Y = end.X, end.Y
		}
		preview.Level, preview.Flights, preview.Obstacle = s.level.number, len(hops), cmp.Or(err, preview.Obstacle)
	}
	return previews, ctx.Err()
}

// hopsOf returns the flights that a step which drives would take.
func (j *journey) hopsOf(s *snapshot, step routine.Step, stairs bool) ([]floors.Hop, error) {
	if step.Kind == routine.Flight {
		t, err := j.planFlight(s, step.Way)
		return t.hops, err
	}
	return s.itinerary(Destination{At: s.site.ToWorld(step.Start()), Level: &step.Level, Stairs: stairs}, nil)
}

// flightTime is a rough estimate. It allows for the rest before a flight, and for slipping and creeping on it.
func flightTime(cfg *Config, hop floors.Hop) time.Duration {
	const usualShare = 0.5 // of the speed on stairs
	length := hop.Distance() + 2*cfg.Body.Diameter
	return cfg.Stairs.Rest + time.Duration(length/(usualShare*cfg.Body.Stairs.Speed)*float64(time.Second))
}

// previewWay plans between two points of the site. If there is no route, it returns the straight line and the cause.
func previewWay(ctx context.Context, s snapshot, step routine.Step, from, to geom.Vec2) (way []geom.Vec2, err error) {
	straight := []geom.Vec2{from, to}
	if err := checkDistance(s.cfg, from, to); err != nil || to.Sub(from).Norm() < s.cfg.Body.Diameter/2 {
		return straight, err
	}
	s.params, s.worldFromBody.T.X, s.worldFromBody.T.Y = step.Params(s.params), s.site.ToWorld(from).X, s.site.ToWorld(from).Y
	route, err := new(router).route(ctx, s.routeTo(s.site.ToWorld(to)), s.cfg.Plan)
	if err != nil {
		return straight, err
	}
	for _, at := range route.Points {
		way = append(way, s.site.ToSite(at))
	}
	return way, nil
}

// drivingTime is a rough estimate. It allows for rough ground, and for a quarter turn at each end of a drive to a place.
func drivingTime(cfg *Config, step routine.Step, length float64) time.Duration {
	const usualShare = 0.75 // of the top speed
	limits := cfg.Body.Limits
	speed := usualShare * limits.Speed
	if step.Speed > 0 {
		speed = min(speed, step.Speed)
	}
	seconds := length / speed
	if step.Kind == routine.GoTo {
		seconds += 180 * geom.Degree / limits.TurnRate
	}
	return time.Duration(seconds * float64(time.Second))
}

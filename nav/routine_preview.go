package nav

import (
	"context"
	"time"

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
	previews, from := make([]routine.Preview, len(p.Steps)), s.site.ToSite(s.position())
	for i, step := range p.Steps {
		preview := &previews[i]
		switch step.Kind {
		case routine.GoTo:
			preview.Way, preview.Obstacle = previewWay(ctx, s, step, from, step.At)
		case routine.Repeat:
			preview.Way, preview.Obstacle = previewWay(ctx, s, step, from, step.Path[0])
			preview.Way = append(preview.Way, step.Path...)
		default:
			preview.Time = max(step.Wait, settleTime)
			continue
		}
		from, preview.Time = preview.Way[len(preview.Way)-1], drivingTime(s.cfg, step, routine.Length(preview.Way))
	}
	return previews, ctx.Err()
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

package nav

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// planning holds what routes depend on, other than the map and the pose.
type planning struct {
	params plan.Params
	prior  *terrain.Prior
	level  level
	// cancelSearch cancels the latest search. Call it when the search's inputs have changed.
	cancelSearch context.CancelFunc
}

func newPlanning() planning { return planning{params: plan.DefaultParams(), cancelSearch: func() {}} }

// beginSearch returns a context that cancelSearch ends.
func (p *planning) beginSearch(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, p.cancelSearch = context.WithCancel(ctx)
	return ctx, p.cancelSearch
}

// Plan brings the route up to date with the map, the pose and the operator's orders.
func (n *Navigator) Plan() { n.PlanContext(context.Background()) }

// PlanContext is Plan, but gives up when the context ends. Either gives up when
// its goal is cancelled or replaced, or when the parameters or the zones change.
func (n *Navigator) PlanContext(ctx context.Context) {
	var pending search
	n.mu.Lock()
	ctx, cancel := n.planning.beginSearch(ctx)
	defer cancel()
	if b, ok := n.executive.active.(planner); ok {
		pending = b.nextSearch(n.snapshot())
	}
	n.mu.Unlock()
	if pending == nil {
		return
	}
	pending.run(ctx, &n.router)

	n.mu.Lock()
	defer n.mu.Unlock()
	if ctx.Err() == nil {
		pending.adopt(n.snapshot())
	}
}

// SetParams changes what the next Plan prefers.
func (n *Navigator) SetParams(params plan.Params) error {
	if err := params.Validate(); err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if params != n.planning.params {
		n.planning.params = params
		n.planning.cancelSearch()
		n.events.emit("params", code.ParamsChanged, fmt.Sprintf("d_max is %g and β is %g", params.DMax, params.Beta))
	}
	return nil
}

// SetPrior gives the planner a map for the ground that has not been assessed.
func (n *Navigator) SetPrior(prior *terrain.Prior) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.planning.prior = prior
}

// Preview returns the route that a goal would be given, and changes nothing.
// When there is no route, the error is a *Blockage.
func (n *Navigator) Preview(goal geom.Vec2, params plan.Params) (Route, error) {
	return n.PreviewContext(context.Background(), goal, params)
}

// PreviewContext is Preview, but gives up when the context ends.
func (n *Navigator) PreviewContext(ctx context.Context, goal geom.Vec2, params plan.Params) (Route, error) {
	return n.PreviewTo(ctx, Destination{At: goal}, params)
}

// PreviewTo is PreviewContext for a destination.
func (n *Navigator) PreviewTo(ctx context.Context, d Destination, params plan.Params) (Route, error) {
	if err := params.Validate(); err != nil {
		return Route{}, err
	}
	n.mu.Lock()
	s := n.snapshot()
	n.mu.Unlock()
	d, err := d.resolve(&s)
	if err := cmp.Or(err, checkDistance(s.cfg, s.position(), d.At), s.checkLevel(d)); err != nil {
		return Route{}, err
	}
	s.params = params
	return n.previewJourney(ctx, s, d)
}

func checkDistance(cfg *Config, from, goal geom.Vec2) error {
	if distance := goal.Sub(from).Norm(); !(distance <= cfg.FurthestGoal) {
		return code.GoalTooFar.Errorf("the goal is %.4g m away, and the limit is %.4g m", distance, cfg.FurthestGoal)
	}
	return nil
}

package pilot

import (
	"context"
	"errors"
	"strings"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// Conflict refuses an order that is sound in itself, but not allowed just now.
type Conflict struct {
	Text    string
	Reasons []string
}

func (c *Conflict) Error() string {
	if len(c.Reasons) == 0 {
		return c.Text
	}
	return c.Text + ": " + strings.Join(c.Reasons, "; ")
}

// Arm lets the robot move, and begins a mission. Arming twice is harmless.
func (p *Pilot) Arm(ctx context.Context, key string) error {
	p.arming.Lock()
	defer p.arming.Unlock()

	var armed bool
	err := p.order(key, func() error {
		if armed = p.mission != nil; armed {
			return nil
		}
		return p.ready()
	})
	if armed || err != nil {
		return err
	}

	// The mission comes first, so that the robot never moves unrecorded. The
	// disk may take its time, so all is checked again afterwards.
	live, err := p.cfg.Store.Begin(ctx, p.cfg.Setup)
	if err != nil {
		return err
	}
	err = p.order(key, func() error {
		if err := p.ready(); err != nil {
			return err
		}
		if err := p.cfg.Navigator.Arm(); err != nil {
			return &Conflict{Text: err.Error()}
		}
		p.mission = live
		return nil
	})
	if err != nil {
		return errors.Join(err, live.Finish(), p.cfg.Store.Delete(context.WithoutCancel(ctx), live.ID))
	}
	return nil
}

func (p *Pilot) ready() error {
	if p.halted.Load() {
		return &Conflict{Text: "the server is shutting down"}
	}
	if reasons := p.cfg.Navigator.State().NotReady; len(reasons) > 0 {
		return &Conflict{Text: "the robot is not ready", Reasons: reasons}
	}
	return nil
}

// Disarm stops the robot at once, and returns when its mission is stored.
func (p *Pilot) Disarm() error {
	var live *mission.Live
	p.do(func() {
		p.cfg.Navigator.Disarm()
		p.step() // while the mission is still there to record it
		live, p.mission = p.mission, nil
	})
	if live == nil {
		return nil
	}
	return live.Finish()
}

// EStop latches the emergency stop. The robot has been sent it on return.
func (p *Pilot) EStop() { p.do(p.cfg.Navigator.EStop) }

// ClearEStop lifts the emergency stop, which resumes nothing.
func (p *Pilot) ClearEStop(key string) error {
	return p.order(key, func() error {
		p.cfg.Navigator.ClearEStop()
		return nil
	})
}

// SetGoal replaces the goal.
func (p *Pilot) SetGoal(key string, at geom.Vec2) error {
	defer p.wakePlanner()
	return p.order(key, func() error { return p.cfg.Navigator.SetGoal(at) })
}

// CancelGoal gives up the goal. Like every way to stop, it needs no lease.
func (p *Pilot) CancelGoal() { p.do(p.cfg.Navigator.CancelGoal) }

// EditParams changes the planner's parameters, starting from those in force.
func (p *Pilot) EditParams(key string, edit func(plan.Params) plan.Params) error {
	defer p.wakePlanner()
	return p.order(key, func() error { return p.cfg.Navigator.SetParams(edit(p.state.Params)) })
}

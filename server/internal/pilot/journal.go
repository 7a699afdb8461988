package pilot

import (
	"fmt"
	"strings"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// How much of the past a console that connects late is shown.
const (
	maxEvents = 100
	maxTrail  = 10_000 // points, at least a map cell apart
)

// Events returns the recent events after the first n, and the next n to ask for.
func (p *Pilot) Events(n int) ([]mission.Event, int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.events.since(n)
}

// Trail does for the places that the robot has been what Events does for events.
func (p *Pilot) Trail(n int) ([]geom.Vec2, int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.trail.since(n)
}

// observe takes in the navigator's newest state.
func (p *Pilot) observe(now nav.State) {
	before := p.state
	p.state = now
	for _, c := range changes(before, now) {
		p.announce(c.kind, c.text)
		if p.mission != nil && c.outcome != "" {
			p.mission.Outcome(c.outcome)
		}
	}
	if !now.Located {
		return
	}
	here, trail := now.WorldFromBody.T.XY(), p.trail.items
	if len(trail) == 0 || here.Sub(trail[len(trail)-1]).Norm() >= p.cfg.Setup.Lattice.Cell {
		p.trail.add(here)
	}
	if p.mission == nil {
		return
	}
	p.mission.Pose(mission.Sample{Time: now.Time, WorldFromBody: now.WorldFromBody, Speed: now.Speed, Uncertainty: now.Uncertainty})
	p.mission.Map(now.Time, p.Map())
	if now.Goal != nil {
		p.mission.Route(now.Time, now.Goal.At, now.Route)
	}
}

func (p *Pilot) announce(kind, text string) {
	event := mission.Event{Time: p.state.Time, Kind: kind, Text: text}
	p.events.add(event)
	if p.mission != nil {
		p.mission.Event(event)
	}
}

// change is an event, and what it makes of the mission's outcome, if anything.
type change struct{ kind, text, outcome string }

// changes puts into words how two states differ, causes before effects.
func changes(before, now nav.State) (all []change) {
	note := func(happened bool, c change) {
		if happened {
			all = append(all, c)
		}
	}
	note(now.Armed && !before.Armed, change{kind: "armed", text: "Armed"})
	note(now.EStop && !before.EStop, change{"estop", "Emergency stop", "emergency stop"})
	note(!now.EStop && before.EStop, change{kind: "estop", text: "Emergency stop cleared"})
	if now.Params != before.Params {
		all = append(all, change{kind: "params", text: fmt.Sprintf("d_max is %g and β is %g", now.Params.DMax, now.Params.Beta)})
	}

	newGoal := now.Goal != nil && (before.Goal == nil || now.Goal.At != before.Goal.At || now.Goal.Status != before.Goal.Status)
	if newGoal {
		c := goalChange(*now.Goal)
		if now.EStop {
			c.outcome = ""
		}
		all = append(all, c)
	}

	stopped := func(s nav.State) bool { return s.Mode == nav.ModeWait || s.Mode == nav.ModeHold }
	if now.Mode != before.Mode || now.Reason != before.Reason {
		note(now.Mode == nav.ModeWait, change{kind: "wait", text: "Waiting: " + now.Reason})
		note(now.Mode == nav.ModeHold, change{kind: "hold", text: "Holding: " + now.Reason})
		note(now.Mode == nav.ModeGoal && stopped(before) && !newGoal, change{kind: "resumed", text: "Moving on"})
	}
	if now.Command.Gait != before.Command.Gait {
		all = append(all, change{kind: "gait", text: fmt.Sprintf("Changed to the %s gait", now.Command.Gait)})
	}
	note(!now.Armed && before.Armed, change{kind: "disarmed", text: "Disarmed"})
	return all
}

func goalChange(g nav.Goal) change {
	goal := fmt.Sprintf("Goal (%.2f, %.2f)", g.At.X, g.At.Y)
	switch g.Status {
	case nav.GoalReached:
		return change{"reached", goal + " reached", "goal reached"}
	case nav.GoalUnreachable:
		return change{"unreachable", goal + " is unreachable: " + g.Reason, "goal unreachable"}
	case nav.GoalCancelled:
		return change{"cancelled", goal + " cancelled", "goal cancelled"}
	default:
		return change{"goal", goal + " set", "goal not reached"}
	}
}

// sentence gives one of this package's own reasons a capital letter.
func sentence(reason string) string { return strings.ToUpper(reason[:1]) + reason[1:] }

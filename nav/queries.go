package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Config returns what the navigator was made with.
func (n *Navigator) Config() Config { return n.cfg }

// Map returns the terrain as it is known now.
func (n *Navigator) Map() *terrain.Map {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.mapping.terrain
}

// PoseAt returns where the body was at a moment in the last few seconds.
func (n *Navigator) PoseAt(t sensor.Time) (worldFromBody geom.Pose, known bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.localiser.filter.PoseAt(t)
}

// State returns the navigator's current state. Like every query, it changes nothing.
func (n *Navigator) State() State {
	n.mu.Lock()
	defer n.mu.Unlock()
	s, x := n.snapshot(), n.executive
	guard := x.guard.Status()
	state := State{
		Armed: guard.Armed, EStop: guard.EStop, Mode: ModeIdle, Behaviour: ModeIdle, ReasonCode: guard.Code,
		Flights: s.flights, Params: s.params, Command: s.command, Level: s.level.number, Start: s.level.start, Limits: n.mapping.requested.limits,
	}
	state.NotReady, state.NotReadyCodes = code.Split(n.notReady())
	_, home := n.homeOnLevel(&s)
	state.LevelSerial, state.HomeLevel, state.Building = s.level.serial, s.levelOf(n.home(&s)), s.building
	state.Prior, state.Site, state.Home = n.planning.prior, n.site.report(s.level), home.At
	n.localiser.report(&state)
	n.reportEarth(&state)
	n.head.report(&state)
	if n.frontEnd.legs != nil {
		state.Feet = n.frontEnd.legs.Feet()
	}
	for _, b := range n.behaviours.reporters {
		b.report(s, &state)
	}
	if x.active != nil {
		state.Behaviour = x.active.mode()
	}
	switch {
	case guard.Hold != "":
		state.Mode, state.Reason, state.WayOut = ModeHold, guard.Hold, x.wayOut(&s, n.behaviours.needs())
	case guard.Wait != "":
		state.Mode, state.Reason = ModeWait, guard.Wait
	case guard.Armed && !n.cfg.Passive:
		state.Mode = state.Behaviour
	}
	return state
}

// now returns the stamp of the newest reading, to a caller that does not hold the lock.
func (n *Navigator) now() sensor.Time {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.localiser.time
}

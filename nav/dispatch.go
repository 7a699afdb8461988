package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/safety"
)

// begin switches to a behaviour, and calls start to give the behaviour its order. It ends a hold whose cause
// has gone. If the cause remains, the new behaviour starts out held.
func (n *Navigator) begin(b behaviour, start func()) {
	n.executive.switchTo(b)
	start()
	n.planning.cancelSearch()
	_ = n.release() // State reports why a hold remains
}

// finish leaves the robot with nothing to do.
func (n *Navigator) finish(done bool) {
	n.executive.finish(done)
	n.planning.cancelSearch()
}

// propose asks the running behaviour for a proposal, and applies the interlocks and any recovery. wanted is
// false if there is no behaviour, or if it has just finished.
func (n *Navigator) propose() (p safety.Proposal, wanted bool) {
	x := n.executive
	if x.active == nil {
		return p, false
	}
	s := n.snapshot()
	if !x.guard.Status().Armed {
		return s.standStill(code.Reason{}), true
	}
	p, done := x.active.propose(s)
	if done {
		n.finish(true)
		return p, false
	}
	against := interlocks{supervisor: n.localiser.supervisor, headFault: n.head.panTilt.fault(s.time), staleMap: n.mapping.staleness()}
	p = x.applyInterlocks(p, against)
	if b, ok := x.active.(recoverable); ok && !p.Unmapped {
		p = x.tryRecovery(b, &s, p, against.staleMap.IsSet(), n.mapping.forgetObstacles)
	}
	x.proposal = p
	return p, true
}

// release ends a hold, unless the next proposal would be stopped too.
func (n *Navigator) release() error {
	proposal, _ := n.propose()
	return n.executive.guard.Release(proposal)
}

// apply carries out what a behaviour has asked for at the end of a cycle.
func (n *Navigator) apply(from cycleObserver, r requests) {
	if r.odometry != nil {
		n.localiser.filter.AddOdometry(*r.odometry)
	}
	if r.giveUp && any(from) == n.executive.active {
		n.finish(false)
	}
	if r.newLevel != nil {
		n.beginLevel(*r.newLevel)
	}
}

// checkArmed returns an error unless the robot is armed and free to move.
func (n *Navigator) checkArmed() error {
	switch status := n.executive.guard.Status(); {
	case n.cfg.Passive:
		return errPassive
	case status.EStop:
		return ErrStopped
	case !status.Armed:
		return ErrDisarmed
	}
	return nil
}

// checkCanNavigate returns an error if the robot cannot navigate by its map at present.
func (n *Navigator) checkCanNavigate() error {
	switch needs := n.behaviours.needs(); {
	case n.executive.guard.Status().EStop:
		return ErrStopped
	case needs.pauseMapping:
		return needs.refusal
	case !n.cfg.Sensors.Ranges():
		return code.Unsupported.Errorf("this robot has no stereo or depth camera and no LIDAR, so it cannot map its way to a goal")
	}
	return nil
}

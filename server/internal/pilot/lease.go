package pilot

import (
	"crypto/rand"
	"crypto/subtle"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

const leaseTimeout = 2 * time.Second

// lease is the right to move the robot. The zero value is held by nobody.
type lease struct {
	key     string
	renewed time.Duration
	hidden  bool // the holder cannot see the console
	teleop  teleopInput
}

func (l lease) held() bool { return l.key != "" }

func (l lease) check(key string) error {
	if !l.held() || subtle.ConstantTimeCompare([]byte(key), []byte(l.key)) != 1 {
		return &Conflict{Why: code.LeaseRequired, Text: "you do not have control: take it, and renew its lease within every 2 s"}
	}
	return nil
}

// TakeControl returns the key of a new lease. With force it takes the lease
// from another operator, and holds the robot.
func (p *Pilot) TakeControl(force bool) (key string, err error) {
	p.do(func() {
		if p.lease.held() {
			if !force {
				err = &Conflict{Why: code.LeaseHeld, Text: "another operator has control"}
				return
			}
			p.endLease(code.LeaseTaken.Because("another operator took control"), true)
		} else {
			p.logEvent("control", code.ControlTaken, "An operator took control")
		}
		key = rand.Text()
		p.lease = lease{key: key, renewed: p.cfg.Clock()}
	})
	return key, err
}

// InheritControl takes over the lease from the pilot that this one replaces, so that the operator keeps
// control.
func (p *Pilot) InheritControl(last *Pilot) {
	last.mu.Lock()
	held := lease{key: last.lease.key, renewed: last.lease.renewed, hidden: last.lease.hidden}
	last.mu.Unlock()
	p.do(func() { p.lease = held })
}

// CheckControl tells whether a key is that of the lease.
func (p *Pilot) CheckControl(key string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.expireLease()
	return p.lease.check(key)
}

// RenewControl starts the lease's term afresh.
func (p *Pilot) RenewControl(key string) error {
	return p.withLease(key, func() error {
		p.lease.renewed = p.cfg.Clock()
		return nil
	})
}

// ReleaseControl gives up the lease, and holds the robot.
func (p *Pilot) ReleaseControl(key string) error {
	return p.withLease(key, func() error {
		p.endLease(code.LeaseReleased.Because("the operator gave up control"), true)
		return nil
	})
}

// SetHidden records whether the page that has control is hidden from the operator. A real robot is held for as
// long as the page is hidden.
func (p *Pilot) SetHidden(key string, hidden bool) error {
	return p.withLease(key, func() error {
		p.lease.hidden = hidden
		return nil
	})
}

func (p *Pilot) expireLease() {
	if p.lease.held() && p.cfg.Clock()-p.lease.renewed >= leaseTimeout {
		toGoal := p.state.Behaviour == nav.ModeGoal || p.state.Behaviour == nav.ModeStairs && len(p.state.Route.Legs) > 0
		finishesGoal := p.cfg.Setup.Body.Failsafe.FinishGoal && p.state.Armed && toGoal
		p.endLease(code.LeaseLapsed.Because("the operator's lease lapsed: no word from them for 2 s"), !finishesGoal)
	}
}

func (p *Pilot) endLease(reason code.Reason, hold bool) {
	p.lease = lease{}
	p.logEvent("control", reason.Code, capitalise(reason.Text))
	if hold && p.cfg.Setup.Source != mission.Recording && !p.unattended() { // a recording cannot be driven
		p.hold(reason)
	}
}

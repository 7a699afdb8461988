package nav

import (
	"fmt"
	"strings"

	"github.com/cairn-nav/cairn/nav/plan"
)

// Arm lets the robot move. It fails, with the reasons, until the robot is ready.
func (n *Navigator) Arm() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if reasons := n.notReady(); len(reasons) > 0 && !n.guard.Status().Armed {
		return fmt.Errorf("the robot is not ready: %s", strings.Join(reasons, "; "))
	}
	n.guard.SetArmed(true)
	return nil
}

// Disarm stops the robot and cancels its goal.
func (n *Navigator) Disarm() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.guard.SetArmed(false)
	n.finish(GoalCancelled)
}

// EStop latches the emergency stop.
func (n *Navigator) EStop() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.guard.SetEStop(true)
}

// ClearEStop releases the emergency stop. A goal stays held until it is set again.
func (n *Navigator) ClearEStop() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.guard.SetEStop(false)
	if !n.errand.open() {
		n.guard.Release()
	}
}

// Hold stops a robot that has a goal until it is given the next.
func (n *Navigator) Hold(reason string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.errand.open() && !n.cfg.Passive {
		n.guard.Hold(reason)
	}
}

// SetParams changes what the next Plan prefers.
func (n *Navigator) SetParams(params plan.Params) error {
	if err := params.Validate(); err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.params = params
	return nil
}

// notReady lists the arming checks that fail, of those that apply to the robot.
func (n *Navigator) notReady() (reasons []string) {
	if n.guard.Status().EStop {
		reasons = append(reasons, "the emergency stop is latched")
	}
	if _, located := n.filter.Estimate(); !located {
		return append(reasons, "the pose estimate has not started yet")
	}
	switch {
	case !n.cfg.Sensors.Ranges() || n.cfg.Passive:
	case n.time.Sub(n.groundSeen) > n.cfg.Safety.Silence:
		reasons = append(reasons, "the camera does not see the ground")
	case !n.terrain.At(n.terrain.Lattice().IndexOf(n.position())).Assessed():
		reasons = append(reasons, "the camera does not see safe ground that reaches the robot's feet")
	}
	return reasons
}

package nav

import (
	"cmp"
	"errors"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
)

// bodyGaze is the behaviour that turns a robot without a head to face the gaze target.
type bodyGaze struct{ running bool }

// LookAt holds a point of the world in the middle of the picture, until LookAhead or Cancel.
// A head does so while the robot goes on with its work, but it ends following, and is refused
// on stairs. A robot without a head turns its body, in place of what it was doing, unless it is a car.
func (n *Navigator) LookAt(point geom.Vec3) error {
	const reach = 10_000
	if !(point.Norm() <= reach) {
		return errors.New("the point must lie within 10 km of the origin")
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := cmp.Or(n.checkArmed(), n.behaviours.needs().refusal); err != nil {
		return err
	}
	if look := n.behaviours.look; !n.head.panTilt.head.Fitted() {
		if !n.cfg.Body.TurnsOnSpot() {
			return noSpotTurn.Err()
		}
		n.begin(look, func() { look.running = true })
	} else if _, ownsHead := n.executive.active.(headOwner); ownsHead {
		n.finish(false)
	}
	n.head.target = &point
	return nil
}

// LookAhead ends LookAt, and leaves the robot to its other work.
func (n *Navigator) LookAhead() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.behaviours.look.running {
		n.finish(false)
	}
	n.head.target = nil
}

func (*bodyGaze) mode() Mode              { return ModeLook }
func (g *bodyGaze) end(bool)              { g.running = false }
func (g *bodyGaze) declareNeeds(n *needs) { n.bodyGazes = g.running }

func (*bodyGaze) propose(s snapshot) (safety.Proposal, bool) {
	if s.gazeTarget == nil {
		return s.standStill(code.Reason{}), false
	}
	return s.face(s.gazeTarget.XY(), 2*geom.Degree), false
}

package nav

import (
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/follow"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	targetHidden = "the target is out of sight: searching"
	targetLost   = "the target was lost, and not found again in 10 s: pick it again"
)

// chase is the behaviour that follows a person.
type chase struct {
	tracker  *follow.Tracker // belongs to the camera's worker
	driver   *drive.Driver
	distance float64
	picked   sensor.Time

	target   follow.Target
	seenFrom geom.Pose // the body's, then
	box      [4]float64
	trail    []geom.Vec2
	givenUp  bool

	route   Route
	noRoute string
	lean    float64 // see heed
}

// Follow sets out after the person at a place in the operator's picture, given
// as shares of its width and height. A distance of zero is the usual one. In a
// recording they are tracked, and the way is planned.
func (n *Navigator) Follow(place geom.Vec2, distance float64) error {
	c, err := n.newChase(place, distance)
	if err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkFit(); err != nil {
		return err
	}
	if !n.cfg.Passive && !n.guard.Status().Armed {
		return ErrDisarmed
	}
	n.begin(c)
	n.chase, n.errand, n.regard = c, nil, nil
	return nil
}

func (n *Navigator) newChase(place geom.Vec2, distance float64) (*chase, error) {
	distance, err := follow.Distance(distance, n.cfg.Body)
	if err != nil {
		return nil, err
	}
	s, err := n.newestSighting()
	if err != nil {
		return nil, err
	}
	pixel, _ := n.spotter.pick(s, place)
	c, steering := &chase{distance: distance, picked: s.Time}, n.cfg.Drive
	if c.tracker, err = follow.Pick(&s.Frame, pixel, n.cfg.Follow.Inertial); err != nil {
		return nil, err
	}
	c.note(n.spotter, s, c.tracker.Target())
	steering.WantedCertainty = 0 // a turn to explore would lose the person
	steering.Homing = 0          // its goal never stays put
	steering.Lookahead = min(steering.Lookahead, distance*0.4)
	// It has a walker to keep up with, who does not slow for bends or stones.
	steering.TurnGain, steering.SpotTurn, steering.Caution = 1.7*steering.TurnGain, 1.4*steering.SpotTurn, steering.Caution/2
	steering.Room *= 2 // it comes round corners whose far side it has yet to see
	c.driver, err = drive.New(steering)
	return c, err
}

// note takes the tracker's word on a frame.
func (c *chase) note(by *spotter, s *sighting, target follow.Target) {
	const spacing, mostTrail = 0.2, 10_000
	if c.target = target; target.Hidden {
		return
	}
	c.seenFrom, c.box = s.worldFromBody, by.outline(s, target)
	if at := target.Top.XY(); len(c.trail) == 0 || at.Sub(c.trail[len(c.trail)-1]).Norm() >= spacing {
		c.trail = append(c.trail[max(0, len(c.trail)-mostTrail):], at)
	}
}

// searching also holds when the frames have stopped coming.
func (c *chase) searching(n *Navigator) bool {
	return c.target.Hidden || n.time.Sub(c.target.Seen) > handover
}

func (*chase) mode() Mode { return ModeFollow }
func (*chase) end(bool)   {}

func (c *chase) propose(n *Navigator, worldFromBody geom.Pose) (safety.Proposal, bool) {
	if c.expire(n); c.givenUp {
		return safety.Proposal{Fault: targetLost}, false
	}
	at, ease := worldFromBody.T.XY(), 5*geom.Degree // how far aside the person may be, before the body turns
	if h := n.senses.neck.head; h.Fitted() {
		ease = min(-h.Pan.Least, h.Pan.Most, 30*geom.Degree)
	}
	if c.searching(n) {
		if c.peeks(n, worldFromBody.T) {
			return c.steer(n, worldFromBody, peekSpeed), false
		}
		if n.senses.neck.head.Pan.Joint != "" {
			return n.standStill(targetHidden), false
		}
		return n.face(worldFromBody, follow.Search(c.target, n.time, at).XY(), ease), false
	}
	pace := follow.Pace(c.target, n.time, at, c.route.Length, c.distance)
	if pace == 0 {
		return n.face(worldFromBody, c.target.At(n.time).XY(), ease), false
	}
	return c.steer(n, worldFromBody, pace), false
}

// steer follows the route at no more than a speed.
func (c *chase) steer(n *Navigator, worldFromBody geom.Pose, pace float64) safety.Proposal {
	if len(c.route.Points) == 0 {
		return n.standStill(c.noRoute)
	}
	s := n.situation(worldFromBody)
	s.Route = c.route.Points
	p := c.driver.Steer(s)
	p.Command.Forward = follow.GiveWay(c.target, n.time, s.At, s.Heading, min(p.Command.Forward, pace), n.cfg.Body.Diameter/2)
	return safety.Proposal{Command: p.Command, Blocked: p.Blocked, Manual: p.Arrived}
}

func (c *chase) expire(n *Navigator) {
	c.givenUp = c.givenUp || n.time.Sub(c.target.Seen) >= follow.Patience
}

// watched returns the point for the head to hold, and its velocity. It is as low
// as keeps the person's head in the picture, since the map needs the ground.
func (c *chase) watched(n *Navigator, worldFromBody geom.Pose) (point, velocity geom.Vec3) {
	const reach = 0.72 // of the way from the middle of the picture to its top
	k := n.senses.neck
	eye := worldFromBody.Apply(k.line.From)
	top := follow.Search(c.target, n.time, eye.XY())
	velocity = follow.Search(c.target, n.time.Add(time.Second/10), eye.XY()).Sub(top).Scale(10)
	away := top.Sub(eye).XY().Norm()
	top.Z = min(top.Z-c.target.Tall/2, eye.Z+away*math.Tan(math.Atan2(top.Z-eye.Z, away)-reach*k.halfView))
	return eye.Add(geom.FromEuler(0, 0, c.lean).Apply(top.Sub(eye))), velocity
}

func (c *chase) status(n *Navigator) *Following {
	c.expire(n)
	top := c.target.At(n.time)
	s := &Following{Phase: FollowTracking, Picked: c.picked, At: top, Distance: c.distance, Box: c.box, Trail: slices.Clip(c.trail)}
	switch {
	case c.givenUp:
		s.Phase, s.At = FollowLost, c.target.Top
	case c.searching(n):
		s.Phase, s.At = FollowSearching, c.target.Top
	}
	s.Range = s.At.XY().Sub(n.position()).Norm()
	return s
}

package nav

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/follow"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var (
	targetHidden = code.TargetHidden.Because("the target is out of sight: searching")
	targetLost   = code.TargetLost.Because("the target was lost, and not found again in 10 s: pick it again")
)

// follower is the behaviour that follows a person.
type follower struct {
	environment
	camera  *trackingCamera
	current *followState // nil unless it is running
}

// followState is the state of following one person.
type followState struct {
	tracker  *follow.Tracker // belongs to the camera's worker
	driver   routeDriver
	distance float64
	picked   sensor.Time

	target    follow.Target
	seenFrom  geom.Pose // the body's pose when the target was last seen
	box       [4]float64
	trail     []geom.Vec2
	givenUp   bool
	announced FollowPhase

	route   Route
	noRoute code.Reason
	panBias float64 // see biasPan
}

func newFollower(env environment) *follower {
	return &follower{environment: env, camera: newTrackingCamera(env.cfg.Sensors)}
}

// Follow starts following the person at a place in the operator's image, given as shares of its width and
// height. A distance of zero means the default. In a recording the person is tracked and the route is planned,
// but nothing is driven.
func (n *Navigator) Follow(place geom.Vec2, distance float64) error {
	f := n.behaviours.follow
	p, err := f.pick(place, distance, n.now())
	if err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkCanNavigate(); err != nil {
		return err
	}
	if !n.cfg.Passive && !n.executive.guard.Status().Armed {
		return ErrDisarmed
	}
	n.begin(f, func() {
		f.current, n.head.target = p, nil
		n.behaviours.forgetResults()
		at := p.target.At(n.localiser.time)
		n.events.emit("follow", code.FollowStarted, fmt.Sprintf("Following the target at (%.2f, %.2f), to keep %g m", at.X, at.Y, p.distance))
	})
	return nil
}

// pick starts a tracker on the person at a place in the picture. It is called outside the lock.
func (f *follower) pick(place geom.Vec2, distance float64, now sensor.Time) (*followState, error) {
	distance, err := follow.Distance(distance, f.cfg.Body)
	if err != nil {
		return nil, err
	}
	view, err := f.newestView(now)
	if err != nil {
		return nil, err
	}
	pixel, _ := f.camera.pick(view, place)
	p, steering := &followState{distance: distance, picked: view.Time, announced: FollowTracking}, f.cfg.Drive
	if p.tracker, err = follow.Pick(&view.Frame, pixel, f.cfg.Follow.Inertial); err != nil {
		return nil, code.NoTarget.Wrap(err)
	}
	p.update(f.camera, view, p.tracker.Target())
	steering.WantedCertainty = 0 // a turn to explore would lose the person
	steering.Homing = 0          // the goal never stays put
	steering.Lookahead = min(steering.Lookahead, distance*0.4)
	// The robot must keep up with a walker, who does not slow for bends or stones.
	steering.TurnGain, steering.SpotTurn, steering.Caution = 1.7*steering.TurnGain, 1.4*steering.SpotTurn, steering.Caution/2
	steering.Room, steering.Brisk = 2*steering.Room, true // the robot comes round corners whose far side it has yet to see
	p.driver, err = newRouteDriver(steering)
	if car, ok := p.driver.(*carDriver); ok {
		car.trackMovingGoal(distance / 5)
	}
	return p, err
}

// update takes the tracker's result for one view.
func (p *followState) update(camera *trackingCamera, view *placedView, target follow.Target) {
	const spacing, maxTrailPoints = 0.2, 10_000
	if p.target = target; target.Hidden {
		return
	}
	p.seenFrom, p.box = view.worldFromBody, camera.boundingBox(view, target)
	if at := target.Top.XY(); len(p.trail) == 0 || at.Sub(p.trail[len(p.trail)-1]).Norm() >= spacing {
		p.trail = append(p.trail[max(0, len(p.trail)-maxTrailPoints):], at)
	}
}

// phase counts the target as hidden also when the frames have stopped coming.
func (p *followState) phase(now sensor.Time) FollowPhase {
	switch unseen := now.Sub(p.target.Seen); {
	case p.givenUp || unseen >= follow.Patience:
		return FollowLost
	case p.target.Hidden || unseen > failoverAfter:
		return FollowSearching
	}
	return FollowTracking
}

// updatePhase returns the phase, and emits an event if it has changed. A lost target stays lost.
func (f *follower) updatePhase(now sensor.Time) FollowPhase {
	p := f.current
	phase := p.phase(now)
	if p.givenUp = phase == FollowLost; phase == p.announced {
		return phase
	}
	switch p.announced = phase; phase {
	case FollowTracking:
		f.events.emit("follow", code.TargetFound, "The target is in sight again")
	case FollowSearching:
		f.events.emit("follow", code.TargetHidden, "The target is out of sight")
	case FollowLost:
		f.events.emit("follow", code.TargetLost, "The search for the target was given up")
	}
	return phase
}

// activeState returns the current state, or nil if there is none or its target is lost.
func (f *follower) activeState() *followState {
	if f.current == nil || f.current.givenUp {
		return nil
	}
	return f.current
}

func (*follower) mode() Mode { return ModeFollow }

func (f *follower) propose(s snapshot) (proposal safety.Proposal, done bool) {
	p, mount := f.current, f.panTilt.head
	deadband := 5 * geom.Degree // how far aside the person may be, before the body turns
	if mount.Fitted() {
		deadband = min(-mount.Pan.Least, mount.Pan.Most, 30*geom.Degree)
	}
	switch phase := f.updatePhase(s.time); {
	case phase == FollowLost:
		proposal.Fail(targetLost)
		return proposal, false
	case phase == FollowSearching && p.shouldPeek(&s):
		return p.steer(&s, peekSpeed), false
	case phase == FollowSearching && mount.Pan.Joint != "":
		return s.standStill(targetHidden), false
	case phase == FollowSearching:
		return s.face(follow.Search(p.target, s.time, s.position()).XY(), deadband), false
	}
	if speed := follow.Pace(p.target, s.time, s.position(), p.route.Length, p.distance); speed != 0 {
		return p.steer(&s, speed), false
	}
	return s.face(p.target.At(s.time).XY(), deadband), false
}

// steer follows the route at no more than a speed.
func (p *followState) steer(s *snapshot, speed float64) safety.Proposal {
	if len(p.route.Points) == 0 {
		return s.standStill(p.noRoute)
	}
	d := p.driver.steer(s, p.route)
	speed = follow.GiveWay(p.target, s.time, s.position(), s.worldFromBody.R.Yaw(), min(d.Command.Forward, speed), s.cfg.Body.Diameter/2)
	d.Command = atSpeed(s.cfg.Body, d.Command, speed)
	return safety.Proposal{Command: d.Command, Blocked: d.Blocked, BlockedCode: d.BlockedCode, Manual: d.Arrived}
}

func (f *follower) end(bool) {
	why := code.FollowEnded
	if f.current.givenUp {
		why = code.TargetLost
	}
	f.current = nil
	f.events.emit("follow", why, "Following ended")
}

// afterCycle keeps the phase up to date when nothing is proposed, as in a recording.
func (f *follower) afterCycle(s snapshot) requests { //nolint:unparam // The signature is that of cycleObserver.
	if f.current != nil {
		f.updatePhase(s.time)
	}
	return requests{}
}

// gaze aims the head as low as it can while the person's head stays in the image, since the map needs a view of
// the ground.
func (f *follower) gaze(s snapshot, worldFromBody geom.Pose) (gazeTarget, bool) {
	const reach = 0.72 // of the way from the middle of the picture to its top
	p := f.activeState()
	if p == nil {
		return gazeTarget{}, false
	}
	if !s.cfg.Follow.Inertial {
		worldFromBody = p.seenFrom
	}
	eye := worldFromBody.Apply(f.panTilt.line.From)
	top := follow.Search(p.target, s.time, eye.XY())
	velocity := follow.Search(p.target, s.time.Add(time.Second/10), eye.XY()).Sub(top).Scale(10)
	away := top.Sub(eye).XY().Norm()
	top.Z = min(top.Z-p.target.Tall/2, eye.Z+away*math.Tan(math.Atan2(top.Z-eye.Z, away)-reach*f.panTilt.halfFieldOfView))
	point := eye.Add(geom.FromEuler(0, 0, p.panBias).Apply(top.Sub(eye)))
	if !s.cfg.Follow.Inertial {
		return gazeTarget{point: worldFromBody.Inverse().Apply(point), onBody: true}, true
	}
	return gazeTarget{point: point, velocity: velocity}, true
}

func (f *follower) wayOut() *WayOut {
	if f.current.givenUp {
		return advise("pick the target again", RemedyPickTarget)
	}
	return nil
}

func (f *follower) report(s snapshot, state *State) {
	p := f.current
	if p == nil {
		if f.camera.unsupported != nil {
			state.NoFollow = f.camera.unsupported.Error()
		}
		return
	}
	following := &Following{Phase: p.phase(s.time), Picked: p.picked, At: p.target.Top, Distance: p.distance, Box: p.box, Trail: slices.Clip(p.trail)}
	if following.Phase == FollowTracking {
		following.At = p.target.At(s.time)
	}
	following.Range = following.At.XY().Sub(s.position()).Norm()
	state.Follow, state.Route = following, p.route
}

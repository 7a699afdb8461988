package nav

import (
	"cmp"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/internal/nav/hybrid"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/pursuit"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// carDriver drives a car along the planner's manoeuvres. It asks for a new one when the car has left the path, has
// been stopped, or has missed the goal.
type carDriver struct {
	cfg     drive.Config
	slack   float64 // see trackMovingGoal
	pursuit *pursuit.Follower
	current *manoeuvre
	dropped bool // the planner is to replace the current manoeuvre

	origin      *curve.Pose // see carProgress
	direction   float64     // of the last command
	curvature   float64     // of the last command that moved the car
	movedAt     sensor.Time // when the car was last told to move, or was given its manoeuvre
	gentle      bool        // the car has failed to keep to a path to this goal
	corrections int         // how many times it has stopped wide of this goal
	shunting    shunting
}

// shunting catches a car that goes back and forth for ever, as it would before ground that it never manages to see.
// The safety guard takes such a car to be making progress.
type shunting struct {
	goal      geom.Vec2
	shortest  float64 // the length of the route when the car last gained on its goal
	direction float64
	reversals int // since then
}

const maxReversals = 8

// update reports whether the car has reversed too often without gaining on its goal.
func (h *shunting) update(route Route, direction, gain float64) (inVain bool) {
	if to := route.manoeuvre.to; h.shortest == 0 || route.Length < h.shortest-gain || to.Sub(h.goal).Norm() > gain {
		*h = shunting{goal: to, shortest: route.Length}
	}
	if direction*h.direction < 0 {
		h.reversals++
	}
	h.direction = cmp.Or(direction, h.direction)
	return h.reversals > maxReversals
}

func newCarDriver(cfg drive.Config) *carDriver {
	return &carDriver{cfg: cfg, pursuit: pursuit.New(cfg.Body)}
}

// trackMovingGoal sets the driver up for a goal that keeps moving. A manoeuvre serves until the goal has moved by a slack.
func (d *carDriver) trackMovingGoal(slack float64) { d.slack, d.pursuit.Brisk = slack, true }

func (d *carDriver) Reset() {
	*d = carDriver{cfg: d.cfg, slack: d.slack, pursuit: d.pursuit, current: d.current, dropped: true, shunting: d.shunting}
	d.shunting.reversals = min(d.shunting.reversals, maxReversals/2) // each recovery ends in a Reset, and must not renew the whole allowance
}

func (d *carDriver) inform(request routeRequest) routeRequest {
	d.origin = cmp.Or(d.origin, new(request.pose()))
	request.progress = carProgress{
		origin: d.origin, direction: d.direction, curvature: d.curvature, gentle: d.gentle,
		slack: max(d.slack, request.costmap.Lattice().Cell/2),
	}
	if !d.dropped {
		request.progress.following, request.progress.remaining = d.current, d.pursuit.Remaining()
	}
	return request
}

func (d *carDriver) steer(s *snapshot, route Route) drive.Proposal {
	pose := curve.Pose{At: s.position(), Heading: s.worldFromBody.R.Yaw()}
	if route.manoeuvre != d.current {
		d.adopt(route.manoeuvre, pose, s.time)
	}
	if d.direction = 0; s.command.Forward != 0 {
		d.direction, d.curvature, d.movedAt = math.Copysign(1, s.command.Forward), s.command.Turn/s.command.Forward, s.time
	}
	d.pursuit.Observe(s.time, pose, s.command)
	still := s.time.Sub(d.movedAt)
	if len(d.pursuit.Remaining().Arcs) == 0 {
		return drive.Proposal{Arrived: !d.dropped && still >= d.cfg.Reaction && d.settle(pose)}
	}
	// The planner judges only the path, so a car that something else has stopped needs one from where it stands.
	const patience = 700 * time.Millisecond
	aside, turned := d.pursuit.Error(pose)
	strayed := aside > d.cfg.Body.Width()/4 || turned > 20*geom.Degree
	d.dropped, d.gentle = d.dropped || strayed || still > patience, d.gentle || strayed && !d.pursuit.Brisk

	fastest, why := d.speedLimit(s)
	if d.shunting.update(route, d.direction, d.cfg.Body.Length()/2) {
		why = code.NoProgress.Because("the robot keeps going back and forth, and gets no nearer to its goal")
	}
	if why.IsSet() {
		return drive.Proposal{Blocked: why.Text, BlockedCode: why.Code}
	}
	return drive.Proposal{Command: d.pursuit.Steer(pose, s.command, fastest)}
}

func (d *carDriver) adopt(m *manoeuvre, pose curve.Pose, now sensor.Time) {
	d.current, d.dropped, d.movedAt = m, false, now
	if d.pursuit.Follow(m.path); d.nearEnough(pose) { // the last centimetre would take a whole manoeuvre
		d.pursuit.Follow(curve.Path{Start: pose})
	}
}

// settle reports whether a car that has stopped at the end of its path has arrived. Otherwise it asks for a
// corrective manoeuvre.
func (d *carDriver) settle(pose curve.Pose) (arrived bool) {
	const maxCorrections = 4
	if d.current.partial {
		d.dropped = true
		return false
	}
	if d.nearEnough(pose) || d.corrections == maxCorrections {
		return true
	}
	d.corrections, d.dropped, d.gentle = d.corrections+1, true, true
	return false
}

// nearEnough leaves part of the tolerance for the error of the pose, and less of it after each correction.
func (d *carDriver) nearEnough(pose curve.Pose) bool {
	share, m := min(1, 0.5+0.15*float64(d.corrections)), d.current
	tolerance := m.tolerance.orDefault(d.cfg.Body)
	return pose.At.Sub(m.to).Norm() <= share*tolerance.Distance && (m.yaw == nil || math.Abs(geom.WrapAngle(pose.Heading-*m.yaw)) <= share*tolerance.Angle)
}

// speedLimit returns the speed that the ground along the path allows, or why the car must not go on. The path may
// be a moment older than the map, and may lead through the unknown.
func (d *carDriver) speedLimit(s *snapshot) (float64, code.Reason) {
	b, cell := d.cfg.Body, s.costmap.Lattice().Cell
	ground := hybrid.Lenient{Ground: footprint.NewChecker(b, s.costmap.Map, s.costmap.zones), Slack: cell / 2}
	leg, _ := d.pursuit.Remaining().Leg()
	fastest := b.Limits.Speed
	if leg.Arcs[0].Length < 0 {
		fastest /= 2 // the sensors look ahead
	}
	ahead, _ := leg.Split(fastest*(d.cfg.Reaction.Seconds()+fastest/d.cfg.Braking/2) + b.Length()/2)
	limit, distance := fastest, 0.0
	open := !(ground.Danger(leg.Start.At, leg.Start.Heading) > 1) // a car may leave a margin that it stands in
	for pose, step := range ahead.Steps(cell) {
		var why code.Reason
		switch danger := ground.Danger(pose.At, pose.Heading); {
		case danger <= 1:
			room := ground.Clearance(pose.At, pose.Heading, b.Width()/3) / (b.Width() / 3)
			open, limit = true, min(limit, fastest*(1-d.cfg.Caution*float64(danger)), fastest*max(0.4, room))
		case !(danger > 1):
			why = code.GroundUnseen.Because("the ground ahead has not been seen well enough to cross")
		case open:
			why = code.HazardAhead.Because("the route ahead has become untraversable")
		default:
			limit = min(limit, fastest*0.4)
		}
		if why.IsSet() {
			if distance <= cell {
				return 0, why
			}
			return min(limit, d.speedToStopIn(distance-cell/2)), code.Reason{}
		}
		distance += math.Abs(step.Length)
	}
	return limit, code.Reason{}
}

func (d *carDriver) speedToStopIn(distance float64) float64 {
	lost := d.cfg.Braking * d.cfg.Reaction.Seconds()
	return math.Sqrt(lost*lost+2*d.cfg.Braking*distance) - lost
}

// noSpotTurn is why a car refuses to turn with no speed.
var noSpotTurn = code.Unsupported.Because("this robot steers like a car, and cannot turn on the spot")

// atSpeed returns a command with another speed. A car keeps its curvature, and any other robot its turn rate.
func atSpeed(b body.Body, c body.Command, forward float64) body.Command {
	if !b.TurnsOnSpot() && c.Forward != 0 {
		c.Turn *= forward / c.Forward
	}
	c.Forward = forward
	return c
}

package drive

import (
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Situation is the controller's input: the pose, the route and the map.
type Situation struct {
	Time    sensor.Time
	At      geom.Vec2
	Heading float64
	Route   []geom.Vec2 // not empty; it ends at the goal
	Map     Map
	Zones   *keepout.Zones // may be nil
	// Pivot is how far ahead of its base frame the robot has been seen to turn on the spot.
	Pivot float64
}

// Map is the ground to drive on: a *terrain.Map, or a layered costmap that closes more of its cells. It must not
// change once the driver has been given it.
type Map interface {
	At(geom.Index) terrain.Cell
	Lattice() geom.Lattice
}

func (s Situation) cell(at geom.Vec2) terrain.Cell { return s.Map.At(s.Map.Lattice().IndexOf(at)) }

// bearing returns how far left of the heading a place lies.
func (s Situation) bearing(of geom.Vec2) float64 {
	return geom.WrapAngle(of.Sub(s.At).Angle() - s.Heading)
}

// The reasons that more than one check gives.
var (
	unknownUnder = code.GroundUnassessed.Because("the ground under the robot has not been assessed")
	unknownAhead = code.GroundUnseen.Because("the ground ahead has not been seen well enough to cross")
)

// Proposal is the controller's output, which the safety layer must still allow.
type Proposal struct {
	Command body.Command
	Arrived bool
	// Blocked tells why the robot cannot go on, if it cannot: the route is
	// untraversable within its stopping distance, or has not been seen.
	Blocked     string
	BlockedCode code.Code // names that cause
}

func blocked(r code.Reason) Proposal { return Proposal{Blocked: r.Text, BlockedCode: r.Code} }

// Driver follows routes.
type Driver struct {
	cfg        Config
	gait       body.Gait
	explorer   explorer
	retreat    retreat
	approach   goalApproach
	hysteresis pathHysteresis
	shunt      shunt
	around     surroundings // of the last cycle
}

// New returns a driver at rest.
func New(cfg Config) (*Driver, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	return &Driver{cfg: cfg}, nil
}

// Reset forgets what was done for an earlier goal, or under other parameters.
func (d *Driver) Reset() { *d = Driver{cfg: d.cfg, gait: d.gait} }

// Steer proposes the next command. It is one cycle of path following, by a form of pure pursuit.
func (d *Driver) Steer(s Situation) Proposal {
	goal := s.Route[len(s.Route)-1]
	d.approach.update(s, goal, d.cfg)
	if d.approach.arrived(s, goal, d.cfg) {
		return Proposal{Arrived: true}
	}
	if !s.cell(s.At).Assessed() {
		return blocked(unknownUnder)
	}
	s.Route = d.hysteresis.choose(s, d.cfg)
	d.chooseGait(s)
	if d.retreat.update(s, d.cfg) {
		return d.leaveMargin(s)
	}

	// The route may be a moment older than the map, and may lead through the unknown.
	radius, stopping := d.cfg.Body.Diameter/2, d.cfg.stoppingDistance(d.cfg.Body.Limits.Speed)
	ahead := checkPath(s, routeWithin(s, radius+stopping))
	if ahead.closed <= max(radius, stopping) {
		return blocked(collision.Towards("the route ahead has become untraversable: ", ahead.hazard))
	}
	around := d.survey(s)
	if bearing, looking := d.explorer.look(s, d.cfg); looking {
		if math.Abs(bearing) <= facingTolerance || around.canTurn(bearing) {
			return Proposal{Command: d.turn(bearing)}
		}
		d.explorer.headings = nil
	}
	room := min(around.roomAlong(routeWithin(s, max(d.cfg.Lookahead, radius+stopping/2))), around.Clearance(s.At, s.Heading, around.Room())/around.Room())
	cfg := d.cfg.inTightPlace(room)
	bearing := d.steeringAngle(around, goal, cfg)
	if command, needed := d.makeRoom(around, cfg, bearing, ahead); needed {
		return Proposal{Command: command}
	}
	command := d.turn(bearing)
	switch {
	case math.Abs(bearing) >= cfg.SpotTurn:
	case ahead.unknown > radius:
		headingError := bearing / cfg.SpotTurn
		command.Forward = min(cfg.Body.Limits.Speed, d.speedLimit(s, ahead)) * (1 - headingError*headingError)
		command.Forward = min(command.Forward, d.speedLimitOnArc(s, command))
	case math.Abs(bearing) <= facingTolerance: // otherwise the turn may yet bring the ground ahead into view
		return blocked(unknownAhead)
	}
	return Proposal{Command: command}
}

// steeringAngle returns the heading error to correct, positive to the left.
func (d *Driver) steeringAngle(around surroundings, goal geom.Vec2, cfg Config) float64 {
	s := around.Situation
	target := lookaheadPoint(s, cfg.Lookahead)
	if target != goal && !canDriveStraight(around, goal, cfg) {
		return s.bearing(keepClear(s, target, cfg))
	}
	bearing := s.bearing(goal)
	return math.Copysign(max(0, math.Abs(bearing)-d.approach.bearingTolerance(s, goal, d.cfg)), bearing)
}

func (d *Driver) turn(bearing float64) body.Command {
	most := d.cfg.Body.Limits.TurnRate
	return body.Command{Turn: max(-most, min(most, d.cfg.TurnGain*bearing)), Gait: d.gait}
}

// chooseGait switches by the greatest danger under the robot and just ahead.
func (d *Driver) chooseGait(s Situation) {
	if d.cfg.isWheeledOrTracked() {
		return
	}
	worst := max(float64(s.cell(s.At).Danger), checkPath(s, routeWithin(s, d.cfg.Lookahead)).worst)
	if worst > d.cfg.RoughAbove {
		d.gait = body.RoughGround
	} else if worst < d.cfg.EasyBelow {
		d.gait = body.Tripod
	}
}

package drive

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Situation is what a Driver steers by.
type Situation struct {
	Time    sensor.Time
	At      geom.Vec2
	Heading float64
	Route   []geom.Vec2 // not empty; it ends at the goal
	Map     *terrain.Map
}

func (s Situation) cell(at geom.Vec2) terrain.Cell { return s.Map.At(s.Map.Lattice().IndexOf(at)) }

// bearing returns how far left of the heading a place lies.
func (s Situation) bearing(of geom.Vec2) float64 {
	return geom.WrapAngle(of.Sub(s.At).Angle() - s.Heading)
}

// The reasons that more than one check gives.
const (
	unknownUnder = "the ground under the robot has not been assessed"
	unknownAhead = "the ground ahead has not been seen well enough to cross"
)

// Proposal is what a Driver would do. It is for the safety layer to allow.
type Proposal struct {
	Command body.Command
	Arrived bool
	// Blocked tells why the robot cannot go on, if it cannot: the route is
	// untraversable within its stopping distance, or has not been seen.
	Blocked string
}

// Driver follows routes.
type Driver struct {
	cfg      Config
	gait     body.Gait
	explorer explorer
}

// New returns a driver at rest.
func New(cfg Config) (*Driver, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	return &Driver{cfg: cfg}, nil
}

// Reset forgets the exploration done for an earlier goal.
func (d *Driver) Reset() { d.explorer = explorer{} }

// Steer proposes the next command.
func (d *Driver) Steer(s Situation) Proposal {
	goal := s.Route[len(s.Route)-1]
	if d.arrived(s, goal) {
		return Proposal{Arrived: true}
	}
	if !s.cell(s.At).Assessed() {
		return Proposal{Blocked: unknownUnder}
	}
	s.Route = remaining(s.Route, s.At)
	d.chooseGait(s)
	if exit, inside := wayOut(s); inside {
		return d.leaveMargin(s, exit)
	}

	// The route may be a moment older than the map, and may lead through the unknown.
	radius, stopping := d.cfg.Body.Diameter/2, d.cfg.stoppingDistance(d.cfg.Body.Limits.Speed)
	ahead := survey(s, within(s, radius+stopping))
	if ahead.closed <= max(radius, stopping) {
		return Proposal{Blocked: "the route ahead has become untraversable: " + ahead.hazard.Phrase()}
	}
	if bearing, looking := d.explorer.look(s, d.cfg); looking {
		return Proposal{Command: d.turn(bearing)}
	}
	bearing := s.bearing(aim(s, d.cfg.Lookahead))
	command := d.turn(bearing)
	switch {
	case math.Abs(bearing) >= d.cfg.SpotTurn:
	case ahead.unknown > radius:
		askew := bearing / d.cfg.SpotTurn
		command.Forward = d.pace(s, ahead) * (1 - askew*askew)
		command.Forward = min(command.Forward, d.paceOnArc(s, command))
	case math.Abs(bearing) <= facing: // otherwise, facing the way ahead may show it
		return Proposal{Blocked: unknownAhead}
	}
	return Proposal{Command: command}
}

// leaveMargin takes the robot straight and slowly out of an obstacle's margin.
// If the way out is behind, it backs, since a turn might sweep the obstacle.
func (d *Driver) leaveMargin(s Situation, exit geom.Vec2) Proposal {
	if !math.IsInf(survey(s, line(s, exit)).unknown, 1) {
		return Proposal{Blocked: "the robot is too near an obstacle, and the way out has not been seen"}
	}
	bearing, direction := s.bearing(exit), 1.0
	if math.Abs(bearing) > math.Pi/2 {
		bearing, direction = geom.WrapAngle(bearing+math.Pi), -1
	}
	command := d.turn(bearing)
	if math.Abs(bearing) < d.cfg.SpotTurn {
		command.Forward = direction * min(d.cfg.Body.Limits.Speed/2, d.cfg.speedToStopIn(d.cfg.slack()))
	}
	return Proposal{Command: command}
}

// arrived holds inside the tolerance, once walking on would not get much nearer.
func (d *Driver) arrived(s Situation, goal geom.Vec2) bool {
	offset := goal.Sub(s.At)
	return offset.Norm() <= d.cfg.Tolerance && offset.Dot(geom.Heading(s.Heading)) <= d.cfg.Tolerance/2
}

func (d *Driver) turn(bearing float64) body.Command {
	most := d.cfg.Body.Limits.TurnRate
	return body.Command{Turn: max(-most, min(most, d.cfg.TurnGain*bearing)), Gait: d.gait}
}

// chooseGait switches by the greatest danger under the robot and just ahead.
func (d *Driver) chooseGait(s Situation) {
	worst := max(float64(s.cell(s.At).Danger), survey(s, within(s, d.cfg.Lookahead)).worst)
	if worst > d.cfg.RoughAbove {
		d.gait = body.RoughGround
	} else if worst < d.cfg.EasyBelow {
		d.gait = body.Tripod
	}
}

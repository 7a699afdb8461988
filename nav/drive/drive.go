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

// Proposal is what a Driver would do. It is for the safety layer to allow.
type Proposal struct {
	Command body.Command
	Arrived bool
	Blocked string // why the robot cannot go on, if it cannot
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
		return Proposal{Blocked: "the ground under the robot has not been assessed"}
	}
	s.Route = remaining(s.Route, s.At)
	d.chooseGait(s)

	if bearing, looking := d.explorer.look(s, d.cfg); looking {
		return Proposal{Command: d.turn(bearing)}
	}
	bearing := s.bearing(aim(s, d.cfg.Lookahead))
	command := d.turn(bearing)
	if math.Abs(bearing) >= d.cfg.SpotTurn {
		return Proposal{Command: command}
	}
	if blocked := obstruction(s, d.cfg.Body.Diameter/2); blocked != "" {
		if math.Abs(bearing) > facing {
			return Proposal{Command: command} // facing the way ahead may show it
		}
		return Proposal{Blocked: blocked}
	}
	// It slows for bends, and over the last second's worth of the way.
	speed := min(d.cfg.Body.Limits.Speed, goal.Sub(s.At).Norm()+d.cfg.Tolerance)
	askew := bearing / d.cfg.SpotTurn
	command.Forward = speed * (1 - askew*askew)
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
	worst := float64(s.cell(s.At).Danger)
	for _, point := range within(s, d.cfg.Lookahead) {
		if cell := s.cell(point); cell.Assessed() {
			worst = max(worst, float64(cell.Danger))
		}
	}
	if worst > d.cfg.RoughAbove {
		d.gait = body.RoughGround
	} else if worst < d.cfg.EasyBelow {
		d.gait = body.Tripod
	}
}

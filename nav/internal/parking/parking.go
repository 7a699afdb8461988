// Package parking makes the last corrections at a goal, for a robot that turns on the spot: it turns to the goal's heading,
// waits for the base to come to rest, and measures how far off it is.
//
// A skid-steered base pivots about a point off its middle, so each turn shifts it. A correction therefore turns along the
// error, drives its length, and turns back. The shifts of the two turns cancel, wherever the pivot lies.
package parking

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	settling = 600 * time.Millisecond
	// A move is given up once it has been refused for maxRefused, or has been driven for maxDriven.
	maxRefused, maxDriven = 2 * time.Second, 40 * time.Second
	// The most shifts at one goal, and the most turns to its heading after each.
	maxShifts, maxTurns = 3, 3
)

// Target is the pose to end in, and the errors that are not worth a correction.
type Target struct {
	At              geom.Vec2
	Yaw             *float64 // nil if any heading will do
	Distance, Angle float64
}

// Situation is the input to one cycle.
type Situation struct {
	Time    sensor.Time
	At      geom.Vec2
	Heading float64
	Moving  bool // the base was last commanded to move
	Limits  body.Limits
	// Refuse returns why a command is unsafe, or "".
	Refuse func(body.Command) string
}

// Manoeuvre is the corrections at one goal. The zero value has made none.
type Manoeuvre struct {
	moves         []move // the first is under way
	shifts, turns int
	refusedTurns  int // of those to the heading
	settled       bool
	obstacle      string

	time                   sensor.Time
	heading                float64
	still, refused, driven time.Duration
}

// move is a turn on the spot or a straight drive, by an amount that is counted down.
type move struct {
	left  float64 // radians or metres, with the sign of the direction
	drive bool
	final bool // a turn to the target's heading
	// within is what may be left when the command ends. The base coasts about that far.
	within float64
	from   *geom.Vec2 // where a drive was last measured
}

// Obstacle returns why a correction was given up, or "" if none was refused.
func (m *Manoeuvre) Obstacle() string { return m.obstacle }

// Step returns the next command, or reports that the robot is at rest and as near as it will get.
func (m *Manoeuvre) Step(s Situation, target Target) (c body.Command, done bool) {
	var elapsed time.Duration
	if m.time != 0 {
		elapsed = max(0, s.Time.Sub(m.time))
	}
	turned := geom.WrapAngle(s.Heading - m.heading)
	m.time, m.heading = s.Time, s.Heading
	if m.still += elapsed; s.Moving {
		m.still, m.driven = 0, m.driven+elapsed
	}
	if !m.settled {
		if m.settled = m.still >= settling; m.settled && len(m.moves) == 0 {
			m.plan(s, target)
		}
		return c, m.settled && len(m.moves) == 0
	}
	if len(m.moves) == 0 {
		return c, true
	}
	c, going := m.moves[0].advance(s, turned)
	if !going {
		m.replace(m.moves[1:]...)
		return body.Command{}, false
	}
	refusal := s.Refuse(c)
	if refusal != "" {
		c, m.refused = body.Command{}, m.refused+elapsed
	}
	if m.refused > maxRefused || m.driven > maxDriven {
		m.giveUp(refusal)
	}
	return c, false
}

// replace sets the moves that follow a pause.
func (m *Manoeuvre) replace(moves ...move) {
	m.moves, m.settled, m.refused, m.driven = moves, false, 0, 0
}

// giveUp ends the move under way. After a shift the robot still turns to its heading.
func (m *Manoeuvre) giveUp(refusal string) {
	failed := m.moves[0]
	m.replace()
	switch m.obstacle = refusal; {
	case !failed.final:
		m.shifts = maxShifts
	case m.refusedTurns < 2 && refusal != "":
		// The long way round may be clear. If it is not, the robot turns back as near to its heading as it got.
		failed.left -= math.Copysign(2*math.Pi, failed.left)
		m.refusedTurns, m.moves = m.refusedTurns+1, []move{failed}
	default:
		m.shifts, m.turns = maxShifts, maxTurns
	}
}

// plan chooses the next correction, if one is needed and any is left. The heading comes first, since its turn shifts the base.
func (m *Manoeuvre) plan(s Situation, target Target) {
	if target.Yaw != nil && m.turns < maxTurns {
		if off := geom.WrapAngle(*target.Yaw - s.Heading); math.Abs(off) > target.Angle {
			m.turns++
			m.replace(move{left: off, final: true, within: target.Angle / 2})
			return
		}
	}
	miss := target.At.Sub(s.At)
	if miss.Norm() <= target.Distance || m.shifts == maxShifts {
		return
	}
	m.shifts, m.turns = m.shifts+1, 0
	drive := move{left: miss.Dot(geom.Heading(s.Heading)), drive: true, within: min(0.005, target.Distance/4)}
	if aside := miss.Dot(geom.Heading(s.Heading + math.Pi/2)); math.Abs(aside) <= target.Distance*2/3 {
		m.replace(drive)
	} else {
		turn := math.Atan(aside / drive.left) // at most a right angle, with the drive in reverse if need be
		drive.left = math.Copysign(miss.Norm(), drive.left)
		const within = 2 * geom.Degree
		if m.replace(move{left: turn, within: within}, drive); target.Yaw == nil {
			m.moves = append(m.moves, move{left: -turn, within: within})
		}
	}
}

// advance counts the robot's latest motion against the move, and returns the command for what is left of it.
func (v *move) advance(s Situation, turned float64) (c body.Command, going bool) {
	const gain, minTurn, minSpeed = 1.5, 0.06, 0.025
	direction := math.Copysign(1, v.left)
	switch {
	case !v.drive:
		v.left -= turned
		c.Turn = direction * max(minTurn, gain*math.Abs(v.left))
	default:
		if v.from != nil {
			v.left -= s.At.Sub(*v.from).Dot(geom.Heading(s.Heading))
		}
		v.from, c.Forward = &s.At, direction*min(s.Limits.Speed/2, max(minSpeed, math.Abs(v.left)))
	}
	return s.Limits.Clamp(c), direction*v.left > v.within
}

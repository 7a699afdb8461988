package recovery

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Each function here that returns a manoeuvre returns nil where it cannot help.

func (s Situation) cell(at geom.Vec2) terrain.Cell { return s.Map.At(s.Map.Lattice().IndexOf(at)) }

func (s Situation) speed() float64 { return min(s.Body.Limits.Speed, s.Body.Diameter) / 2 }

func (s Situation) turnRate() float64 { return min(s.Body.Limits.TurnRate, 50*geom.Degree) }

// clearance returns the signed distance from a place to closed or unassessed ground, up to the clearance that a
// turn needs. It is negative inside such ground.
func (s Situation) clearance(at geom.Vec2) float64 {
	open := func(c terrain.Cell) bool { return c.Danger <= 1 }
	if !open(s.cell(at)) {
		return -collision.Distance(s.Map, at, 2*s.Body.Diameter, open)
	}
	return collision.Distance(s.Map, at, s.Body.Diameter/3, func(c terrain.Cell) bool { return !open(c) })
}

// moveClear drives short arcs, for as long as an arc increases the clearance.
func moveClear(s Situation) manoeuvre {
	command, found := bestArc(s)
	if !found {
		return nil
	}
	from := s.At
	return func(s Situation) (body.Command, bool) {
		if _, safe := s.Limit(command); !safe || s.At.Sub(from).Norm() >= s.Body.Diameter/8 {
			command, found = bestArc(s)
			from = s.At
		}
		return command, !found
	}
}

// bestArc returns the safe command that gains the most clearance. In a near tie it prefers the straighter arc,
// and then reversing, since the robot came from behind. If no arc gains any, as in the wedge between two hazards, a
// turn on the spot may swing the robot clear.
func bestArc(s Situation) (best body.Command, found bool) {
	const sharpest = 1.5 // which is full lock for a car
	minGain := s.Map.Lattice().Cell / 2
	most := s.clearance(s.At) + minGain
	for _, curvature := range [...]float64{0, 0.5, -0.5, 1, -1, sharpest, -sharpest} { // radians for each radius driven
		for _, direction := range [...]float64{-1, 1} {
			c := body.Command{Forward: direction * s.speed(), Turn: s.speed() * curvature / (s.Body.Diameter / 2)}
			if !s.Body.TurnsOnSpot() {
				c.Turn = s.speed() * curvature / sharpest / s.Body.TurningRadius
			}
			slowing := max(1, math.Abs(c.Turn)/s.turnRate())
			c.Forward, c.Turn = c.Forward/slowing, c.Turn/slowing
			if _, safe := s.Limit(c); !safe {
				continue
			}
			if room := s.clearanceAlong(c); room > most {
				best, most, found = c, room+minGain, true
			}
		}
	}
	if found || !s.Body.TurnsOnSpot() {
		return best, found
	}
	for _, direction := range [...]float64{1, -1} {
		if room := s.clearanceInTurn(direction); room > most {
			c := body.Command{Turn: direction * s.turnRate()}
			if _, safe := s.Limit(c); safe {
				best, most, found = c, room, true
			}
		}
	}
	return best, found
}

// clearanceInTurn returns the greatest clearance during half a turn on the spot. It stops where the turn leads
// deeper into closed ground.
func (s Situation) clearanceInTurn(direction float64) float64 {
	const steps = 12
	most, least := math.Inf(-1), min(0, s.clearance(s.At))-s.Map.Lattice().Cell/2
	for n := 1.0; n <= steps; n++ {
		room := s.clearance(s.At.Add(s.ICR.Swing(s.Heading, direction*math.Pi*n/steps)))
		if room < least {
			break
		}
		most = max(most, room)
	}
	return most
}

// clearanceAlong returns the greatest clearance along a command's arc within one diameter, less a small cost
// for the distance. It stops where the arc leads deeper into closed ground.
func (s Situation) clearanceAlong(c body.Command) float64 {
	const steps, stepsInRadius, distanceCost = 8, 4, 0.03
	stride := s.Body.Diameter / 2 / stepsInRadius
	path := []geom.Vec2{s.At}
	for n := 0.5; n < steps+stepsInRadius; n++ {
		turn := stride * c.Turn / math.Abs(c.Forward)
		next := path[len(path)-1].Add(geom.Heading(s.Heading + n*turn).Scale(math.Copysign(stride, c.Forward)))
		next = next.Add(s.ICR.Swing(s.Heading+(n-0.5)*turn, turn))
		if !s.cell(next).Assessed() {
			break
		}
		path = append(path, next)
	}
	// A cell is assessed once half of the ground round it is seen. So the ground is fully known only up to one
	// radius before the last assessed cell.
	most, least := math.Inf(-1), min(0, s.clearance(s.At))-s.Map.Lattice().Cell/2
	for n := 1; n < len(path)-stepsInRadius; n++ {
		room := s.clearance(path[n])
		if room < least {
			break
		}
		most = max(most, room-distanceCost*stride*float64(n))
	}
	return most
}

// lookRound turns once on the spot, or until a route appears. Where one way of turning
// is refused it tries the other. A car's own routes back away to look.
func lookRound(s Situation) manoeuvre {
	if s.Omnidirectional || !s.Body.TurnsOnSpot() {
		return nil
	}
	direction, heading, turned, noRoute := 1.0, s.Heading, 0.0, s.NoRoute
	return func(s Situation) (body.Command, bool) {
		turned, heading = turned+geom.WrapAngle(s.Heading-heading), s.Heading
		if _, safe := s.Limit(body.Command{Turn: s.turnRate()}); !safe && direction > 0 {
			direction, turned = -1, 0
		}
		return body.Command{Turn: direction * s.turnRate()}, math.Abs(turned) >= 2*math.Pi || noRoute && !s.NoRoute
	}
}

// retrace goes back along the robot's own track for a diameter, by pure pursuit. It
// reverses if the track lies behind.
func retrace(s Situation) manoeuvre {
	const gain, spotTurn = 1.5, 50 * geom.Degree
	path, from, lookahead := s.Track.back(), s.At, s.Body.Diameter/3
	pursue := func(at geom.Vec2) bool {
		for len(path) > 0 && path[0].Sub(at).Norm() < lookahead {
			path = path[1:]
		}
		return len(path) > 0
	}
	if !pursue(from) {
		return nil
	}
	direction := math.Copysign(1, path[0].Sub(from).Dot(geom.Heading(s.Heading)))
	return func(s Situation) (body.Command, bool) {
		if !pursue(s.At) || !s.cell(path[0]).Assessed() || s.At.Sub(from).Norm() >= s.Body.Diameter {
			return body.Command{}, true
		}
		bearing := geom.WrapAngle(path[0].Sub(s.At).Scale(direction).Angle() - s.Heading)
		c := body.Command{Turn: max(-s.turnRate(), min(s.turnRate(), gain*bearing))}
		if math.Abs(bearing) < spotTurn {
			c.Forward = direction * s.speed()
		}
		if s.Body.TurnsOnSpot() {
			return c, false
		}
		c.Turn = 2 * math.Abs(c.Forward) * math.Sin(bearing) / path[0].Sub(s.At).Norm()
		return s.Body.Drivable(c), c.Forward == 0
	}
}

// forget clears the nearby obstacles from the map, and waits a second for the map and the route to update.
func forget(s Situation) manoeuvre {
	s.ForgetObstacles()
	until := s.Time.Add(time.Second)
	return func(s Situation) (body.Command, bool) { return body.Command{}, s.Time >= until }
}

package drive

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
)

// stoppingDistance returns how far the robot goes on after it is told to stop.
func (c Config) stoppingDistance(speed float64) float64 {
	return speed*c.Reaction.Seconds() + speed*speed/(2*c.Braking)
}

// speedToStopIn is the inverse of stoppingDistance.
func (c Config) speedToStopIn(distance float64) float64 {
	lost := c.Braking * c.Reaction.Seconds()
	return math.Sqrt(lost*lost+2*c.Braking*distance) - lost
}

// overrun is how far the robot may pass a point where it should stop. An obstacle's margin is wider than the
// robot by twice this. Without it, the robot would approach such a point asymptotically and never reach it.
func (c Config) overrun() float64 { return c.Body.Diameter / 10 }

// speedLimit returns the greatest speed that the route allows.
func (d *Driver) speedLimit(s Situation, ahead pathCheck) float64 {
	limits := d.cfg.Body.Limits
	speed := min(
		limits.Speed*(1-d.cfg.Caution*ahead.worst),
		// A cell is assessed once half of the ground round it is seen. So the ground is fully known only up to
		// one radius before the last assessed cell.
		d.cfg.speedToStopIn(ahead.unknown-d.cfg.Body.Diameter/2+d.cfg.overrun()),
	)
	// Slow down over the last second of travel, so as not to overshoot the goal.
	left := s.Route[len(s.Route)-1].Sub(s.At).Norm() + d.cfg.Tolerance
	speed = min(speed, left, d.cfg.speedToStopIn(left))
	// The pure pursuit arc to each point ahead must be within the turn rate limit.
	for _, point := range routeWithin(s, d.cfg.Lookahead+d.cfg.stoppingDistance(speed)) {
		if chord := point.Sub(s.At).Norm(); chord >= d.cfg.Lookahead {
			speed = min(speed, limits.TurnRate*chord/(2*math.Abs(math.Sin(s.bearing(point)))))
		}
	}
	return speed
}

// speedLimitOnArc returns the greatest speed for the ground under a command's own arc. That arc differs from
// the route when the robot has a cross-track or heading error.
func (d *Driver) speedLimitOnArc(s Situation, c body.Command) float64 {
	ahead := checkPath(s, arc(s, c, d.cfg.stoppingDistance(c.Forward)))
	return d.cfg.speedToStopIn(min(ahead.unknown, ahead.closed) + d.cfg.overrun())
}

// arc returns points half a cell apart along the way that a command leads, for
// a distance or a quarter turn.
func arc(s Situation, c body.Command, distance float64) []geom.Vec2 {
	stride := s.Map.Lattice().Cell / 2
	bend := c.Turn * stride / math.Abs(c.Forward)
	points := []geom.Vec2{s.At}
	for n := 0.5; (n-0.5)*stride < distance && math.Abs(n*bend) <= math.Pi/2; n++ {
		step := geom.Heading(s.Heading + n*bend).Scale(math.Copysign(stride, c.Forward))
		points = append(points, points[len(points)-1].Add(step))
	}
	return points
}

// Vet is the collision check for a command from elsewhere, such as a joystick. It returns the reason why the
// robot could not stop short of untraversable or unassessed ground, or "" if the command is safe. The command
// must be within the body's limits, and the situation needs no route.
//
// Inside an obstacle's margin the robot may turn, and may drive out.
func (d *Driver) Vet(s Situation, c body.Command) string { return d.Check(s, c).Text }

// Check is Vet with a code.
func (d *Driver) Check(s Situation, c body.Command) code.Reason {
	under := s.cell(s.At)
	switch {
	case !c.Moves():
		return code.Reason{}
	case !under.Assessed():
		return unknownUnder
	case c.Forward == 0:
		return code.Reason{}
	}
	radius := d.cfg.Body.Extent(geom.Vec2{X: math.Copysign(1, c.Forward)})
	stopping := d.cfg.stoppingDistance(min(math.Abs(c.Forward), d.cfg.Body.Limits.Speed))
	path := arc(s, c, radius+stopping)
	leaves := slices.ContainsFunc(path, func(at geom.Vec2) bool { return s.cell(at).Danger <= 1 })
	switch ahead := checkPath(s, path); {
	case !leaves:
		return collision.Towards("that way leads nearer to ", under.Hazard)
	case ahead.closed <= stopping+s.Map.Lattice().Cell:
		return collision.Towards("that way leads to ", ahead.hazard)
	case !math.IsInf(ahead.unknown, 1):
		return code.GroundUnseen.Because("the ground that way has not been seen well enough to cross")
	}
	return code.Reason{}
}

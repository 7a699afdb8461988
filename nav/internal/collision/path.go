package collision

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// pose is the base frame on the ground plane.
type pose struct {
	at      geom.Vec2
	heading float64
}

func (p pose) shifted(by geom.Vec2) pose { return pose{p.at.Add(by), p.heading} }

// depthFunc tells how far a pose lies inside some hazard's margin.
type depthFunc func(pose) float64

// path is where a command may take the robot before a stop could take effect.
type path struct {
	from pose
	// points begin where the robot will have coasted to when the command reaches its base.
	points []pose
	// skidRadius is how far from the last point a skid may leave the robot, in any direction.
	skidRadius float64
	// onward is where the command leads if it continues for the distance reach. A turn on the spot has a reach
	// only if it clearly swings the robot's centre.
	onward pose
	reach  float64
	onSpot bool
}

func (p path) end() pose { return p.points[len(p.points)-1] }

// paths returns the predicted path of a base that responds promptly. For a command that drives, it adds the path
// of a base that keeps its measured turn rate for the whole reaction time, because a base that sets off out of a
// turn swings on past its heading.
func (m *Monitor) paths(c body.Command) []path {
	reaction := m.cfg.Reaction.Seconds()
	paths := []path{m.predict(c, 0.4*reaction, m.now.LastCommand.Turn)}
	if !m.cfg.onSpot(c) {
		paths = append(paths, m.predict(c, reaction, m.turnRate))
	}
	return paths
}

// predict returns the path of a base that keeps its speed and a turn rate for lag seconds, and then obeys.
func (m *Monitor) predict(c body.Command, lag, turnRate float64) path {
	radius := m.cfg.radius()
	duration := m.cfg.Reaction.Seconds() - lag + math.Abs(c.Forward)/(2*m.cfg.Braking)
	coast := geom.Heading(m.now.Velocity.Angle() + turnRate*lag/2).Scale(m.now.Velocity.Norm() * lag)
	at, heading := m.at().Add(coast), m.now.WorldFromBody.R.Yaw()+turnRate*lag
	peak, _ := m.cfg.skidShares()
	p := path{from: m.now.pose(), points: []pose{{at, heading}}, skidRadius: peak * math.Abs(c.Turn) * radius * duration}
	if m.cfg.onSpot(c) {
		p.onSpot, p.skidRadius = true, p.skidRadius+m.skid.unobserved
		if swing := m.ICR().Swing(heading, math.Copysign(0.5, c.Turn)); swing.Norm() > radius/20 {
			p.onward, p.reach = pose{at.Add(swing), heading + math.Copysign(0.5, c.Turn)}, swing.Norm()
		}
	} else {
		turn := c.Turn * radius / math.Abs(c.Forward)
		chord := geom.Heading(heading + turn/2).Scale(math.Copysign(radius, c.Forward))
		p.onward, p.reach = pose{at.Add(chord).Add(m.ICR().Swing(heading, turn)), heading + turn}, radius
	}
	return m.extend(p, c, duration)
}

// extend continues a path under a command for some seconds.
func (m *Monitor) extend(p path, c body.Command, duration float64) path {
	at, heading := p.end().at, p.end().heading
	cornerSpeed := math.Abs(c.Forward) + math.Abs(c.Turn)*m.cfg.radius()
	drift := m.skid.drift[m.cfg.kindOf(c)].Scale(cornerSpeed)
	steps := 1 + int(cornerSpeed*duration/m.ground.Lattice().Cell)
	for dt := duration / float64(steps); steps > 0; steps-- {
		at = at.Add(geom.Heading(heading + c.Turn*dt/2).Scale(c.Forward).Add(drift).Scale(dt)).Add(m.ICR().Swing(heading, c.Turn*dt))
		heading += c.Turn * dt
		p.points = append(p.points, pose{at, heading})
	}
	return p
}

// penetrates returns a point where the path goes deeper into a hazard than its start, by more than the
// tolerance less the penetration so far.
//
// A command that leads out gets twice the tolerance, and if it drives, its skid is ignored within that.
// Otherwise a robot that has stopped alongside an edge could never leave it.
func (p path) penetrates(depth depthFunc, penetration, tolerance float64) (pose, bool) {
	const rounding, directions = 1e-9, 12 // along a straight edge, the depth is the same
	begins := depth(p.points[0])
	penetration = addPenetration(penetration, depth, p.from, p.points[0])
	spent, leaves := penetration >= 2*tolerance, p.reach > 0 && depth(p.onward) <= max(0, begins-p.reach/10)
	if leaves = leaves && (begins > 0 || !p.onSpot); leaves {
		tolerance *= 2
	} else if spent {
		return p.points[0], true
	}
	limit := begins + max(rounding, tolerance-penetration)
	for _, at := range p.points[1:] {
		if depth(at) > limit {
			return at, true
		}
	}
	for n := 0.0; p.skidRadius > 0 && (spent || !leaves || p.onSpot) && n < directions; n++ {
		if at := p.end().shifted(geom.Heading(2 * math.Pi * n / directions).Scale(p.skidRadius)); depth(at) > limit {
			return at, true
		}
	}
	return pose{}, false
}

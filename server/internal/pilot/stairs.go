package pilot

import "github.com/cairn-nav/cairn/nav/stairs"

// climber is the part of a Navigator that takes stairs.
type climber interface {
	LookAtStairs() stairs.Look // which is heavy
	ClimbStairs(stairs.Look) error
	LookDownStairs() stairs.Look
	DescendStairs() error
	ReverseStairs() error
}

// LookAtStairs runs the stair detector on the flight ahead. It may be slow.
func (p *Pilot) LookAtStairs() stairs.Look { return p.cfg.Navigator.LookAtStairs() }

// ClimbStairs starts up the flight in view, or resumes a climb that was stopped.
func (p *Pilot) ClimbStairs(key string) error {
	known := p.gate.counts()
	look := p.LookAtStairs()
	return p.withLease(key, func() error {
		if err := p.checkNoStopSince(known); err != nil {
			return err
		}
		return p.cfg.Navigator.ClimbStairs(look)
	})
}

// LookDownStairs returns the size of the flight below the robot, if it is known, and any reason not to descend.
func (p *Pilot) LookDownStairs() stairs.Look { return p.cfg.Navigator.LookDownStairs() }

// DescendStairs starts down the flight that the robot faces, or resumes a descent that was stopped.
func (p *Pilot) DescendStairs(key string) error {
	return p.withLeaseUnlessStopped(key, p.cfg.Navigator.DescendStairs)
}

// ReverseStairs takes a robot that was stopped on a flight back to where it came from.
func (p *Pilot) ReverseStairs(key string) error {
	return p.withLeaseUnlessStopped(key, p.cfg.Navigator.ReverseStairs)
}

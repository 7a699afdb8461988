package pilot

import (
	"fmt"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
)

// frame names the world frame. The name differs for each pilot, whose origin is wherever the robot stood at
// start-up, and for each level, since the same x and y on another level are another place.
func (p *Pilot) frame() string { return p.frameOf(p.state) }

func (p *Pilot) frameOf(s nav.State) string {
	return fmt.Sprintf("%s-%d", p.framePrefix, s.LevelSerial)
}

// SetTour is like SetGoal, for a list of waypoints. frame must be the current world frame, or empty.
func (p *Pilot) SetTour(key, frame string, waypoints []nav.Destination) error {
	defer wake(p.replan)
	return p.withLeaseUnlessStopped(key, func() error {
		if frame != "" && frame != p.frame() {
			return &Conflict{Why: code.WrongFrame, Text: "these waypoints were placed before a restart or on another level, " +
				"so their coordinates mean another place now: align them on the map first"}
		}
		for i, d := range waypoints {
			if err := p.checkEarth(d); err != nil {
				return fmt.Errorf("waypoint %d: %w", i+1, err)
			}
		}
		return p.cfg.Navigator.GoThrough(waypoints)
	})
}

// ReturnToStart is SetGoal for the site's home if that is on this level, or else for where the robot began on it.
func (p *Pilot) ReturnToStart(key string) error {
	defer wake(p.replan)
	return p.withLeaseUnlessStopped(key, p.cfg.Navigator.ReturnToStart)
}

// EditLimits changes the traversability limits, starting from those in force.
func (p *Pilot) EditLimits(key string, edit func(body.Limits) body.Limits) error {
	defer wake(p.mapWake)
	return p.withLease(key, func() error { return p.cfg.Navigator.SetLimits(edit(p.state.Limits)) })
}

// ClearMap forgets the terrain, and holds a robot that is under way.
func (p *Pilot) ClearMap(key string) error {
	defer wake(p.mapWake)
	return p.withLease(key, func() error {
		p.cfg.Navigator.ClearMap()
		return nil
	})
}

// ConfirmGround is like ClearMap, but the operator also confirms that the ground round the robot is clear.
func (p *Pilot) ConfirmGround(key string) error {
	defer wake(p.mapWake)
	return p.withLease(key, func() error {
		p.cfg.Navigator.ConfirmGround()
		return nil
	})
}

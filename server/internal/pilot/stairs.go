package pilot

import (
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// climber is the part of a Navigator that takes stairs.
type climber interface {
	LookAtStairs() stairs.Look // which is heavy
	ClimbStairs(stairs.Look) error
	ReverseStairs() error
}

// LookAtStairs tells what the robot makes of the flight before it. It may be slow.
func (p *Pilot) LookAtStairs() stairs.Look { return p.cfg.Navigator.LookAtStairs() }

// ClimbStairs sets out up the flight in view, or resumes a climb that was stopped.
func (p *Pilot) ClimbStairs(key string) error {
	known := p.gate.raised()
	look := p.LookAtStairs()
	return p.order(key, func() error {
		if err := p.overtaken(known); err != nil {
			return err
		}
		return p.cfg.Navigator.ClimbStairs(look)
	})
}

// ReverseStairs backs the robot down the flight on which its climb was stopped.
func (p *Pilot) ReverseStairs(key string) error {
	return p.permit(key, p.cfg.Navigator.ReverseStairs)
}

// climbChanges tells of each stage of a climb. A hold tells its own cause.
func climbChanges(before, now nav.State) []change {
	if now.Stairs == nil || before.Stairs != nil && before.Stairs.Stage == now.Stairs.Stage {
		return nil
	}
	c, told := map[stairs.Stage]change{
		stairs.Resting:     {"stairs", "Standing still before the stairs, to learn the gyro's bias", "climb not finished"},
		stairs.Aligning:    {kind: "stairs", text: "Turning to face the flight"},
		stairs.Approaching: {kind: "stairs", text: "Approaching the first step"},
		stairs.Climbing:    {kind: "stairs", text: "Climbing"},
		stairs.OnTop:       {"reached", "At the top of the stairs, on a new level", "stairs climbed"},
		stairs.Halted:      {"stairs", "The climb has stopped", "climb aborted"},
		stairs.Reversing:   {kind: "stairs", text: "Reversing down the flight"},
		stairs.AtFoot:      {"stairs", "Back at the foot of the stairs", "climb aborted"},
	}[now.Stairs.Stage]
	if now.Stairs.Stage == stairs.Resting && now.Stairs.OnFlight {
		c.text = "Standing still on the flight, to learn the gyro's bias"
	}
	if now.EStop {
		c.outcome = ""
	}
	if !told {
		return nil
	}
	return []change{c}
}

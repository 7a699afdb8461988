package stereo

import "fmt"

// MaxDisparities is the largest Config.Disparities.
const MaxDisparities = 256

// maxJumpCost leaves room in a byte for the lead that makes an anchor.
const maxJumpCost = 60

// Config tunes a Matcher. The unit of cost is one differing Census bit.
type Config struct {
	// Disparities is how many whole disparities are tried, from zero up.
	Disparities int
	// StepCost is what a path pays for a change of one disparity (P1).
	StepCost int
	// JumpCost is what a path pays for any greater change (P2) where the
	// picture is flat. It pays less at an edge, where depth is likelier to jump.
	JumpCost int
	// Uniqueness is the percentage by which a match must beat every other
	// disparity but its two neighbours.
	Uniqueness int
	// Speckle is the area, in pixels, of the smallest surface that is kept.
	Speckle int
	// Anchors is how many of a surface's pixels must match beyond doubt.
	Anchors int
	// Gap is the widest gap in a surface, in pixels, that is bridged. Unless it
	// is zero, what a nearer surface hides from the right camera is filled too.
	Gap int
}

// DefaultConfig returns settings that suit indoor and outdoor scenes alike.
func DefaultConfig() Config {
	return Config{Disparities: 128, StepCost: 4, JumpCost: 24, Uniqueness: 18, Speckle: 50, Anchors: 4, Gap: 16}
}

func (c Config) validate() error {
	switch {
	case c.Disparities < 1 || c.Disparities > MaxDisparities:
		return fmt.Errorf("the number of disparities is %d, not 1 to %d", c.Disparities, MaxDisparities)
	case c.StepCost < 0 || c.StepCost > c.JumpCost || c.JumpCost > maxJumpCost:
		return fmt.Errorf("the step and jump costs are %d and %d, but need 0 ≤ step ≤ jump ≤ %d", c.StepCost, c.JumpCost, maxJumpCost)
	case c.Uniqueness < 0 || c.Uniqueness > 100:
		return fmt.Errorf("the uniqueness is %d %%, not 0 to 100", c.Uniqueness)
	case min(c.Speckle, c.Anchors, c.Gap) < 0:
		return fmt.Errorf("the speckle area, anchors and gap are %d, %d and %d, but none can be negative", c.Speckle, c.Anchors, c.Gap)
	}
	return nil
}

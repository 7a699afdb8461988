package legs

import (
	"errors"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Config tells how far legs are to be trusted. Loads are in shares: 1 is the
// robot's weight over its number of feet. Lengths are in leg lengths, so that
// one set of figures suits a robot of any size.
type Config struct {
	// Noise is the standard deviation of the speed at rest. Jitter adds a multiple
	// of the speed at which the feet slip, and Impact so much for each share of load
	// that a foot gains or sheds in a second.
	Noise, Jitter, Impact float64
	// Slip, Sink and Veer are the standard deviations of the errors that last: of
	// distance as a share of the way, until the feet have shown better; of height as
	// a share of that; and of attitude in radians a leg length. They change over a
	// way of Persistence.
	Slip, Sink, Veer, Persistence float64
	// Skid is the like for turns, as a share of each.
	Skid float64
	// Give is how far a share of load flattens a round foot, in its radii.
	Give float64
	// Even is how far above or below the slope a foot may land, for
	// the fault to be the odometry's and not the ground's.
	Even float64
	// Tilt is the noise density of the direction of the ground's push, in rad·√s.
	Tilt float64
}

// DefaultConfig returns the settings for a kind of robot.
func DefaultConfig(kind body.Kind) Config {
	c := Config{
		Noise: 0.003, Jitter: 1.5, Impact: 0.003,
		Slip: 0.03, Skid: 0.03, Sink: 0.2, Veer: 0.0025, Persistence: 20,
		Give: 0.15, Even: 0.08, Tilt: 0.25 * geom.Degree,
	}
	if kind != body.Hexapod {
		// Its weight is not the only force on it, and it twists on the few feet that it has down.
		c.Tilt, c.Veer, c.Skid = 4*geom.Degree, 0.006, 0.2
	}
	if kind == body.Humanoid {
		// It stands on one foot at a time, so no second one shows how its legs flex.
		c.Noise, c.Jitter, c.Impact, c.Veer = 0.02, 2.5, 0.007, 0.01
	}
	return c
}

func (c Config) validate() error {
	if least := min(c.Noise, c.Jitter, c.Impact, c.Slip, c.Skid, c.Sink, c.Veer, c.Persistence, c.Tilt); !(least > 0 && min(c.Give, c.Even) >= 0) || math.IsInf(least, 0) {
		return errors.New("leg odometry: every deviation and the persistence must be above zero, and the give and evenness must not be negative")
	}
	return nil
}

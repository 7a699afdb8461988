package safety

import (
	"errors"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Config sets up a Guard.
type Config struct {
	Body body.Body
	// Patience is how long a wait may last before it becomes a hold.
	Patience time.Duration
	// Silence is the greatest age of the IMU's, the odometry's and the range
	// sensors' newest word on which the robot drives.
	Silence time.Duration
	// Tilt is the lean that holds the robot, and StairsTilt the same on a flight.
	Tilt, StairsTilt float64
	// Stall is how long the robot may try to move and get nowhere.
	Stall time.Duration
	// Drift is how much uncertainty the position may gain in two seconds,
	// beyond what the distance driven explains.
	Drift float64
}

// DefaultConfig returns the settings for a body.
func DefaultConfig(b body.Body) Config {
	const steppingLean = 10 * geom.Degree // a body rocks beyond the slope that it is on
	twoTurns := time.Duration(4 * math.Pi / b.Limits.TurnRate * float64(time.Second))
	return Config{
		Body:       b,
		Patience:   10 * time.Second,
		Silence:    900 * time.Millisecond, // which leaves a tenth of a second for the stop to arrive
		Tilt:       b.Limits.Slope + steppingLean,
		StairsTilt: b.Stairs.Slope + steppingLean,
		Stall:      max(10*time.Second, twoTurns),
		Drift:      b.Diameter / 2,
	}
}

func (c Config) validate() error {
	if c.Patience <= 0 || c.Silence <= 0 || c.Stall <= 0 || !(c.Tilt > 0) || !(c.Drift > 0) {
		return errors.New("the safety delays, the tilt limit and the drift limit must be above zero")
	}
	return c.Body.Validate()
}

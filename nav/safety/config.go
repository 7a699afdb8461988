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
	// Patience is the wait timeout, after which a wait becomes a hold.
	Patience time.Duration
	// Silence is the sensor timeout: the greatest age of the newest IMU, odometry and range data on which the
	// robot drives.
	Silence time.Duration
	// Tilt is the tilt limit, beyond which the robot is held. StairsTilt replaces it on stairs.
	Tilt, StairsTilt float64
	// Stall is the progress timeout: how long the robot may try to move without making progress.
	Stall time.Duration
	// Drift is how much uncertainty the position may gain in two seconds,
	// beyond what the distance driven explains.
	Drift float64
}

// DefaultConfig returns the settings for a body.
func DefaultConfig(b body.Body) Config {
	const gaitTilt = 10 * geom.Degree // a body rocks beyond the slope that it is on
	const stepDip = 15 * geom.Degree  // short tracks dip onto each step as they go down
	twoTurns := time.Duration(4 * math.Pi / b.Limits.TurnRate * float64(time.Second))
	return Config{
		Body:       b,
		Patience:   10 * time.Second,
		Silence:    900 * time.Millisecond, // which leaves a tenth of a second for the stop to arrive
		Tilt:       b.Limits.Slope + gaitTilt,
		StairsTilt: b.Stairs.Slope + stepDip,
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

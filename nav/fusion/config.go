package fusion

import (
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Config tunes the filter. The defaults suit a MEMS IMU on a walker, a drone
// or a car.
type Config struct {
	// Up is the world's z axis in the body frame at the start. It is used
	// when no IMU is heard during start-up.
	Up geom.Vec3

	Gyro, Accel IMUNoise

	// GravityError is the standard deviation of the share by which the
	// accelerometer misreads gravity.
	GravityError float64
	// Footfall is the noise density that legs add to the accelerometer, for each
	// m/s² of shaking. Impacts ring faster than it samples, and may clip it.
	Footfall float64

	// Mismatch is the standard deviation of the share by which the odometry's
	// metre differs from the accelerometer's.
	Mismatch float64

	// Agility and TurnAgility are how fast velocity (m/s/√s) and attitude
	// (rad/√s) may wander where no sensor tells.
	Agility, TurnAgility float64
	// Roam is how far the velocity strays, in m/s, from what odometry last gave,
	// beyond that speed itself.
	Roam float64

	Startup   time.Duration // the readings that are solved for the first state
	Smoothing time.Duration // how far PoseAt looks past the moment it is asked about
	History   time.Duration // how late a reading may come, and how far back PoseAt reaches
}

// IMUNoise describes a gyroscope (in rad/s) or an accelerometer (in m/s²).
type IMUNoise struct {
	Density  float64 // of the white noise, per √Hz, when sampled quickly
	Bias     float64 // the standard deviation of the bias at the start
	BiasWalk float64 // of the bias, per √s
}

// DefaultConfig returns the settings that every robot starts from.
func DefaultConfig() Config {
	return Config{
		Up:           geom.Vec3{Z: 1},
		Gyro:         IMUNoise{Density: 6e-4, Bias: 0.1, BiasWalk: 5e-5},
		Accel:        IMUNoise{Density: 4e-3, Bias: 0.1, BiasWalk: 2e-3},
		GravityError: 0.03,
		Footfall:     0.05,
		Mismatch:     0.015,
		Agility:      2,
		TurnAgility:  0.15,
		Roam:         0.5,
		Startup:      800 * time.Millisecond,
		Smoothing:    time.Second,
		History:      10 * time.Second,
	}
}

func (c Config) validate() error {
	for _, setting := range []struct {
		name  string
		value float64
	}{
		{"the length of Up", c.Up.Norm()},
		{"Gyro.Density", c.Gyro.Density}, {"Gyro.Bias", c.Gyro.Bias}, {"Gyro.BiasWalk", c.Gyro.BiasWalk},
		{"Accel.Density", c.Accel.Density}, {"Accel.Bias", c.Accel.Bias}, {"Accel.BiasWalk", c.Accel.BiasWalk},
		{"Mismatch", c.Mismatch}, {"Agility", c.Agility}, {"TurnAgility", c.TurnAgility},
		{"Roam", c.Roam},
		{"GravityError", c.GravityError}, {"Footfall", c.Footfall}, {"Startup", c.Startup.Seconds()},
	} {
		if !(setting.value > 0) || math.IsInf(setting.value, 0) {
			return fmt.Errorf("pose filter: %s must be positive and finite, not %v", setting.name, setting.value)
		}
	}
	if c.Smoothing < 0 {
		return fmt.Errorf("pose filter: Smoothing must not be negative, and is %v", c.Smoothing)
	}
	if least := c.Startup + startupPatience; c.History < least {
		return fmt.Errorf("pose filter: History must be at least %v to hold the start-up, not %v", least, c.History)
	}
	return nil
}

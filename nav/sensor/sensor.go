// Package sensor defines the readings that a simulator, a robot and a log all
// deliver, and the description of the sensors that make them.
package sensor

import (
	"image"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Time is a stamp on the robot's own clock, in nanoseconds.
type Time int64

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return time.Duration(t).Seconds() }

// Add returns the stamp that is d later.
func (t Time) Add(d time.Duration) Time { return t + Time(d) }

// Sub returns the time from u to t.
func (t Time) Sub(u Time) time.Duration { return time.Duration(t - u) }

// Reading is an IMU or a StereoPair. Nothing changes a reading once it has
// been delivered, so its receiver may keep it.
type Reading interface {
	Stamp() Time
}

// Gravity is the standard acceleration of free fall.
const Gravity = 9.80665

// IMU is one inertial sample, in the IMU's own frame.
type IMU struct {
	Time  Time
	Gyro  geom.Vec3
	Accel geom.Vec3 // specific force: at rest it points up
}

// Stamp returns when the sample was taken.
func (r IMU) Stamp() Time { return r.Time }

// StereoPair is two pictures taken together, not yet rectified.
type StereoPair struct {
	Time        Time
	Left, Right *image.Gray
}

// Stamp returns when the pictures were taken.
func (r StereoPair) Stamp() Time { return r.Time }

package wheels

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// rate is how fast a body moves and turns, along its own axes.
type rate struct{ linear, angular geom.Vec3 }

// near reports whether another rate is this one, but for a share of it and
// what a base can gain in some seconds.
func (r rate) near(other rate, share, seconds float64) bool {
	const acceleration, turnAcceleration = 10, 30
	return other.linear.Sub(r.linear).Norm() <= share*r.linear.Norm()+acceleration*seconds &&
		other.angular.Sub(r.angular).Norm() <= share*r.angular.Norm()+turnAcceleration*seconds
}

// continues tells motion from a jump of the odometry's frame.
func (o *Odometer) continues(r sensor.Wheels, elapsed time.Duration) bool {
	step, dt := between(o.last.OdomFromBody, r.OdomFromBody), elapsed.Seconds()
	now := rate{step.T.Scale(1 / dt), step.R.Log().Scale(1 / dt)}
	if elapsed > silence {
		// The base has counted on through a stall of the link, but its driver may
		// also have restarted, which leaves it nearer its origin than its last place.
		const overshoot = 1.5 // a base that rolls on unbraked may pass its top speed
		return step.T.Norm() <= math.Min(overshoot*o.topSpeed*dt, r.OdomFromBody.T.Norm()+play)
	}
	// No base changes its speed at once, and no jump is made twice running.
	const jitter, repeat = 0.5, 0.2
	ok := o.believed.near(now, jitter, dt) || o.claimed.near(now, repeat, 0)
	if o.claimed = now; ok {
		o.believed, o.topSpeed = now, max(o.topSpeed, now.linear.Norm())
	}
	return ok
}

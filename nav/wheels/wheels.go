// Package wheels turns the pose that a base reckons from its wheels or tracks
// into short motions, each with a covariance that allows for skid.
//
// A motion is stated in the body's own frame, where "straight ahead and no
// higher" is as true on a slope as on a floor. The covariances in a base's own
// messages are constants that someone once typed, and play no part.
package wheels

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// A body may move and turn this much, in metres and radians, on the play in
	// its gears and tyres.
	play, turnPlay = 0.001, 0.002
	// silence is the time after which the last speed says nothing of the next.
	silence = 500 * time.Millisecond
)

// Odometer follows one base. It is not safe for concurrent use.
type Odometer struct {
	cfg Config

	started      bool
	last, anchor sensor.Wheels
	// The rates of the last step that was believed, and of the very last.
	believed, claimed rate
	topSpeed          float64
	way, period       float64 // of a report, lately
}

// New returns an odometer that has heard nothing yet.
func New(cfg Config) (*Odometer, error) {
	return &Odometer{cfg: cfg, topSpeed: cfg.Body.Limits.Speed}, cfg.validate()
}

// Track takes the base's next pose. It returns nil when no report is due.
func (o *Odometer) Track(r sensor.Wheels) *sensor.Odometry {
	elapsed := r.Time.Sub(o.last.Time)
	if o.started && -silence < elapsed && elapsed < o.cfg.Period || !finite(r.OdomFromBody) {
		return nil
	}
	report := &sensor.Odometry{Source: sensor.Wheeled, Time: r.Time}
	if o.started && elapsed > 0 && o.continues(r, elapsed) {
		moved := between(o.anchor.OdomFromBody, r.OdomFromBody)
		report.Motion = &sensor.Motion{Since: o.anchor.Time, ThenFromNow: moved, Covariance: o.cfg.covariance(o.steadied(moved, elapsed.Seconds()))}
	}
	// A standing base keeps its anchor, so that its uncertainty does not add up.
	if m := report.Motion; m == nil || m.ThenFromNow.T.Norm() > play || m.ThenFromNow.R.Angle() > turnPlay {
		o.anchor = r
	}
	o.started, o.last = true, r
	report.Anchors = []sensor.Time{o.anchor.Time}
	return report
}

// steadied returns a motion as long as those before it lead one to expect, if it
// is near that. Stamps jitter, and were each motion weighed by its own length,
// the short ones would count for more and the whole path would shrink.
func (o *Odometer) steadied(moved geom.Pose, dt float64) geom.Pose {
	const share, near = 0.25, 1.6
	way := moved.T.Norm()
	if ratio := o.way * math.Sqrt(dt/o.period) / way; 1/near < ratio && ratio < near {
		moved.T = moved.T.Scale(ratio)
	}
	o.way, o.period = o.way+share*(way-o.way), o.period+share*(dt-o.period)
	return moved
}

func finite(p geom.Pose) bool {
	return p.T.Norm() < math.Inf(1) && math.Abs(p.R.W*p.R.W+p.R.X*p.R.X+p.R.Y*p.R.Y+p.R.Z*p.R.Z-1) < 1e-3
}

// between returns the motion from one pose to another. Some bases pair an IMU's
// tilt with a position in the plane, and would seem to sink into every slope.
func between(then, now geom.Pose) geom.Pose {
	if then.T.Z == now.T.Z {
		then.R, now.R = geom.FromEuler(0, 0, then.R.Yaw()), geom.FromEuler(0, 0, now.R.Yaw())
	}
	return then.Inverse().Mul(now)
}

// covariance grows in step with the motion, since slip and skid are shares of it.
func (c Config) covariance(moved geom.Pose) (covariance geom.Mat6) {
	distance, turn := moved.T.Norm(), moved.R.Angle()
	// A base that skids round turns about a point that may be well off its centre.
	swept := turn * c.Body.Diameter / 2
	travel := distance + swept
	tilt, heading := c.Undulation*travel, c.Skid*turn+c.Veer*distance
	slip := play + c.Slip*travel
	for i, deviation := range [...]float64{
		slip, slip + c.Skid*swept/2 + heading*distance/2, slip + tilt*distance/2,
		turnPlay + tilt, turnPlay + tilt, turnPlay + heading,
	} {
		covariance[i][i] = deviation * deviation
	}
	return covariance
}

package walker

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	steeringRate = 50 * geom.Degree // a second
	// Below this speed a command has no curvature, and the wheels stay as they are.
	creepSpeed = 0.01
)

// steering is the front axle of a car, in the kinematic bicycle model. The base is on the rear axle.
type steering struct {
	wheelbase, turningRadius float64
	angle                    float64
}

// Wheelbase returns the distance between a car's axles. The body overhangs both by the same length, unless
// that would bring them closer than half of its length ahead of the base.
func Wheelbase(b body.Body) float64 {
	ahead, behind := b.Extent(geom.Vec2{X: 1}), b.Extent(geom.Vec2{X: -1})
	return max(ahead-behind, ahead/2)
}

// newSteering returns nil for a body that turns on the spot.
func newSteering(b body.Body) *steering {
	if b.TurnsOnSpot() {
		return nil
	}
	return &steering{wheelbase: Wheelbase(b), turningRadius: b.TurningRadius}
}

// follow turns the wheels toward a command's curvature for dt seconds, and returns the curvature that they give.
func (s *steering) follow(c body.Command, dt float64) float64 {
	if math.Abs(c.Forward) > creepSpeed {
		target := clamp(math.Atan(s.wheelbase*c.Turn/c.Forward), math.Atan2(s.wheelbase, s.turningRadius))
		s.angle += clamp(target-s.angle, steeringRate*dt)
	}
	return math.Tan(s.angle) / s.wheelbase
}

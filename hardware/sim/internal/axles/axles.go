// Package axles simulates a four-wheeled base without suspension, like the rover in Nickels and Huber's
// tracking paper (section 2). Only its tyres are compliant, so every stone that a wheel meets tilts the whole
// body.
package axles

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/walker"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The body on its tyres is a spring-damper, with this natural frequency in rad/s and this damping ratio.
const naturalFrequency, damping = 2 * math.Pi * 6, 0.45

// Base is the wheeled body. The embedded Walker provides its planar motion.
type Base struct {
	*walker.Walker
	// Scale is the assumed wheel radius divided by the true one. The base drives too slowly by that factor, and
	// its odometry over-counts by it.
	Scale                  float64
	tick                   float64
	radius                 float64   // of a wheel
	middle                 float64   // how far ahead of the base the middle of the four is
	corner                 geom.Vec2 // where the front left one is, from that middle
	attitude, attitudeRate geom.Vec3 // roll, pitch and height, and their rates
	startHeight            float64
	odometry               geom.Pose
}

// New puts wheels under a walker, whose steps take tick seconds.
func New(b body.Body, w *walker.Walker, tick float64) *Base {
	base := &Base{Walker: w, Scale: 1, tick: tick, radius: 0.17 * b.Diameter, corner: geom.Vec2{X: 0.3, Y: 0.3}.Scale(b.Diameter), odometry: geom.Identity()}
	if !b.Footprint.IsZero() {
		base.radius, base.corner = 0.17*b.Length(), geom.Vec2{X: 0.3 * b.Length(), Y: 0.42 * b.Width()}
		base.middle = b.Extent(geom.Vec2{X: 1}) - b.Length()/2
	}
	if !b.TurnsOnSpot() {
		base.middle, base.corner.X = walker.Wheelbase(b)/2, walker.Wheelbase(b)/2
	}
	base.attitude = base.equilibrium()
	base.startHeight = base.attitude.Z
	return base
}

// Step follows a command for one tick.
func (b *Base) Step(c body.Command) {
	const substeps = 8
	c.Forward, c.Turn = c.Forward/b.Scale, c.Turn/b.Scale
	b.Walker.Step(c)
	rest, dt := b.equilibrium(), b.tick/substeps
	for range substeps {
		b.attitudeRate = b.attitudeRate.Add(rest.Sub(b.attitude).Scale(naturalFrequency * naturalFrequency).Sub(b.attitudeRate.Scale(2 * damping * naturalFrequency)).Scale(dt))
		b.attitude = b.attitude.Add(b.attitudeRate.Scale(dt))
	}
	work := b.LegMotion()
	b.odometry = b.odometry.Mul(geom.Pose{R: geom.FromEuler(0, 0, b.Scale*work.Turn*b.tick), T: geom.Vec3{X: b.Scale * work.Forward * b.tick}})
}

// Waypoint returns where the body is.
func (b *Base) Waypoint() motion.Waypoint {
	s := b.Walker.Waypoint()
	s.Angles.X, s.Angles.Y, s.Position.Z = b.attitude.X, b.attitude.Y, b.attitude.Z-b.startHeight
	return s
}

// Odometry returns the pose by wheel odometry, which does not include slip.
func (b *Base) Odometry() geom.Pose { return b.odometry }

// equilibrium returns the roll, pitch and height of the plane through the wheels.
func (b *Base) equilibrium() (lean geom.Vec3) {
	s := b.Walker.Waypoint()
	ahead, left := geom.Heading(s.Angles.Z), geom.Heading(s.Angles.Z+math.Pi/2)
	for _, side := range [4]geom.Vec2{{X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}} {
		lift := b.wheelHeight(s.Position.XY().Add(ahead.Scale(b.middle+side.X*b.corner.X)).Add(left.Scale(side.Y*b.corner.Y)), ahead) / 4
		lean = lean.Add(geom.Vec3{X: side.Y / b.corner.Y, Y: -side.X / b.corner.X, Z: 1}.Scale(lift))
	}
	return geom.Vec3{X: math.Atan(lean.X), Y: math.Atan(lean.Y), Z: lean.Z + b.middle*lean.Y}
}

// wheelHeight returns how high the ground holds the bottom of a wheel.
func (b *Base) wheelHeight(at, ahead geom.Vec2) float64 {
	const samples = 8 // to each side
	highest := b.Elevation(at)
	for n := -samples; n <= samples; n++ {
		along := 0.9 * b.radius * float64(n) / samples
		if h := b.Elevation(at.Add(ahead.Scale(along))) + math.Sqrt(b.radius*b.radius-along*along) - b.radius; h > highest {
			highest = h
		}
	}
	return highest
}

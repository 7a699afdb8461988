package walker

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// gait is a walking pattern.
type gait struct {
	speed     float64 // as a share of the body's limit
	roughness float64 // the highest roughness that it crosses at full speed, as a fraction of the body's limit
	cadence   float64 // strides a second
	sway      float64 // relative to the tripod's
}

func gaitOf(kind body.Kind, g body.Gait) gait {
	switch rough := g == body.RoughGround; {
	case kind == body.Wheeled || kind == body.Tracked:
		return gait{speed: 1, roughness: 1}
	case g == body.StairGait: // it picks its footholds, so steps do not count as roughness
		return gait{speed: 0.6, roughness: math.MaxFloat32, cadence: 1.5, sway: 1.8}
	case kind == body.Quadruped && rough:
		return gait{speed: 0.5, roughness: 1, cadence: 1.5, sway: 1.8}
	case kind == body.Quadruped:
		return gait{speed: 1, roughness: 0.6, cadence: 2, sway: 1.5}
	case rough:
		return gait{speed: 0.5, roughness: 1, cadence: 0.7, sway: 1.4}
	}
	return gait{speed: 1, roughness: 0.35, cadence: 1.2, sway: 1}
}

// progress returns the fraction of the commanded distance that the gait achieves. roughness is a fraction of
// the body's limit.
func (g gait) progress(roughness float64) float64 {
	const minProgress = 0.01
	return 1 - (1-minProgress)*ground.Smoothstep(g.roughness, 1.1*g.roughness, roughness)
}

// The amplitudes of the tripod's sway at full speed.
const (
	swayRoll, swayPitch, swayYaw = 0.8 * geom.Degree, 0.4 * geom.Degree, 0.3 * geom.Degree
	swaySideways, bounce         = 0.002, 0.0015
)

// posture is how the body rides on its legs.
type posture struct {
	startHeight float64 // the height of the ground at the start
	// The ground plane and the gait's sway each pass through two first-order lags in series, which keeps the
	// body's acceleration gentle.
	feet, trunk      plane
	swayTarget, sway float64
	phase            float64
}

type plane struct {
	height   float64
	gradient geom.Vec2
}

func (p *plane) approach(target plane, timeConstants float64) {
	p.height = firstOrderLag(p.height, target.height, timeConstants)
	p.gradient.X = firstOrderLag(p.gradient.X, target.gradient.X, timeConstants)
	p.gradient.Y = firstOrderLag(p.gradient.Y, target.gradient.Y, timeConstants)
}

func newPosture(f ground.PlaneFit) posture {
	rest := plane{f.Height, f.Gradient}
	return posture{startHeight: f.Height, feet: rest, trunk: rest}
}

// follow advances by dt seconds. The effort of the legs is from 0 to 1.
func (p *posture) follow(f ground.PlaneFit, g gait, effort, dt float64) {
	p.feet.approach(plane{f.Height, f.Gradient}, dt/settlingTime)
	p.trunk.approach(p.feet, dt/settlingTime)
	p.swayTarget = firstOrderLag(p.swayTarget, g.sway*effort, dt/settlingTime)
	p.sway = firstOrderLag(p.sway, p.swayTarget, dt/settlingTime)
	p.phase += 2 * math.Pi * g.cadence * dt
}

func (p *posture) waypoint(at geom.Vec2, heading float64) motion.Waypoint {
	ahead, left := geom.Heading(heading), geom.Heading(heading+math.Pi/2)
	rise, bank := p.trunk.gradient.Dot(ahead), p.trunk.gradient.Dot(left)
	roll, pitch := math.Atan2(bank, math.Hypot(rise, 1)), -math.Atan(rise)

	// The body rocks once a stride, and dips at each of its two footfalls.
	rock, dip := geom.Heading(p.phase).Scale(p.sway), geom.Heading(2*p.phase).Scale(p.sway)
	at = at.Add(left.Scale(swaySideways * rock.Y))
	return motion.Waypoint{
		Position: geom.Vec3{X: at.X, Y: at.Y, Z: p.trunk.height - p.startHeight + bounce*dip.Y},
		Angles:   geom.Vec3{X: roll + swayRoll*rock.Y, Y: pitch + swayPitch*dip.X, Z: heading + swayYaw*rock.X},
	}
}

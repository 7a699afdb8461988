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
	roughness float64 // the most that it crosses freely, as a share of the body's limit
	cadence   float64 // strides a second
	sway      float64 // relative to the tripod's
}

func gaitOf(kind body.Kind, g body.Gait) gait {
	switch rough := g == body.RoughGround; {
	case kind == body.Wheeled || kind == body.Tracked:
		return gait{speed: 1, roughness: 1}
	case kind == body.Quadruped && rough:
		return gait{speed: 0.5, roughness: 1, cadence: 1.5, sway: 1.8}
	case kind == body.Quadruped:
		return gait{speed: 1, roughness: 0.6, cadence: 2, sway: 1.5}
	case rough:
		return gait{speed: 0.5, roughness: 1, cadence: 0.7, sway: 1.4}
	}
	return gait{speed: 1, roughness: 0.35, cadence: 1.2, sway: 1}
}

// headway returns the share of its way that the gait makes where the roughness
// is a given share of the body's limit.
func (g gait) headway(roughness float64) float64 {
	const scrabbling = 0.01
	return 1 - (1-scrabbling)*ground.Smoothstep(g.roughness, 1.1*g.roughness, roughness)
}

// The amplitudes of the tripod's sway at full speed.
const (
	swayRoll, swayPitch, swayYaw = 0.8 * geom.Degree, 0.4 * geom.Degree, 0.3 * geom.Degree
	swaySideways, bounce         = 0.002, 0.0015
)

// posture is how the body rides on its legs.
type posture struct {
	datum float64 // the height of the ground at the start
	// The ground and the gait each reach the body through two lags in a row,
	// which keeps its acceleration gentle.
	feet, trunk  plane
	vigour, sway float64
	phase        float64
}

type plane struct {
	height   float64
	gradient geom.Vec2
}

func (p *plane) approach(target plane, timeConstants float64) {
	p.height = approach(p.height, target.height, timeConstants)
	p.gradient.X = approach(p.gradient.X, target.gradient.X, timeConstants)
	p.gradient.Y = approach(p.gradient.Y, target.gradient.Y, timeConstants)
}

func newPosture(f ground.Footing) posture {
	rest := plane{f.Height, f.Gradient}
	return posture{datum: f.Height, feet: rest, trunk: rest}
}

// follow advances by dt seconds. The effort of the legs is from 0 to 1.
func (p *posture) follow(f ground.Footing, g gait, effort, dt float64) {
	p.feet.approach(plane{f.Height, f.Gradient}, dt/settlingTime)
	p.trunk.approach(p.feet, dt/settlingTime)
	p.vigour = approach(p.vigour, g.sway*effort, dt/settlingTime)
	p.sway = approach(p.sway, p.vigour, dt/settlingTime)
	p.phase += 2 * math.Pi * g.cadence * dt
}

func (p *posture) stance(at geom.Vec2, heading float64) motion.Stance {
	ahead, left := geom.Heading(heading), geom.Heading(heading+math.Pi/2)
	rise, bank := p.trunk.gradient.Dot(ahead), p.trunk.gradient.Dot(left)
	roll, pitch := math.Atan2(bank, math.Hypot(rise, 1)), -math.Atan(rise)

	// The body rocks once a stride, and dips at each of its two footfalls.
	rock, dip := geom.Heading(p.phase).Scale(p.sway), geom.Heading(2*p.phase).Scale(p.sway)
	at = at.Add(left.Scale(swaySideways * rock.Y))
	return motion.Stance{
		Position: geom.Vec3{X: at.X, Y: at.Y, Z: p.trunk.height - p.datum + bounce*dip.Y},
		Angles:   geom.Vec3{X: roll + swayRoll*rock.Y, Y: pitch + swayPitch*dip.X, Z: heading + swayYaw*rock.X},
	}
}

// Package walker simulates a robot's body as an outline that follows the ground,
// after the DLR Crawler in Stelzer, Hirschmüller and Görner's navigation paper
// (section 3). Package limbs puts legs under it.
package walker

import (
	"errors"
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	responseTime = 0.15 // of the speeds to a command, in seconds
	settlingTime = 0.08 // of the body on its legs
	// A collision is over once the walker is this far from its last contact.
	scrapeLength = 0.05
	// The walker counts as stuck while it achieves less than this fraction of the commanded distance.
	stuckProgress = 0.25
)

// Stats counts a walker's collisions, distance and stuck ticks.
type Stats struct {
	Collisions int
	Distance   float64
	StuckTicks int
	Fell       bool // it has gone over an edge, and moves no more
}

// LegMotion is what the legs must do for the body to move as it does.
type LegMotion struct {
	Gait          body.Gait
	Forward, Turn float64 // the speeds at which they walk
	// The feet on the ground all slide at Slide, in the world, and turn at Twist
	// about the body.
	Slide geom.Vec2
	Twist float64
}

// Walker is the body. Its origin lies on the ground, under its base frame.
type Walker struct {
	// Pivot is how far ahead of its middle the body turns. A turn skids the middle sideways.
	Pivot float64
	// Building holds the walls that stop the body, if the world has any.
	Building *ground.Building

	kind            body.Kind
	limits          body.Limits // those of the present gait
	usual, onStairs body.Limits
	surface         *ground.Surface
	outline         *ground.Outline
	height          float64
	steering        *steering // nil if it turns on the spot
	tick            float64

	at            geom.Vec2
	heading       float64
	planeFit      ground.PlaneFit
	forward, turn float64 // the speeds at which the legs are walking
	slip          slip
	posture       posture
	scraping      bool
	lastContact   geom.Vec2
	stats         Stats
	legMotion     LegMotion
}

// New stands a walker at the origin, facing along x. Each Step will take tick
// seconds.
func New(b body.Body, surface *ground.Surface, tick float64, seed uint64) (*Walker, error) {
	w := &Walker{
		kind: b.Kind, limits: b.Limits, usual: b.Limits, onStairs: stairLimits(b), surface: surface, tick: tick,
		outline: ground.NewOutline(b.Diameter, b.Footprint.Corners()), height: b.Height, steering: newSteering(b),
		slip: newSlip(random.New(seed, "slip")),
	}
	w.planeFit = w.outline.FitPlane(surface, w.at, w.heading)
	if !w.canStand(w.planeFit) {
		return nil, errors.New("the ground at the start has a step or an edge that is too much for it")
	}
	w.posture = newPosture(w.planeFit)
	return w, nil
}

// stairLimits returns the limits of a body in its stair gait, if it has one.
func stairLimits(b body.Body) body.Limits {
	limits := b.Limits
	if b.Legged() && b.Stairs.Climbs {
		limits.Slope, limits.Step = max(limits.Slope, b.Stairs.Slope), max(limits.Step, b.Stairs.Rise)
	}
	return limits
}

// Waypoint returns where the walker is.
func (w *Walker) Waypoint() motion.Waypoint { return w.posture.waypoint(w.at, w.heading) }

// Stats returns the walker's statistics so far.
func (w *Walker) Stats() Stats { return w.stats }

// LegMotion returns what the legs did in the last tick.
func (w *Walker) LegMotion() LegMotion { return w.legMotion }

// Elevation returns the ground's height relative to the start, as in a waypoint, or NaN over a void.
func (w *Walker) Elevation(p geom.Vec2) float64 {
	return w.surface.Elevation(p) - w.posture.startHeight
}

// Step follows a command for one tick.
func (w *Walker) Step(c body.Command) {
	g := gaitOf(w.kind, c.Gait)
	if w.limits = w.usual; c.Gait == body.StairGait {
		w.limits = w.onStairs
	}
	w.forward = firstOrderLag(w.forward, clamp(c.Forward, g.speed*w.limits.Speed), w.tick/responseTime)
	if w.steering != nil {
		w.turn = w.forward * w.steering.follow(c, w.tick)
	} else {
		w.turn = firstOrderLag(w.turn, clamp(c.Turn, w.limits.TurnRate), w.tick/responseTime)
	}
	effort := min(1, math.Abs(w.forward)/(g.speed*w.limits.Speed)+math.Abs(w.turn)/w.limits.TurnRate)

	// The feet travel when the body turns, too, and slip as they do.
	wanted := geom.Heading(w.heading).Scale(w.forward)
	stride := effort * g.speed * w.limits.Speed
	if w.steering != nil { // whose wheels only roll
		stride = math.Abs(w.forward)
	}
	velocity, turn := w.slip.apply(wanted, w.turn, stride, w.surface.Looseness(w.at), w.planeFit.Gradient, w.tick)
	if w.steering != nil {
		turn = clamp(turn, velocity.Norm()/w.steering.turningRadius) // slip never tightens a turn at full lock
	} else {
		velocity = velocity.Sub(geom.Heading(w.heading + math.Pi/2).Scale(w.Pivot * turn))
	}
	grip := g.progress(w.planeFit.Roughness / w.limits.Roughness)
	progress := grip * w.climb(wanted)

	moved := w.move(velocity.Scale(progress*w.tick), turn*grip*w.tick)
	turned := moved || w.outline.Round()
	if c.Moves() && (progress < stuckProgress || !turned || !moved && c.Forward != 0 || w.steering != nil && c.Forward == 0) {
		w.stats.StuckTicks++
	}
	w.posture.follow(w.planeFit, g, effort, w.tick)

	// When the body makes no progress, all of the lost motion counts as foot slip.
	if !moved {
		progress = 0
	}
	if !turned {
		grip = 0
	}
	w.legMotion = LegMotion{
		Gait: c.Gait, Forward: w.forward, Turn: w.turn,
		Slide: velocity.Sub(wanted).Scale(footSlipShare * progress).Sub(wanted.Scale(1 - progress)),
		Twist: footSlipShare*grip*(turn-w.turn) - (1-grip)*w.turn,
	}
}

// climb returns the fraction of the commanded distance that the walker achieves up a slope.
func (w *Walker) climb(direction geom.Vec2) float64 {
	uphill := w.planeFit.Gradient.Dot(direction)
	if uphill <= 0 {
		return 1
	}
	return ground.Smoothstep(1.25*w.limits.Slope, w.limits.Slope, math.Atan(uphill/direction.Norm()))
}

// move shifts and turns the walker, unless that would take it into an obstacle or over an edge. A disc turns
// even then.
func (w *Walker) move(by geom.Vec2, turn float64) (moved bool) {
	to, heading := w.at.Add(by), w.heading+turn
	planeFit := w.outline.FitPlane(w.surface, to, heading)
	if !w.canStand(planeFit) || w.Building.Gap(w.outline, to, heading, w.height) == 0 {
		if w.outline.Round() {
			w.heading = heading
		}
		if !w.scraping {
			w.stats.Collisions++
		}
		w.scraping, w.lastContact = true, w.at
		return false
	}
	if to.Sub(w.lastContact).Norm() > scrapeLength {
		w.scraping = false
	}
	w.stats.Distance += math.Hypot(by.Norm(), planeFit.Height-w.planeFit.Height)
	w.at, w.heading, w.planeFit = to, heading, planeFit
	return true
}

// canStand is false over a void, where the step is NaN.
func (w *Walker) canStand(f ground.PlaneFit) bool { return f.Step <= w.limits.Step }

func clamp(x, most float64) float64 { return min(max(x, -most), most) }

// firstOrderLag moves x towards a target for a number of time constants. It snaps to the target when very
// close, so that a walker that is told to stop comes to a complete rest.
func firstOrderLag(x, target, timeConstants float64) float64 {
	if math.Abs(x-target) < 1e-7 {
		return target
	}
	return target + (x-target)*math.Exp(-timeConstants)
}

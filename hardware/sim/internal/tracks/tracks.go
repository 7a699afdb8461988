// Package tracks simulates a tracked robot in a building with stairs. Its heading follows
// eq. 58 of Mourikis and others, "Autonomous Stair Climbing for Tracked Vehicles",
// and its pitch follows from where the tracks touch the steps. The slip and the
// shocks that the paper leaves out of its model are added.
package tracks

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/stairwell"
	"github.com/cairn-nav/cairn/hardware/sim/internal/walker"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	raised      = 60 * geom.Degree // the flippers, for the first step
	flipperRate = 45 * geom.Degree // a second
	fallAngle   = 55 * geom.Degree // the pitch from which the robot goes over

	// A cleat catches or slips off a step's nose this many times in a metre of track. Each time, the body gets
	// an impulse with the standard deviations below.
	shocksPerMetre                 = 14
	yawKick                        = 0.16 // rad/s
	rollKick, pitchKick            = 0.4, 0.5
	sideKick                       = 0.05 // m/s
	naturalFrequency, dampingRatio = 18.0, 0.35

	// The values below apply at this slope, and scale with the slope's sine.
	referenceSlope = 30 * geom.Degree
	// Tracks that cross the noses at an angle slip more, and slide along them.
	misalignmentSlip, misalignmentSlide = 0.8, 0.35 // for each radian
	yawBias                             = 0.15      // the standard deviation of the steady turn that uneven tracks cause, in radians a metre
	lateralDrift                        = 0.035     // the standard deviation of the steady sideways drift, as a fraction of the distance
	floorSlip, floorSkid                = 0.03, 0.12
)

// Tracks is the robot's body. Its origin is on the underside of the tracks.
type Tracks struct {
	body     body.Body
	interior stairwell.Interior
	// stairs is the flight that the robot is on or before. Away from all flights, it is a flight of no height.
	stairs *stairwell.Flight
	tick   float64
	rng    random.Stream

	size, halfWidth float64

	// These are drawn at random, since no robot matches its file exactly. kv and kg are the gains of eq. 58.
	kv, kg, yawBias, lateralDrift float64

	// These are in the stairs' frame. The heading is in the plane of the tracks.
	at                      geom.Vec2
	heading, slope          float64
	forward, turn, sideways float64 // the speeds
	tractionNoise           float64 // a Gauss-Markov process that scales the slip
	flippers, flipperTarget float64
	roll, pitch             spring
	smoothed                struct{ height, slope float64 }

	scraping bool
	stats    walker.Stats
}

// New stands a robot at the world's origin, with its flippers raised if they are
// fixed and flat if it can move them. Each Step will take tick seconds.
func New(b body.Body, interior stairwell.Interior, tick float64, seed uint64) *Tracks {
	rng := random.New(seed, "tracks")
	t := &Tracks{
		body: b, interior: interior, stairs: levelFloor(0), tick: tick, rng: rng,
		kv: 1 / rng.Between(0.12, 0.3), kg: rng.Between(2, 5),
		yawBias: yawBias * rng.NormFloat64(), lateralDrift: lateralDrift * rng.NormFloat64(),
	}
	if t.size, t.halfWidth = dimensions(b); !b.Stairs.Flippers {
		t.flippers, t.flipperTarget = raised, raised
	}
	t.chooseFlight()
	return t
}

// Stats returns the robot's collisions, distance and stuck time so far.
func (t *Tracks) Stats() walker.Stats { return t.stats }

// Step follows a command for one tick.
func (t *Tracks) Step(c body.Command) {
	if t.stats.Fell {
		return
	}
	limits, dt := t.body.Limits, t.tick
	t.chooseFlight()
	t.moveFlippers(c.Flippers)
	t.forward += (max(-limits.Speed, min(limits.Speed, c.Forward)) - t.forward) * t.kv * dt
	command := max(-limits.TurnRate, min(limits.TurnRate, c.Turn))

	// Stationary tracks do not slip, so the disturbances below scale with the tracks' speed.
	running := math.Abs(t.forward) + math.Abs(command)*t.halfWidth
	steep := math.Abs(math.Sin(t.slope) / math.Sin(referenceSlope))
	misalignment := math.Sin(t.heading)
	swing := t.kg * math.Sin(t.slope) * misalignment * min(1, running/0.1)
	t.turn += (t.kv*(command*(1-floorSkid)+t.yawBias*steep*t.forward-t.turn) + swing) * dt
	t.sideways -= t.sideways * t.kv * dt
	t.applyShocks(running*dt, steep)

	t.tractionNoise += -t.tractionNoise*dt + math.Sqrt(2*dt)*t.rng.NormFloat64()
	loss := steep * (t.stairs.Material.Slip*(1+0.3*t.tractionNoise) + misalignmentSlip*math.Abs(misalignment))
	speed := t.forward*(1-floorSlip) - math.Abs(t.forward)*math.Copysign(min(max(loss, 0), 0.9), t.slope*math.Cos(t.heading))
	if speed > 0 && t.blockedByRiser() {
		speed = 0
	}
	along := geom.Heading(t.heading).Scale(speed)
	t.move(geom.Vec2{
		X: along.X * math.Cos(t.slope),
		Y: along.Y + t.sideways + steep*math.Abs(t.forward)*(misalignmentSlide*misalignment+t.lateralDrift),
	}.Scale(dt))
	if c.Forward != 0 && speed == 0 {
		t.stats.StuckTicks++
	}

	t.updatePitch()
	const timeConstant = 0.05 // the time constant of the rubber
	t.smoothed.height += (t.contactHeight(t.slope) - t.smoothed.height) * dt / timeConstant
	t.smoothed.slope += (t.slope - t.smoothed.slope) * dt / timeConstant
	t.stats.Fell = math.Abs(t.slope) > fallAngle
}

func levelFloor(height float64) *stairwell.Flight {
	return &stairwell.Flight{Steps: 1, Run: 1, WorldFromStairs: geom.Pose{R: geom.NoRotation(), T: geom.Vec3{Z: height}}}
}

// chooseFlight carries a robot that stands level over to the frame of the flight whose end is nearest.
func (t *Tracks) chooseFlight() {
	if math.Abs(t.slope) > geom.Degree/2 {
		return
	}
	old := t.stairs.WorldFromStairs
	at := old.Apply(geom.Vec3{X: t.at.X, Y: t.at.Y, Z: t.stairs.Tread(t.at.X)})
	next, nearest := t.stairs, math.Inf(1)
	for _, f := range t.interior.Flights() {
		top, _ := f.Top()
		if x := f.WorldFromStairs.Inverse().Apply(at).X; f.Bears(at, t.size) && max(-x, x-top) < nearest {
			next, nearest = f, max(-x, x-top)
		}
	}
	if math.IsInf(nearest, 1) && t.stairs.Rise > 0 {
		next = levelFloor(at.Z)
	}
	if next != t.stairs {
		newFromOld := next.WorldFromStairs.Inverse().Mul(old)
		t.stairs, t.at = next, next.WorldFromStairs.Inverse().Apply(at).XY()
		// The heading is not wrapped, so that the heading in the world stays continuous.
		t.heading += old.R.Yaw() - next.WorldFromStairs.R.Yaw()
		t.smoothed.height += newFromOld.T.Z
	}
}

func (t *Tracks) moveFlippers(position body.Flippers) {
	switch {
	case !t.body.Stairs.Flippers:
	case position == body.FlippersRaised:
		t.flipperTarget = raised
	case position == body.FlippersExtended:
		t.flipperTarget = 0
	}
	t.flippers += max(-flipperRate*t.tick, min(flipperRate*t.tick, t.flipperTarget-t.flippers))
}

// applyShocks applies the random impulses for a length of track travel.
func (t *Tracks) applyShocks(length, steep float64) {
	if t.rng.Float64() < shocksPerMetre*length {
		kick := t.rng.Normal3(steep)
		t.roll.rate += rollKick * kick.X
		t.pitch.rate += pitchKick * kick.Y
		t.turn += yawKick * kick.Z
		t.sideways += sideKick * steep * t.rng.NormFloat64()
	}
	t.roll.step(t.tick)
	t.pitch.step(t.tick)
}

// move shifts and turns the robot. Against a wall it scrapes on, if it can.
func (t *Tracks) move(by geom.Vec2) {
	heading := t.heading + t.turn*t.tick
	touches := t.touches(t.at.Add(by), heading)
	if touches {
		if !t.scraping {
			t.stats.Collisions++
		}
		t.turn, t.sideways, heading, by.Y = 0, 0, t.heading, 0
		if t.touches(t.at.Add(by), heading) {
			by.X = 0
		}
	}
	const gap = 0.03
	t.scraping = touches || t.scraping && (t.touches(t.at.Add(geom.Vec2{Y: gap}), heading) || t.touches(t.at.Add(geom.Vec2{Y: -gap}), heading))
	t.at, t.heading = t.at.Add(by), heading
	t.stats.Distance += math.Hypot(by.X/math.Cos(t.slope), by.Y)
}

// Waypoint returns where the robot is in the world.
func (t *Tracks) Waypoint() motion.Waypoint {
	stairsFromBody := geom.FromEuler(0, -t.smoothed.slope, 0).Mul(geom.FromEuler(t.roll.angle, t.pitch.angle, t.heading))
	roll, pitch, yaw := stairsFromBody.Euler()
	return motion.Waypoint{
		Position: t.stairs.WorldFromStairs.Apply(geom.Vec3{X: t.at.X, Y: t.at.Y, Z: t.smoothed.height}),
		Angles:   geom.Vec3{X: roll, Y: pitch, Z: t.heading + geom.WrapAngle(yaw-t.heading) + t.stairs.WorldFromStairs.R.Yaw()},
	}
}

// spring is a damped oscillator that models the body rocking on its tracks.
type spring struct{ angle, rate float64 }

func (s *spring) step(dt float64) {
	s.rate -= naturalFrequency * (naturalFrequency*s.angle + 2*dampingRatio*s.rate) * dt
	s.angle += s.rate * dt
}

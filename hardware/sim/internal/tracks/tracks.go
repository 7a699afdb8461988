// Package tracks simulates a tracked robot in a stairwell. Its heading follows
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

	// A cleat catches a nose, or loses it, this often in a metre of track. Each
	// time it kicks the body; these are the deviations.
	shocks                 = 14
	yawKick                = 0.16 // rad/s
	rollKick, pitchKick    = 0.4, 0.5
	sideKick               = 0.05 // m/s
	springiness, dampening = 18.0, 0.35

	// The figures below are those at this slope, and grow with its sine.
	usualSlope = 30 * geom.Degree
	// Tracks that cross the noses askew lose more of their way, and slide along them.
	askewLoss, askewSlide = 0.8, 0.35 // for each radian
	pull                  = 0.15      // the deviation of the steady turn that uneven tracks cause, in radians a metre
	crab                  = 0.035     // and of the steady drift sideways, as a share of the way
	floorSlip, floorSkid  = 0.03, 0.12
)

// Tracks is the robot's body. Its origin is on the underside of the tracks.
type Tracks struct {
	body   body.Body
	stairs *stairwell.Stairwell
	tick   float64
	chance random.Stream

	// No robot is quite as its file says.
	kv, kg, pull, crab float64

	// These are in the stairs' frame. The heading is in the plane of the tracks.
	at                      geom.Vec2
	heading, slope          float64
	forward, turn, sideways float64 // the speeds
	luck                    float64 // of the grip: a Gauss-Markov process
	flippers, wanted        float64
	roll, pitch             spring
	smoothed                struct{ height, slope float64 }

	scraping bool
	tally    walker.Tally
}

// New stands a robot at the world's origin, with its flippers raised if they are
// fixed and flat if it can move them. Each Step will take tick seconds.
func New(b body.Body, stairs *stairwell.Stairwell, tick float64, seed uint64) *Tracks {
	chance, start := random.New(seed, "tracks"), stairs.WorldFromStairs.Inverse()
	t := &Tracks{
		body: b, stairs: stairs, tick: tick, chance: chance,
		kv: 1 / chance.Between(0.12, 0.3), kg: chance.Between(2, 5),
		pull: pull * chance.NormFloat64(), crab: crab * chance.NormFloat64(),
		at: start.T.XY(), heading: start.R.Yaw(),
	}
	if !b.Stairs.Flippers {
		t.flippers, t.wanted = raised, raised
	}
	return t
}

// Tally returns what has befallen the robot so far.
func (t *Tracks) Tally() walker.Tally { return t.tally }

// Step follows a command for one tick.
func (t *Tracks) Step(c body.Command) {
	limits, dt := t.body.Limits, t.tick
	t.moveFlippers(c.Flippers)
	t.forward += (max(-limits.Speed, min(limits.Speed, c.Forward)) - t.forward) * t.kv * dt
	command := max(-limits.TurnRate, min(limits.TurnRate, c.Turn))

	// Tracks that stand still hold, so all that follows goes with their speed.
	running := math.Abs(t.forward) + math.Abs(command)*halfWidth*t.body.Diameter
	steep := math.Abs(math.Sin(t.slope) / math.Sin(usualSlope))
	askew := math.Sin(t.heading)
	swing := t.kg * math.Sin(t.slope) * askew * min(1, running/0.1)
	t.turn += (t.kv*(command*(1-floorSkid)+t.pull*steep*t.forward-t.turn) + swing) * dt
	t.sideways -= t.sideways * t.kv * dt
	t.shake(running*dt, steep)

	t.luck += -t.luck*dt + math.Sqrt(2*dt)*t.chance.NormFloat64()
	loss := steep * (t.stairs.Material.Slip*(1+0.3*t.luck) + askewLoss*math.Abs(askew))
	speed := t.forward*(1-floorSlip) - math.Abs(t.forward)*math.Copysign(min(max(loss, 0), 0.9), t.slope*math.Cos(t.heading))
	if speed > 0 && t.butts() {
		speed = 0
	}
	along := geom.Heading(t.heading).Scale(speed)
	t.move(geom.Vec2{
		X: along.X * math.Cos(t.slope),
		Y: along.Y + t.sideways + steep*math.Abs(t.forward)*(askewSlide*askew+t.crab),
	}.Scale(dt))
	if c.Forward != 0 && speed == 0 {
		t.tally.StuckTicks++
	}

	t.settle()
	const give = 0.05 // the time constant of the rubber
	t.smoothed.height += (t.resting(t.slope) - t.smoothed.height) * dt / give
	t.smoothed.slope += (t.slope - t.smoothed.slope) * dt / give
}

func (t *Tracks) moveFlippers(position body.Flippers) {
	switch {
	case !t.body.Stairs.Flippers:
	case position == body.FlippersRaised:
		t.wanted = raised
	case position == body.FlippersExtended:
		t.wanted = 0
	}
	t.flippers += max(-flipperRate*t.tick, min(flipperRate*t.tick, t.wanted-t.flippers))
}

// shake deals the shocks of a length of track.
func (t *Tracks) shake(length, steep float64) {
	if t.chance.Float64() < shocks*length {
		kick := t.chance.Normal3(steep)
		t.roll.rate += rollKick * kick.X
		t.pitch.rate += pitchKick * kick.Y
		t.turn += yawKick * kick.Z
		t.sideways += sideKick * steep * t.chance.NormFloat64()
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
			t.tally.Collisions++
		}
		t.turn, t.sideways, heading, by.Y = 0, 0, t.heading, 0
		if t.touches(t.at.Add(by), heading) {
			by.X = 0
		}
	}
	const gap = 0.03
	t.scraping = touches || t.scraping && (t.touches(t.at.Add(geom.Vec2{Y: gap}), heading) || t.touches(t.at.Add(geom.Vec2{Y: -gap}), heading))
	t.at, t.heading = t.at.Add(by), heading
	t.tally.Distance += math.Hypot(by.X/math.Cos(t.slope), by.Y)
}

// Stance returns where the robot is in the world.
func (t *Tracks) Stance() motion.Stance {
	stairsFromBody := geom.FromEuler(0, -t.smoothed.slope, 0).Mul(geom.FromEuler(t.roll.angle, t.pitch.angle, t.heading))
	roll, pitch, yaw := stairsFromBody.Euler()
	return motion.Stance{
		Position: t.stairs.WorldFromStairs.Apply(geom.Vec3{X: t.at.X, Y: t.at.Y, Z: t.smoothed.height}),
		Angles:   geom.Vec3{X: roll, Y: pitch, Z: t.heading + geom.WrapAngle(yaw-t.heading) + t.stairs.WorldFromStairs.R.Yaw()},
	}
}

// spring is the body rocking on its tracks.
type spring struct{ angle, rate float64 }

func (s *spring) step(dt float64) {
	s.rate -= springiness * (springiness*s.angle + 2*dampening*s.rate) * dt
	s.angle += s.rate * dt
}

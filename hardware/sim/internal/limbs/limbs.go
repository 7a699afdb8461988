// Package limbs puts jointed legs under a simulated body, and reads their
// encoders and torque sensors.
//
// The body leads, and the legs do what would carry it so: they step, feel for
// the ground with the reflexes of Stelzer, Hirschmüller and Görner's navigation
// paper (section 3.2), share its weight, and roll, sink and slide as they bear it.
package limbs

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/walker"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Ground is what feet feel of a world.
type Ground struct {
	Elevation func(geom.Vec2) float64 // NaN over a void
	Looseness func(geom.Vec2) float64
}

// Limbs is all the legs of one robot.
type Limbs struct {
	build
	ground Ground
	tick   float64
	reach  float64 // how far below the body's plane a foot feels for the ground
	chance random.Stream

	feet    []foot
	names   []string
	pose    geom.Pose // worldFromBody
	pattern pattern
	group   int // the last to have stepped

	// stretches and elevations count the steps on which each reflex has acted.
	stretches, elevations int
}

// New stands a hexapod or a quadruped on its feet. Each Step will take tick seconds.
func New(b body.Body, ground Ground, at motion.State, tick float64, seed uint64) *Limbs {
	l := &Limbs{build: crawler(b.Diameter), ground: ground, tick: tick, reach: 1.2 * b.Limits.Step, chance: random.New(seed, "limbs"), pose: at.WorldFromBody}
	if b.Kind == body.Quadruped {
		l.build = trotter(b.Diameter)
	}
	l.pattern = l.easy
	for i, leg := range l.legs.Each {
		f := foot{grip: 1, at: l.pose.Apply(geom.Vec3{X: l.neutral[i].X, Y: l.neutral[i].Y})}
		for k, joint := range leg.Joints {
			l.names, f.sensors[k] = append(l.names, joint.Name), newJointSensor(l.chance)
		}
		l.feet = append(l.feet, f)
	}
	l.bear(at)
	for i := range l.feet {
		l.feet[i].at.Z = l.resting(&l.feet[i])
		l.bend(i)
	}
	return l
}

// Legs returns the kinematics as they were designed. The encoders' zeros are a little off them.
func (l *Limbs) Legs() *body.Legs { return new(l.legs) }

// Step follows the body for one tick, and reads the joints.
func (l *Limbs) Step(t sensor.Time, state motion.State, work walker.Work) sensor.Joints {
	l.pose = state.WorldFromBody
	l.coordinate(work)
	for i := range l.feet {
		l.move(i, work)
	}
	l.bear(state)
	for i := range l.feet {
		l.settle(i)
	}
	return l.read(t, state)
}

// coordinate starts the next group's step once every foot bears weight again, so
// a reflex that prolongs a swing prolongs the others' stance.
func (l *Limbs) coordinate(work walker.Work) {
	restless := math.Abs(work.Forward)+math.Abs(work.Turn)*l.thigh > 0.01*l.thigh
	for i, f := range l.feet {
		if f.phase != standing || f.grip < 1 {
			return
		}
		restless = restless || l.pose.Inverse().Apply(f.at).XY().Sub(l.neutral[i]).Norm() > 0.4*l.thigh
	}
	if !restless {
		return
	}
	if l.pattern = l.easy; work.Gait == body.RoughGround {
		l.pattern = l.rough
	}
	l.group = (l.group + 1) % len(l.pattern.groups)
	for _, i := range l.pattern.groups[l.group] {
		l.feet[i].phase = leaving
	}
}

// bear shares out the force that the body needs. The forces are the least that
// balance it, with a foot that is arriving or leaving taking less.
func (l *Limbs) bear(state motion.State) {
	var middle geom.Vec3
	var grip float64
	for _, f := range l.feet {
		middle, grip = middle.Add(f.at.Scale(f.grip)), grip+f.grip
	}
	middle = middle.Scale(1 / grip)
	// Two feet cannot balance it about the line between them: it falls a little.
	leverage := geom.Diagonal(0.02 * grip * l.thigh * l.thigh)
	for _, f := range l.feet {
		arm := geom.Skew(f.at.Sub(middle))
		leverage = leverage.Add(arm.Transpose().Mul(arm).Scale(f.grip))
	}
	need := state.Acceleration.Add(geom.Vec3{Z: sensor.Gravity}).Scale(l.mass)
	turning := leverage.Solve(l.pose.Apply(geom.Vec3{Z: l.height}).Sub(middle).Cross(need))
	for i := range l.feet {
		f := &l.feet[i]
		f.force = need.Scale(1 / grip).Add(turning.Cross(f.at.Sub(middle))).Scale(f.grip)
		f.force.Z = max(f.force.Z, 0)
		f.force, f.knock = f.force.Add(f.knock), f.knock.Scale(0.25)
	}
}

func (l *Limbs) weight() float64 { return l.mass * sensor.Gravity }

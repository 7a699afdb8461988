// Package limbs puts jointed legs under a simulated body, and reads their encoders and torque sensors.
//
// The body's motion is given, and the legs are moved to match it. They step, find the ground with the reflexes
// of Stelzer, Hirschmüller and Görner's navigation paper (section 3.2), and share the body's weight. Under
// load, the feet roll, sink and slide.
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

// Ground is the terrain under the feet.
type Ground struct {
	Elevation func(geom.Vec2) float64 // NaN over a void
	Looseness func(geom.Vec2) float64
}

// Limbs is all the legs of one robot.
type Limbs struct {
	morphology
	ground Ground
	tick   float64
	reach  float64 // how far below the body's plane a foot feels for the ground
	rng    random.Stream

	feet    []foot
	names   []string
	pose    geom.Pose // worldFromBody
	pattern gaitPattern
	group   int // the last to have stepped

	// stretches and elevations count the steps on which each reflex has acted.
	stretches, elevations int
}

// New stands a hexapod or a quadruped on its feet. Each Step will take tick seconds.
func New(b body.Body, ground Ground, at motion.State, tick float64, seed uint64) *Limbs {
	l := &Limbs{morphology: hexapodMorphology(b.Diameter), ground: ground, tick: tick, reach: 1.2 * b.Limits.Step, rng: random.New(seed, "limbs"), pose: at.WorldFromBody}
	if b.Kind == body.Quadruped {
		l.morphology = quadrupedMorphology(b.Diameter)
	}
	l.pattern = l.easy
	for i, leg := range l.legs.Each {
		f := foot{loadShare: 1, at: l.pose.Apply(geom.Vec3{X: l.neutral[i].X, Y: l.neutral[i].Y})}
		for k, joint := range leg.Joints {
			l.names, f.sensors[k] = append(l.names, joint.Name), newJointSensor(l.rng)
		}
		l.feet = append(l.feet, f)
	}
	l.distributeLoad(at)
	for i := range l.feet {
		l.feet[i].at.Z = l.loadedHeight(&l.feet[i])
		l.solveJoints(i)
	}
	return l
}

// Legs returns the nominal kinematics. The encoders have small zero offsets from them.
func (l *Limbs) Legs() *body.Legs { return new(l.legs) }

// Step follows the body for one tick, and reads the joints.
func (l *Limbs) Step(t sensor.Time, state motion.State, work walker.LegMotion) sensor.Joints {
	l.pose = state.WorldFromBody
	l.coordinate(work)
	for i := range l.feet {
		l.move(i, work)
	}
	l.distributeLoad(state)
	for i := range l.feet {
		l.updateContact(i)
	}
	return l.read(t, state)
}

// coordinate starts the next group's step once every foot bears weight again, so
// a reflex that prolongs a swing prolongs the others' stance.
func (l *Limbs) coordinate(work walker.LegMotion) {
	needsStep := math.Abs(work.Forward)+math.Abs(work.Turn)*l.thigh > 0.01*l.thigh
	for i, f := range l.feet {
		if f.phase != standing || f.loadShare < 1 {
			return
		}
		needsStep = needsStep || l.pose.Inverse().Apply(f.at).XY().Sub(l.neutral[i]).Norm() > 0.4*l.thigh
	}
	if !needsStep {
		return
	}
	if l.pattern = l.easy; work.Gait != body.Tripod {
		l.pattern = l.rough
	}
	l.group = (l.group + 1) % len(l.pattern.groups)
	for _, i := range l.pattern.groups[l.group] {
		l.feet[i].phase = leaving
	}
}

// distributeLoad computes the ground reaction forces, as the weighted minimum-norm solution that balances the
// body. A foot that is landing or lifting off takes less.
func (l *Limbs) distributeLoad(state motion.State) {
	var middle geom.Vec3
	var grip float64
	for _, f := range l.feet {
		middle, grip = middle.Add(f.at.Scale(f.loadShare)), grip+f.loadShare
	}
	middle = middle.Scale(1 / grip)
	// Two feet cannot balance a moment about the line between them, so the system is regularised.
	leverage := geom.Diagonal(0.02 * grip * l.thigh * l.thigh)
	for _, f := range l.feet {
		arm := geom.Skew(f.at.Sub(middle))
		leverage = leverage.Add(arm.Transpose().Mul(arm).Scale(f.loadShare))
	}
	need := state.Acceleration.Add(geom.Vec3{Z: sensor.Gravity}).Scale(l.mass)
	turning := leverage.Solve(l.pose.Apply(geom.Vec3{Z: l.height}).Sub(middle).Cross(need))
	for i := range l.feet {
		f := &l.feet[i]
		f.force = need.Scale(1 / grip).Add(turning.Cross(f.at.Sub(middle))).Scale(f.loadShare)
		f.force.Z = max(f.force.Z, 0)
		f.force, f.impact = f.force.Add(f.impact), f.impact.Scale(0.25)
	}
}

func (l *Limbs) weight() float64 { return l.mass * sensor.Gravity }

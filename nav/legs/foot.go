package legs

import (
	"cmp"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// firm is the load from which a foot holds: more than any swing or scuff gives.
	firm = 0.9
	// aloft is the load under which it touches nothing.
	aloft = 0.15
	// stir is how far a foot may stray, in leg lengths, while the robot is still.
	stir = 0.003
)

// foot is one foot at the start and the end of a stride, in the body frame.
type foot struct {
	then, now        geom.Pose
	loadThen, load   float64
	contact, planted bool      // now, and for the whole stride
	down             float64   // the seconds for which it had been in contact at the start
	force            geom.Vec3 // of the ground, by the efforts
	stated           float64   // the load from which the robot file has it in contact, or 0
	trust            float64   // from 0 to 1, that it holds firm
	gauge            gauge
	stance           stance

	normal      geom.Vec3 // what was up at the very start, in its own frame
	first, rest geom.Vec3 // where it was at the very start, and when the robot last stirred
}

// place works out where the feet are, and what the ground does to them.
func (o *Odometer) place(dt float64) {
	var posture body.Posture
	var positions, efforts [body.MostJoints]float64
	still := true
	for i := range o.feet {
		f := &o.feet[i]
		for k, joint := range o.joints.ofLeg[i] {
			positions[k], efforts[k] = joint.position, joint.effort-joint.zero
		}
		posture.Set(&o.legs.Each[i], positions[:])
		f.now = posture.BodyFromFoot
		f.force = posture.GroundForce(f.now.T.Sub(geom.Vec3{Z: o.legs.FootRadius}), efforts[:], o.up.Scale(sensor.Gravity))
		stirs := f.now.T.Sub(f.rest).Norm() >= stir*o.length
		// A slow leg in its swing holds up only itself, which shows the zeros of its
		// efforts. Left in, they would pass for half a degree of tilt.
		if _, slow := o.style.(*crawler); slow && o.started && stirs && !f.contact && f.load < aloft {
			for k, joint := range o.joints.ofLeg[i] {
				joint.tare(joint.effort-posture.GravityTorque(k, o.up.Scale(sensor.Gravity)), dt)
			}
		}
		if !o.started {
			f.then, f.first, f.normal = f.now, f.now.T, f.now.R.Inverse().Apply(o.up)
		}
		if f.down += dt; !f.planted {
			f.down = 0
		}
		still = still && !stirs
		// Only a step changes the distances between the feet.
		spread := f.now.T.Sub(o.feet[0].now.T).Norm() - f.first.Sub(o.feet[0].first).Norm()
		o.stepped = o.stepped || math.Abs(spread) > clearance*o.length || math.Abs(f.now.T.Z-f.then.T.Z) > dt*o.length
	}
	for i := 0; i < len(o.feet) && !still; i++ {
		o.feet[i].rest = o.feet[i].now.T
	}
	o.stride.Still = still
}

// touch records whether a foot is in contact now.
func (f *foot) touch(contact bool) { f.planted, f.contact = f.contact && contact, contact }

// trigger is a Schmitt trigger on a foot's load. A stated threshold moves both of its own.
func (f *foot) trigger(strike, lift float64) {
	threshold := cmp.Or(f.stated, strike)
	f.touch(f.load > threshold || f.contact && f.load > threshold*lift/strike)
}

// hold returns the point of a foot that is on the ground in the middle of the
// stride. A ball rolls about that point, so it alone stays put. The ground is
// taken to lie along the body.
func (o *Odometer) hold(f *foot) sensor.Hold {
	radius := o.legs.FootRadius
	sole := f.then.Toward(f.now, 0.5).R.Inverse().Apply(geom.Vec3{Z: -radius})
	// A foot lands hard and leaves gently. Its swelling back would pass for the
	// body's sinking, at every step.
	const hardest = 4
	flattened := o.cfg.Give * radius * (min(f.load, hardest) - min(f.loadThen, hardest))
	return sensor.Hold{Then: f.then.Apply(sole), Now: f.now.Apply(sole).Add(geom.Vec3{Z: flattened})}
}

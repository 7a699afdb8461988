// Package legs turns joint readings into strides: which feet have held firm, and
// how the body has moved over them.
//
// Robots that keep three feet down follow Görner and Stelzer, "A Leg
// Proprioception Based 6 DOF Odometry for Statically Stable Walking Robots".
// Quadrupeds and humanoids follow section 4.2 of Camurri, Ramezani, Nobili and
// Fallon, "Pronto". The pose filter does the last stage of each.
package legs

import (
	"errors"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// Over less than shortest, the jitter of the stamps would outweigh the motion.
	// Within longest, no foot is lifted and put down again.
	shortest, longest = 7500 * time.Microsecond, 150 * time.Millisecond
	// clockJump is how far the stamps must run back for the clock to have been set.
	clockJump = time.Second
)

// Odometer follows one robot's legs. It is not safe for concurrent use.
type Odometer struct {
	cfg    Config
	legs   *body.Legs
	length float64 // of the longest leg
	joints joints
	feet   []foot
	style  style

	started         bool
	stepped         bool // some foot has left its first place
	gauges, efforts scales
	up              geom.Vec3 // in the body frame, roughly
	pace            pace
	grip            grip
	stride          sensor.Stride
}

// style is a way of walking. It rules on which feet bear weight, and sets the
// weights of the stride's holds, and its turn.
type style interface {
	tread(o *Odometer, dt float64)
}

// Foot is the state of one foot.
type Foot struct {
	Name    string
	Contact bool
	Load    float64 // 1 is an even share of the robot's weight
}

// New returns an odometer that has heard nothing yet.
func New(legs *body.Legs, cfg Config) (*Odometer, error) {
	if err := errors.Join(legs.Validate(), cfg.validate()); err != nil {
		return nil, err
	}
	o := &Odometer{cfg: cfg, legs: legs, joints: newJoints(legs), feet: make([]foot, len(legs.Each)), up: geom.Vec3{Z: 1}, grip: newGrip(cfg.Slip)}
	for _, leg := range legs.Each {
		length := leg.LastFromFoot.T.Norm()
		for _, joint := range leg.Joints[1:] {
			length += joint.PriorFromJoint.T.Norm()
		}
		o.length = max(o.length, length)
	}
	if !(o.length > 0) {
		return nil, errors.New("leg odometry: the legs have no length")
	}
	switch {
	case len(o.feet) == 2:
		o.style = &biped{}
	case len(o.feet) <= 4:
		o.style = &trotter{heaviest: 1}
	default:
		o.style = &crawler{}
	}
	return o, nil
}

// Track takes the next message about joints. It returns nil when no stride is
// due. The stride is good until the next call.
func (o *Odometer) Track(r sensor.Joints) *sensor.Stride {
	elapsed := r.Time.Sub(o.stride.Time)
	if o.started && -clockJump < elapsed && elapsed < shortest || !o.joints.read(r) {
		return nil
	}
	continues := o.started && 0 < elapsed && elapsed <= longest
	since, stands := o.stride.Time, o.stride.Still && continues
	if stands {
		since = o.stride.Since
	} else if !continues {
		since, elapsed = r.Time, shortest
	}
	dt := elapsed.Seconds()
	o.stride = sensor.Stride{Since: since, Time: r.Time, Period: dt, Turn: geom.NoRotation(), Keep: 1}

	for i := 0; i < len(o.feet) && !stands; i++ {
		o.feet[i].then, o.feet[i].loadThen = o.feet[i].now, o.feet[i].load
	}
	o.place(dt)
	push := o.weigh(r.Time, dt)
	for i := range o.feet {
		o.stride.Holds[i] = o.hold(&o.feet[i])
	}
	o.style.tread(o, dt)
	if push == (geom.Vec3{}) && len(o.feet) == 2 {
		push = o.groundNormal() // for want of better, the floor is taken to be level
	}
	o.plumb(push, dt)
	if continues {
		o.assess(dt)
	} else {
		o.stride.Holds, o.stride.Still = [body.MostLegs]sensor.Hold{}, false
	}
	o.started = true
	return &o.stride
}

// Feet returns the state of each foot at the last stride.
func (o *Odometer) Feet() []Foot {
	feet := make([]Foot, len(o.feet))
	for i := range feet {
		feet[i] = Foot{o.legs.Each[i].Name, o.feet[i].contact, o.feet[i].load}
	}
	return feet
}

// plumb takes the direction of the ground's push for up (eq. 12–15).
func (o *Odometer) plumb(push geom.Vec3, dt float64) {
	const steepest = 0.5 // the cosine of a tilt at which no robot stands
	if push.Z <= steepest*push.Norm() {
		return
	}
	o.stride.Up = push.Unit()
	o.stride.UpDeviation = o.tiltNoise(dt)
	o.up = o.up.Add(o.stride.Up.Sub(o.up).Scale(dt / (dt + weighing))).Unit()
}

// Package descent takes a robot down a straight flight of stairs.
//
// From above, a flight is a drop. The robot therefore stops short of the edge and looks over it, and goes on only
// with proof: treads that a range sensor has measured, or a flight that the robot has been through. It then
// steers by its pose, which a stairway.Tracker keeps true to the flight.
package descent

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/steer"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

const (
	levelPitch, tippedPitch = 5 * geom.Degree, 12 * geom.Degree
	squareTolerance         = 3 * geom.Degree
	// arrival is how near to the viewpoint counts as there.
	arrival = 0.08
)

// Descent is the state machine for one flight. It is not safe for concurrent use.
type Descent struct {
	cfg stairs.Config

	// known is a flight that the robot has been through, and needs no other proof.
	known *stairway.Flight
	proof proof
	// flight is nil until it is proved.
	flight *stairway.Sighting
	// top and outward are the best estimate of the edge.
	top     geom.Vec3
	outward float64

	sequence
	motion
	sight

	heading   steer.Heading
	reference float64
	command   body.Command
	due       sensor.Time // of the controller's next step
}

// motion is how the robot stands and moves.
type motion struct {
	worldFromBody geom.Pose
	at            place
	roll, pitch   float64   // the pitch is positive with the nose up
	slope         float64   // the pitch, smoothed over a few steps
	rate          geom.Vec3 // in the body frame
	// distance is the total that has been commanded, and distanceAtTilt its value when the robot last was not level.
	distance, distanceAtTilt float64
	tippedAt                 sensor.Time // when it last pitched quickly
}

// sight is what the range sensor has last told.
type sight struct {
	seenAt      sensor.Time
	obstruction float64 // ahead of the base, on the landing
	// blockedAt and missingAt are the places of a Fix's hazards, as distances beyond the edge.
	blockedAt, missingAt float64
}

// New begins a descent from the edge in an outlook, or down a flight that the robot has been through. Without
// that flight, the outlook must have no Refusal. With it, the outlook may be zero.
func New(cfg stairs.Config, o Outlook, known *stairway.Flight, t sensor.Time, worldFromBody geom.Pose) *Descent {
	d := &Descent{cfg: cfg, known: known, sight: sight{seenAt: t, obstruction: math.Inf(1), blockedAt: math.Inf(1), missingAt: math.Inf(1)}}
	if d.time, d.worldFromBody = t, worldFromBody; known != nil {
		d.top, d.outward = known.Top(), known.Heading+math.Pi
	} else {
		d.top, d.outward = o.edge.Middle, o.edge.Outward
	}
	if o.Time != 0 {
		d.AddOutlook(o)
	}
	d.locate(worldFromBody)
	d.start = d.at.along
	d.enter(stairs.Looking)
	return d
}

// AddOutlook takes in a look over the edge. One that shows another edge only tells that the sensor sees.
func (d *Descent) AddOutlook(o Outlook) {
	const drift, askew, otherFloor = 0.5, 20 * geom.Degree, 0.05
	if d.flight != nil {
		return
	}
	// Close to the edge, the nearest ground in view is the first tread, whose own edge lies a step too far.
	if d.proof.outlook.edge != nil && math.Abs(o.floor-d.proof.outlook.floor) > otherFloor {
		return
	}
	d.seenAt, d.obstruction = max(d.seenAt, o.Time), o.obstruction
	if o.edge == nil {
		return
	}
	if off := placeAt(d.top, d.outward, geom.Pose{R: geom.FromEuler(0, 0, o.edge.Outward), T: o.edge.Middle}); math.Abs(off.along) > drift || math.Abs(off.heading) > askew {
		return
	}
	d.proof.add(o)
	switch f := o.Flight; {
	case f != nil && f.Sided:
		d.top, d.outward = f.Top(), f.Heading+math.Pi
	case d.known != nil && !o.dense: // the last floor that a LIDAR sees may be well short of the edge
	case d.known == nil && !o.conclusive:
		d.top, d.outward = o.edge.Middle, o.edge.Outward
	default: // the ends of the edge may be out of view, so its middle says nothing
		left := geom.Heading(o.edge.Outward + math.Pi/2)
		aside := left.Scale(d.top.Sub(o.edge.Middle).XY().Dot(left))
		d.top, d.outward = o.edge.Middle.Add(geom.Vec3{X: aside.X, Y: aside.Y}), o.edge.Outward
	}
}

// Flight returns the flight once it is proved and the robot is ready to go over the edge, and nil until then.
func (d *Descent) Flight() *stairway.Sighting { return d.flight }

// AddFix takes in a view from a pose on the flight, and the tracker's present estimate of the flight.
func (d *Descent) AddFix(t sensor.Time, worldFromBody geom.Pose, fix stairway.Fix, flight stairway.Flight) {
	d.flight.Flight, d.top, d.outward = flight, flight.Top(), flight.Heading+math.Pi
	along := placeAt(d.top, d.outward, worldFromBody).along
	d.seenAt, d.blockedAt, d.missingAt = t, along+fix.Blocked, along+fix.Missing
}

// AddRate takes in the gyro's reading, in the body frame.
func (d *Descent) AddRate(rate geom.Vec3) {
	const smoothing = 0.2
	if rate.Norm() < math.Inf(1) {
		d.rate = d.rate.Add(rate.Sub(d.rate).Scale(smoothing))
	}
}

func (d *Descent) locate(worldFromBody geom.Pose) {
	roll, pitch, _ := worldFromBody.R.Euler()
	d.worldFromBody, d.at, d.roll, d.pitch = worldFromBody, placeAt(d.top, d.outward, worldFromBody), roll, -pitch
}

// Command returns the command for time t. given is the command that the robot was last sent.
func (d *Descent) Command(t sensor.Time, worldFromBody geom.Pose, given body.Command) body.Command {
	const smoothing, tipRate = 0.7, 20 * geom.Degree // seconds, and an angle in a second
	dt := max(0, t.Sub(d.time))
	d.locate(worldFromBody)
	d.time, d.since, d.distance = t, d.since+dt, d.distance+math.Abs(given.Forward)*dt.Seconds()
	d.slope += (d.pitch - d.slope) * min(1, dt.Seconds()/smoothing)
	if !d.level() {
		d.distanceAtTilt = d.distance
	}
	if math.Abs(d.rate.Y) > tipRate {
		d.tippedAt = t
	}
	if d.moving() {
		d.advance()
	}
	if d.moving() {
		if cause := d.movingFault(given); cause != "" {
			d.Halt(cause)
		}
	}
	if !d.moving() {
		d.command = body.Command{}
	} else if t >= d.due {
		d.due = max(d.due, t.Add(-steer.Period/2)).Add(steer.Period)
		d.command = d.steer()
	}
	return d.command
}

func (d *Descent) level() bool { return math.Abs(d.pitch) < levelPitch }

// course returns the heading error, from straight down the flight or straight up it for a robot that has turned.
func (d *Descent) course() float64 {
	if d.turned {
		return geom.WrapAngle(d.at.heading - math.Pi)
	}
	return d.at.heading
}

func (d *Descent) steer() body.Command {
	const lookAhead, pivotFrom, minLag = 0.6, 12 * geom.Degree, 0.02
	b := d.cfg.Body
	speed, mostAskew := d.pace()
	// Over the edge, a positive speed leads down.
	d.reference = 0
	if speed != 0 {
		d.reference = max(-mostAskew, min(mostAskew, -math.Copysign(1, speed)*d.at.aside/lookAhead))
	}
	if !d.OnFlight() && math.Abs(d.course()-d.reference) > pivotFrom {
		speed = 0
	}
	command := body.Command{Forward: speed}
	if d.turned {
		command.Forward = -speed
	}
	if b.Stairs.Flippers && d.flight != nil && d.stage != stairs.Turning {
		command.Flippers = body.FlippersExtended
	}
	if d.Turning() {
		const gain = 1.5
		most := b.Limits.TurnRate * 0.7
		command.Turn = max(-most, min(most, -gain*d.course()))
		command.Turn += math.Copysign(most/10, command.Turn) // or a skid-steered base stalls short of its heading
		return command
	}
	model := steer.Model{Kv: 1 / max(b.Stairs.Lag, minLag), Kg: b.Stairs.Tipping * math.Sin(d.slope)}
	command.Turn = d.heading.Turn(model, d.reference, d.course(), d.rate.Z, b.Limits.TurnRate*0.7)
	return command
}

// pace returns the speed down the flight, and how far the robot may head off the fall line to reach the middle.
func (d *Descent) pace() (speed, mostAskew float64) {
	const onFloor, onFlight, atEdge = 18 * geom.Degree, 7 * geom.Degree, 3 * geom.Degree
	const afterTip, braking = 400 * time.Millisecond, 1.2 // the second is a speed for each metre left
	b := d.cfg.Body
	climbing := min(b.Stairs.Speed, b.Limits.Speed)
	usual, creep := climbing/2, climbing/4
	switch d.stage {
	case stairs.Looking:
		if d.backing {
			return -usual, onFloor
		}
		if left := d.toViewpoint(); !d.arrived {
			return min(usual, max(creep/2, braking*left)), onFloor
		}
		return 0, 0
	case stairs.Turning:
		if d.turned {
			return 0, 0
		}
		return -usual, onFlight
	case stairs.Reversing:
		return -0.7 * climbing, onFlight // tracks slip more on the way up
	}
	switch reach := b.Circumscribed(); {
	case d.at.along < -reach/2:
		return usual, onFlight
	case d.at.along < reach/2:
		return creep, atEdge
	case d.time.Sub(d.tippedAt) < afterTip:
		return (usual + creep) / 2, onFlight
	}
	return usual, onFlight
}

// Status returns the descent's current state.
func (d *Descent) Status() stairs.Status {
	s := stairs.Status{
		Down: true, Phase: d.phase(), Stage: d.stage, Cause: d.cause, OnFlight: d.OnFlight(), Reference: d.reference, LeftShare: math.NaN(),
		StairsFromBody: geom.FromEuler(0, 0, math.Pi-d.outward).Mul(d.worldFromBody.R),
	}
	if d.flight != nil && !d.flight.Estimated {
		s.LeftShare = 0.5 + d.at.aside/d.flight.Width // the flight's left is that of a robot that climbs it
	}
	if d.stage == stairs.Halted {
		s.CanResume, s.CanReverse = d.standingFault() == "", d.checkReverse() == nil
	}
	return s
}

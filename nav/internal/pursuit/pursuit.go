// Package pursuit steers a car along a path of arcs, forwards and in reverse.
//
// It is the pure pursuit of Coulter, "Implementation of the Pure Pursuit Path Tracking Algorithm" (1992), limited
// to the car's turning radius. Pure pursuit alone cuts corners, and a route for a car has no room for that. So
// the path's own curvature is fed forward, and pure pursuit only corrects the error.
package pursuit

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Times, in seconds, that allow for a slow steering servo and for commands that act late.
const (
	steeringTime  = 0.8 // from straight ahead to full lock
	previewTime   = 0.6 // how long before a bend the steering begins to move
	lookaheadTime = 1.3 // over four times the usual lag, which keeps the correction stable
	approachTime  = 0.9 // the time constant with which the car slows for a stop
	lagTime       = 0.2 // how long it rolls on once it is told to stop
)

// Follower follows one path at a time.
type Follower struct {
	// Brisk puts speed before accuracy, for a path that will soon be replaced.
	Brisk bool

	body  body.Body
	path  curve.Path // from the point beside the car
	servo servo
}

// New returns a follower that has no path.
func New(b body.Body) *Follower { return &Follower{body: b} }

// Follow replaces the path.
func (f *Follower) Follow(path curve.Path) { f.path = path }

// Remaining returns the part of the path that the car has yet to drive. It has no arcs once the car has been told
// to stop at its end.
func (f *Follower) Remaining() curve.Path { return f.path }

// Error returns how far a pose lies to the side of the path, and how far it is turned from it.
func (f *Follower) Error(pose curve.Pose) (aside, turned float64) {
	return math.Abs(f.path.Start.Local(pose.At).Y), math.Abs(geom.WrapAngle(pose.Heading - f.path.Start.Heading))
}

// Observe takes in the car's pose, and the last command that it was given. Call it in every cycle.
func (f *Follower) Observe(now sensor.Time, pose curve.Pose, last body.Command) {
	f.servo.advance(now, last, f.body.TurningRadius)
	for len(f.path.Arcs) > 0 {
		leg, rest := f.path.Leg()
		direction := leg.Arcs[0].Direction()
		// The tangent is a good guide to the nearest point only for a short way.
		ahead := min(direction*leg.Start.Local(pose.At).X, f.body.TurningRadius/4)
		switch rolling := lagTime * max(0, direction*last.Forward); {
		case ahead+rolling >= leg.Length():
			f.path = rest
		case ahead > 1e-4:
			_, f.path = f.path.Split(ahead)
		default:
			return
		}
	}
}

// Steer returns the command for a pose, at no more than a speed.
func (f *Follower) Steer(pose curve.Pose, last body.Command, fastest float64) body.Command {
	if len(f.path.Arcs) == 0 {
		return body.Command{}
	}
	leg, _ := f.path.Leg()
	direction, radius := leg.Arcs[0].Direction(), f.body.TurningRadius
	speed := max(f.creep(), direction*last.Forward)

	preview := previewTime * speed
	if f.Brisk {
		preview = max(radius/2, 2*preview)
	}
	curvature := direction * (along(leg, preview).Heading - leg.Start.Heading) / preview
	target := along(leg, max(0.4*radius, lookaheadTime*speed)).At
	beside := leg.Start.After(curve.Arc{Length: leg.Start.Local(pose.At).X}) // the car may be short of the path's start
	curvature += curvatureTo(pose, target) - curvatureTo(beside, target)
	curvature = max(-1/radius, min(1/radius, curvature))

	toStop := leg.Length() + max(0, -direction*leg.Start.Local(pose.At).X)
	speed = min(f.speedToSteer(pose, leg, curvature), toStop/approachTime+f.creep())
	speed = direction * min(fastest, max(f.creep(), speed))
	return f.body.Drivable(body.Command{Forward: speed, Turn: speed * curvature})
}

// speedToSteer returns the speed at which the steering keeps up with the path.
func (f *Follower) speedToSteer(pose curve.Pose, leg curve.Path, curvature float64) float64 {
	const tolerated = 0.6 // of full lock
	radius, fastest := f.body.TurningRadius, f.body.Limits.Speed
	travel := f.servo.travelTo(curvature * radius)
	if f.Brisk {
		return fastest * (1 - travel/2)
	}
	// The lag of the steering matters less at a lower speed.
	aside, turned := f.Error(pose)
	share := max(0.25, min(1, 1.3-aside/(0.05*radius)-turned/(8*geom.Degree)))
	return min(share*fastest*(1-travel/tolerated), f.speedForBends(leg))
}

// creep is the least speed. Most bases move their steering only while they are asked for some speed.
func (f *Follower) creep() float64 { return min(f.body.Limits.Speed/4, f.body.TurningRadius/30) }

// speedForBends returns the speed at which the steering can make each change of curvature in a short distance.
func (f *Follower) speedForBends(leg curve.Path) float64 {
	radius, speed, distance := f.body.TurningRadius, math.Inf(1), 0.0
	for i, a := range leg.Arcs[1:] {
		distance += math.Abs(leg.Arcs[i].Length)
		swing := steeringTime * math.Abs(a.Curvature-leg.Arcs[i].Curvature) * radius
		speed = min(speed, max(0.2*radius/swing, distance/(approachTime+previewTime)))
	}
	return speed
}

// along returns the pose after a distance on a leg. Its last arc goes on beyond its end, so that the car arrives
// with the leg's own heading.
func along(leg curve.Path, distance float64) curve.Pose {
	pose := leg.Start
	for i, a := range leg.Arcs {
		if distance <= math.Abs(a.Length) || i == len(leg.Arcs)-1 {
			return pose.After(a.Part(distance))
		}
		pose, distance = pose.After(a), distance-math.Abs(a.Length)
	}
	return pose
}

// curvatureTo is pure pursuit: the curvature of the arc from a pose through a target, in either direction.
func curvatureTo(from curve.Pose, target geom.Vec2) float64 {
	local := from.Local(target)
	return 2 * local.Y / local.Dot(local)
}

// servo bounds where the steering may be, in shares of full lock. No base reports that, so it is modelled from
// the commands.
type servo struct {
	least, most float64
	time        sensor.Time
}

func (s *servo) advance(now sensor.Time, last body.Command, radius float64) {
	const gap = 500 * time.Millisecond // after which something else may have steered
	elapsed := now.Sub(s.time)
	if elapsed > gap || s.time == 0 {
		s.least, s.most, elapsed = -1, 1, 0
	}
	if s.time = now; last.Forward != 0 {
		aim, travel := radius*last.Turn/last.Forward, max(0, elapsed.Seconds())/steeringTime
		s.least += max(-travel, min(travel, aim-s.least))
		s.most += max(-travel, min(travel, aim-s.most))
	}
}

// travelTo returns the furthest that the steering may have to move.
func (s *servo) travelTo(aim float64) float64 { return max(aim-s.least, s.most-aim) }

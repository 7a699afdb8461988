// Package routine holds the logic of an inspection round: the order of its steps, what follows a failure, when to turn
// back for the battery, and the paths that are taught. The navigator carries out each step.
//
// All positions are in the site frame.
package routine

import (
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Kind is what a step does.
type Kind string

// The kinds of step.
const (
	GoTo   Kind = "goto"
	Repeat Kind = "path"   // follow a taught path
	Flight Kind = "flight" // take the nearest known flight of stairs
	Look   Kind = "look"
	Photo  Kind = "photo"
	Wait   Kind = "wait"
	Call   Kind = "call" // a service of the robot's payload
)

// Drives reports whether a step of this kind takes the robot somewhere.
func (k Kind) Drives() bool { return k == GoTo || k == Repeat || k == Flight }

// Step is one step of a plan.
type Step struct {
	Kind Kind
	Name string // of the place, the photo or the service

	At     geom.Vec2    // the place, or the point to look at
	Yaw    *float64     // the place's heading, if it has one
	Height float64      // of the point to look at, above the robot's base
	Path   []geom.Vec2  // at least two points
	Level  int          // of the place or the path
	Way    stairway.Way // of the flight
	Wait   time.Duration

	DMax, Beta *float64 // nil for the operator's
	Speed      float64  // 0 for the robot's top speed
}

// Start returns where a GoTo or a Repeat first leads.
func (s Step) Start() geom.Vec2 {
	if s.Kind == Repeat {
		return s.Path[0]
	}
	return s.At
}

// Params returns the operator's parameters, with the step's own in their place.
func (s Step) Params(p plan.Params) plan.Params {
	if s.DMax != nil {
		p.DMax = *s.DMax
	}
	if s.Beta != nil {
		p.Beta = *s.Beta
	}
	return p
}

// Policy is what a robot does when a step has failed, and so has every retry.
type Policy string

// The policies.
const (
	Hold Policy = "hold"
	Skip Policy = "skip"
	Home Policy = "home"
)

// Plan is a routine whose places have been looked up.
type Plan struct {
	Name      string
	Steps     []Step // at least one
	Retries   int
	OnFailure Policy
	Home      *Step // a GoTo; nil for the site's home
	Retrace   bool  // go home by the way that the robot came
	Stairs    bool  // leave to take known flights of stairs to a place on another level
}

// CheckLevels refuses a plan that would have to take stairs without leave, for a robot that starts on a level.
func (p Plan) CheckLevels(level int) error {
	for i, s := range p.Steps {
		if !p.Stairs && s.Kind.Drives() && s.Level != level {
			return code.GoalOnOtherLevel.Errorf("step %d is on level %d, and the robot is on level %d: the routine needs leave to take the stairs", i+1, s.Level, level)
		}
	}
	return nil
}

// lengthOf returns the length of some steps from a position, in straight lines where no path was taught, and where
// they end.
func lengthOf(steps []Step, from geom.Vec2) (length float64, end geom.Vec2) {
	for _, s := range steps {
		switch s.Kind {
		case GoTo:
			length, from = length+s.At.Sub(from).Norm(), s.At
		case Repeat:
			length, from = length+s.Path[0].Sub(from).Norm()+Length(s.Path), s.Path[len(s.Path)-1]
		default:
		}
	}
	return length, from
}

// Request is a step that the navigator cannot take by itself, since it has no disk and no link: a Photo or a Call.
type Request struct {
	Serial int // tells the attempts apart
	Kind   Kind
	Name   string
	After  sensor.Time // the robot has been at rest since then, so a picture must be no older
}

// Preview is what one step is expected to take.
type Preview struct {
	Way      []geom.Vec2 // nil unless it drives to a place or along a path
	Level    int         // that the way is on, and where the step ends
	Flights  int         // how many it takes before that way
	Time     time.Duration
	Obstacle error // why there is no route at present, if there is none
}

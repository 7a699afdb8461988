package descent

import (
	"errors"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// ErrNoEdge refuses a descent where the floor is not seen to end.
var ErrNoEdge = errors.New("no edge is in view: stand the robot a metre or two before the top of the flight, facing it")

// Outlook is what one scene shows of the way down.
type Outlook struct {
	Time sensor.Time
	// Flight is nil unless the treads have been measured. Doubt then says why not.
	Flight *stairway.Sighting
	Doubt  error

	edge        *stairway.Edge // the one that the robot faces
	eye         geom.Vec3      // see Scene.Eye
	dense       bool
	floor       float64
	obstruction float64
	conclusive  bool // the sensor looks over the edge steeply enough to see any tread that the robot could take
}

// Survey looks over the edge that the robot faces. dense is false for a LIDAR. Survey is slow.
func Survey(b body.Body, t sensor.Time, scene stairway.Scene, worldFromBody geom.Pose, dense bool) Outlook {
	const furthest, askew, beside, widest = 2.5, 40 * geom.Degree, 0.3, 2
	o := Outlook{Time: t, dense: dense, Doubt: ErrNoEdge, eye: scene.Eye(), floor: scene.Floor(), obstruction: scene.Obstruction(LaneWidth(b), b.Height)}
	nearest := float64(furthest)
	for _, e := range scene.Edges() {
		at := placeAt(e.Middle, e.Outward, worldFromBody)
		if at.along > 0 || -at.along > nearest || math.Abs(at.heading) > askew || math.Abs(at.aside) > e.Length/2+beside {
			continue
		}
		if e.Length > widest { // a flight may begin anywhere along such an edge
			left := geom.Heading(e.Outward + math.Pi/2).Scale(at.aside)
			e.Middle = e.Middle.Add(geom.Vec3{X: left.X, Y: left.Y})
		}
		o.edge, nearest = &e, -at.along
	}
	if o.edge == nil {
		return o
	}
	o.conclusive = nearest < viewpoint(b, o.eye)+arrival
	var flight stairway.Sighting
	if flight, o.Doubt = scene.Below(*o.edge); o.Doubt == nil {
		o.Flight = &flight
	}
	return o
}

// LaneWidth returns the width of the lane that must be free. A robot that states only a diameter is taken to be
// half as wide.
func LaneWidth(b body.Body) float64 {
	if b.Footprint.IsZero() {
		return b.Diameter / 2
	}
	return b.Width()
}

// viewpoint returns how far before the edge the base stands to look over it.
func viewpoint(b body.Body, eye geom.Vec3) float64 {
	const margin, sightSlope = 0.17, 1.2 // 50°, which shows a third of each tread of a flight of 40°
	return max(b.Circumscribed()+margin, eye.X+eye.Z/sightSlope)
}

// Refusal returns a reason not to descend that a nearer look would not change, or nil.
func (o Outlook) Refusal(b body.Body) error {
	switch {
	case o.edge == nil:
		return ErrNoEdge
	case !o.conclusive:
		return nil
	case o.Flight == nil:
		return o.Doubt
	}
	return checkFlight(b, *o.Flight)
}

// checkFlight returns the reason why a measured flight is no proof of a way down, or nil.
func checkFlight(b body.Body, s stairway.Sighting) error {
	// Within this distance, a tread that is not seen is taken to be missing.
	const surelySeen = 2
	if err := stairs.CheckLimits(b.Stairs, stairs.Size{Rise: s.Rise, Run: s.Run, Width: s.Width}); err != nil {
		return err
	}
	switch {
	case s.FootSeen:
	case math.Hypot(s.Length()+s.Run, s.Height()) < surelySeen:
		return fmt.Errorf("no step and no floor can be seen below the first %d steps", s.Steps)
	case b.Stairs.Backwards:
		return errors.New("the foot of the flight cannot be seen, and a robot that goes down backwards would not see it in time")
	}
	return nil
}

// place is a pose in the frame of an edge, whose x axis leads over the edge.
type place struct{ along, aside, heading, height float64 }

func placeAt(middle geom.Vec3, outward float64, worldFromBody geom.Pose) place {
	at := geom.FromEuler(0, 0, -outward).Apply(worldFromBody.T.Sub(middle))
	return place{at.X, at.Y, geom.WrapAngle(worldFromBody.R.Yaw() - outward), at.Z}
}

// proof gathers outlooks until they prove a way down, or refute it.
type proof struct {
	outlook Outlook // the newest with the edge in it
	// flight is what the run of outlooks up to the newest agrees on, and agreed is the length of that run.
	flight *stairway.Sighting
	agreed int
}

func (p *proof) add(o Outlook) {
	const tolerance = 0.015
	p.outlook = o
	switch f := o.Flight; {
	case f == nil || !o.conclusive:
		p.flight, p.agreed = nil, 0
	case p.flight != nil && math.Abs(f.Rise-p.flight.Rise) < tolerance && math.Abs(f.Run-p.flight.Run) < 2*tolerance:
		p.flight, p.agreed = new(p.flight.Merged(*f)), p.agreed+1
	default:
		p.flight, p.agreed = f, 1
	}
}

// verdict returns nil once several outlooks in a row have measured one flight that the robot may take.
func (p *proof) verdict(b body.Body) error {
	const needed = 3
	switch {
	case p.flight == nil && p.outlook.Doubt != nil:
		return p.outlook.Doubt
	case p.agreed < needed:
		return errors.New("the measurements of the treads do not agree")
	}
	return checkFlight(b, *p.flight)
}

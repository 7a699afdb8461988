package hardware

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const ackermann = "ackermann"

// shape gives a body the file's footprint and steering. inherited is the preset's body, if there is one.
func (r *reader) shape(b, inherited body.Body) body.Body {
	switch stated := r.source.Has("diameter"); {
	case r.source.Has("footprint"):
		diameter := b.Diameter
		if b = b.WithFootprint(r.footprint(inherited)); stated {
			const rounding = 0.01
			if diameter < b.Diameter-rounding {
				r.refuse("diameter", "must be at least %.2f, to hold the footprint in a circle about the base frame: leave it out, and it follows from the footprint",
					math.Ceil(100*b.Diameter)/100)
			}
			b.Diameter = max(b.Diameter, diameter)
		}
	case !stated:
		// A file that gives a preset another diameter describes another shape, so only then is the robot a disc.
		b.Footprint = inherited.Footprint
	}
	b.TurningRadius = r.turningRadius(inherited)
	return b
}

// footprint reads a polygon or a rectangle. A rectangle takes what it leaves out from the preset's footprint.
func (r *reader) footprint(inherited body.Body) (f body.Footprint) {
	var err error
	switch given := r.Footprint; {
	case given.Polygon != nil:
		if given.Length != nil || given.Width != nil || given.Behind != nil {
			r.refuse("footprint.polygon", "cannot go with length, width or behind: keep one or the other")
		}
		corners := make([]geom.Vec2, len(given.Polygon))
		for n, p := range given.Polygon {
			corners[n] = geom.Vec2{X: p[0], Y: p[1]}
		}
		if last := len(corners) - 1; last > 0 && corners[last] == corners[0] { // a closed ring
			corners = corners[:last]
		}
		f, err = body.Polygon(corners)
	case given.Length != nil && given.Width != nil:
		f, err = body.Rectangle(*given.Length, *given.Width, valueOr(given.Behind, inheritedBehind(inherited, *given.Length)))
	case !inherited.Footprint.IsZero():
		length := valueOr(given.Length, inherited.Length())
		f, err = body.Rectangle(length, valueOr(given.Width, inherited.Width()), valueOr(given.Behind, inheritedBehind(inherited, length)))
	default:
		r.refuse("footprint", "needs a length and a width, or a polygon")
	}
	if err != nil {
		r.refuse("footprint", "cannot be used: %v", err)
	}
	return f
}

// inheritedBehind returns the default distance from the base frame to the rear of a rectangle. It is half the
// length, unless the preset is a car, whose base frame is on its rear axle.
func inheritedBehind(inherited body.Body, length float64) float64 {
	if !inherited.TurnsOnSpot() {
		return inherited.Extent(geom.Vec2{X: -1})
	}
	return length / 2
}

// turningRadius returns 0 for a robot that turns on the spot.
func (r *reader) turningRadius(inherited body.Body) float64 {
	if steers := r.Steering == ackermann || r.Steering == "" && !inherited.TurnsOnSpot(); !steers {
		if r.TurningRadius != nil {
			r.refuse("turning_radius", "needs steering: ackermann")
		}
		return 0
	}
	radius := valueOr(r.TurningRadius, inherited.TurningRadius)
	switch {
	case r.Kind != body.Wheeled:
		r.refuse("steering", "can be ackermann only for a wheeled robot, and this one is %s", r.Kind)
	case radius == 0:
		r.refuse("steering", "is ackermann, which needs turning_radius: the radius of the tightest circle that the middle of the rear axle can drive")
	}
	return radius
}

// unstated lists the keys about its body that a real robot must set, and that the file does not. Neither a
// default nor a simulated preset's value is safe for it.
func (r *reader) unstated(b body.Body, preset Profile) (keys []string) {
	if r.Preset != "" && !preset.Simulated {
		return nil
	}
	has := r.source.Has
	if !has("diameter") && !has("footprint.polygon") && (!has("footprint.length") || !has("footprint.width")) {
		keys = append(keys, "diameter")
	}
	if !has("limits") {
		keys = append(keys, "limits")
	}
	if !b.TurnsOnSpot() && !has("turning_radius") {
		keys = append(keys, "turning_radius")
	}
	return keys
}

// withRectangle gives a preset's body a rectangular footprint, and a diameter that holds it.
func withRectangle(b body.Body, length, width, behind float64) body.Body {
	f, _ := body.Rectangle(length, width, behind) // a test validates every preset
	b.Footprint, b.Diameter = f, max(b.Diameter, b.WithFootprint(f).Diameter)
	return b
}

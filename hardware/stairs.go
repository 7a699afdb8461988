package hardware

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// defaultStairs returns the climbing settings for a base of a given diameter that accepts a turn rate. The
// steepest flight is 5° beyond those that Mourikis and others climbed. The slip was not measured on a real
// robot. It is a guess, which the built-in simulator shares, so a real robot's file should give its own.
func defaultStairs(diameter float64) body.Stairs {
	return body.Stairs{Climbs: true, Slope: 40 * geom.Degree, Rise: 0.2, Width: diameter, Speed: 0.3, Lag: 0.2, Tipping: 2, Slip: 0.25}
}

// stairs reads a body's climbing settings. Unless stairs.climbs says otherwise, a robot climbs if it is
// tracked, has a stairs section, or has a topic for flippers.
func (r *reader) stairs(b body.Body) body.Stairs {
	s, configured := defaultStairs(b.Diameter), r.Stairs
	if s.Flippers = r.hasTopic(Flippers); !valueOr(configured.Climbs, b.Stairs.Climbs || r.source.Has("stairs") || s.Flippers) {
		return body.Stairs{}
	}
	if configured.SlopeDeg != nil {
		s.Slope = *configured.SlopeDeg * geom.Degree
	}
	s.Rise, s.Width, s.Speed = valueOr(configured.Rise, s.Rise), valueOr(configured.Width, s.Width), valueOr(configured.Speed, s.Speed)
	s.Lag, s.Tipping, s.Slip = valueOr(configured.Lag, s.Lag), valueOr(configured.Tipping, s.Tipping), valueOr(configured.SlipPercent, 100*s.Slip)/100
	s.Backwards = configured.Descend == "backwards"
	return s
}

// flipperAngles returns nil for a robot without flippers.
func (r *reader) flipperAngles() map[body.Flippers][]float64 {
	if !r.hasTopic(Flippers) {
		return nil
	}
	raised, extended := radians(r.Stairs.RaisedDeg), radians(r.Stairs.ExtendedDeg)
	if raised == nil {
		raised = slices.Repeat([]float64{60 * geom.Degree}, max(1, len(extended)))
	}
	if extended == nil {
		extended = make([]float64, len(raised))
	}
	if len(raised) != len(extended) {
		r.refuse("stairs.flippers_extended_deg", "must have one angle for each of the %d in stairs.flippers_raised_deg", len(raised))
	}
	return map[body.Flippers][]float64{body.FlippersRaised: raised, body.FlippersExtended: extended}
}

func radians(degrees []float64) (angles []float64) {
	for _, angle := range degrees {
		angles = append(angles, angle*geom.Degree)
	}
	return angles
}

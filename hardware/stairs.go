package hardware

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

var stairsKeys = []string{
	"stairs", "stairs.climbs", "stairs.slope_deg", "stairs.rise", "stairs.width", "stairs.speed", "stairs.lag", "stairs.tipping",
	"stairs.flippers_raised_deg", "stairs.flippers_extended_deg",
}

// usualStairs suits any base of a diameter that takes a turn rate. The steepest
// flight is 5° beyond those that Mourikis and others climbed.
func usualStairs(diameter float64) body.Stairs {
	return body.Stairs{Climbs: true, Slope: 40 * geom.Degree, Rise: 0.2, Width: diameter, Speed: 0.3, Lag: 0.2, Tipping: 2}
}

// stairs reads how a body climbs. One whose file says anything of it does.
func (v *values) stairs(b body.Body) body.Stairs {
	s := usualStairs(b.Diameter)
	slopeDeg := s.Slope / geom.Degree
	for _, each := range []figure{
		{key: "stairs.slope_deg", value: &slopeDeg, unit: "degrees", ceiling: 60},
		{key: "stairs.rise", value: &s.Rise, unit: "metres", ceiling: 1},
		{key: "stairs.width", value: &s.Width, unit: "metres", ceiling: 20},
		{key: "stairs.speed", value: &s.Speed, unit: "metres a second", ceiling: 3},
		{key: "stairs.lag", value: &s.Lag, unit: "seconds", ceiling: 3},
		{key: "stairs.tipping", value: &s.Tipping, unit: "radians a second squared", ceiling: 100, mayBeZero: true},
	} {
		v.figure(each)
	}
	if v.stated("stairs.slope_deg") {
		s.Slope = slopeDeg * geom.Degree
	}
	s.Flippers = v.hasFlippers()
	if !choice(v, "stairs.climbs", truths, b.Stairs.Climbs || v.stated("stairs") || s.Flippers) {
		return body.Stairs{}
	}
	return s
}

// flipperAngles returns nil for a robot without flippers.
func (v *values) flipperAngles() map[body.Flippers][]float64 {
	const raisedKey, extendedKey = "stairs.flippers_raised_deg", "stairs.flippers_extended_deg"
	raised, extended := v.angles(raisedKey), v.angles(extendedKey)
	if !v.hasFlippers() {
		return nil
	}
	if raised == nil {
		raised = slices.Repeat([]float64{60 * geom.Degree}, max(1, len(extended)))
	}
	if extended == nil {
		extended = make([]float64, len(raised))
	}
	if len(raised) != len(extended) {
		v.refuse(extendedKey, "must have one angle for each of the %d in %s", len(raised), raisedKey)
	}
	return map[body.Flippers][]float64{body.FlippersRaised: raised, body.FlippersExtended: extended}
}

func (v *values) hasFlippers() bool {
	topic := v.text("ros.topics." + string(Flippers))
	return topic != "" && topicName(topic) != NoTopic
}

func (v *values) angles(key string) (radians []float64) {
	for _, item := range v.list(key) {
		if !(math.Abs(number(item)) <= 360) {
			v.refuse(key, "must be an angle for each joint, in degrees within ±360, as [60, 60], not %q", item)
		}
		radians = append(radians, number(item)*geom.Degree)
	}
	return radians
}

package hardware

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// axisKeys are the sections of a head's axes, in the order of body.Head.Axes.
var axisKeys = [3]string{"head.pan", "head.tilt", "head.verge"}

func headKeys() []string {
	keys := []string{"head", "head.pivot"}
	for _, axis := range axisKeys {
		keys = append(keys, axis, axis+"_range_deg", axis+"_rate_deg")
	}
	return keys
}

// usualHead has the stops and speeds of a small pan-tilt unit. A joint with no
// name is not fitted.
func usualHead(pan, tilt, verge string) body.Head {
	axis := func(joint string, least, most, rate float64) body.Axis {
		if joint == "" {
			return body.Axis{}
		}
		return body.Axis{Joint: joint, Least: least * geom.Degree, Most: most * geom.Degree, Rate: rate * geom.Degree}
	}
	return body.Head{Pan: axis(pan, -150, 150, 120), Tilt: axis(tilt, -45, 45, 120), Verge: axis(verge, 0, 10, 10)}
}

// head reads the unit that carries the cameras, if the file has one.
func (v *values) head() body.Head {
	if !v.stated("head") {
		if key := "ros.topics." + string(Head); v.stated(key) && topicName(v.text(key)) != NoTopic {
			v.refuse(key, "needs a head section, which names the joints")
		}
		return body.Head{}
	}
	h := usualHead(v.text(axisKeys[0]), v.text(axisKeys[1]), v.text(axisKeys[2]))
	if h.Pan.Joint == "" && h.Tilt.Joint == "" || !v.stated("head.pivot") {
		v.refuse("head", "must name its pan or tilt joint, and give the pivot where their axes meet, as {pan: head_pan, tilt: head_tilt, pivot: [0.1, 0, 0.8]}")
	}
	h.Pivot = v.vector("head.pivot", "metres", 10)
	for i, axis := range [3]*body.Axis{&h.Pan, &h.Tilt, &h.Verge} {
		rangeKey, rateKey := axisKeys[i]+"_range_deg", axisKeys[i]+"_rate_deg"
		if axis.Joint == "" && (v.stated(rangeKey) || v.stated(rateKey)) {
			v.refuse("head", "has figures for %s, but does not name that joint", axisKeys[i])
		}
		if v.stated(rateKey) {
			v.figure(figure{key: rateKey, value: &axis.Rate, unit: "degrees a second", ceiling: 2000})
			axis.Rate *= geom.Degree
		}
		if !v.stated(rangeKey) {
			continue
		}
		stops := v.list(rangeKey)
		if len(stops) == 2 {
			axis.Least, axis.Most = number(stops[0])*geom.Degree, number(stops[1])*geom.Degree
		}
		if len(stops) != 2 || !(-math.Pi <= axis.Least && axis.Least <= 0 && 0 <= axis.Most && axis.Most <= math.Pi) {
			v.refuse(rangeKey, "must be two angles in degrees within ±180, one each side of zero, as [-90, 90]")
		}
	}
	return h
}

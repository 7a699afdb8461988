package hardware

import (
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Feet tells where a URDF's legs end.
type Feet struct {
	Links   []string
	Offsets []geom.Vec3 // one in each link's frame
	// As in body.Legs.
	Radius, ContactForce float64
}

func (v *values) feet() (f Feet) {
	v.figure(figure{key: "foot_radius", value: &f.Radius, unit: "metres", ceiling: 0.5, mayBeZero: true})
	v.figure(figure{key: "contact_force", value: &f.ContactForce, unit: "the foot sensor's units", ceiling: 1e9})
	for _, link := range v.list("feet") {
		if link = strings.TrimPrefix(link, "/"); slices.Contains(f.Links, link) {
			v.refuse("feet", "names %q twice", link)
		}
		f.Links = append(f.Links, link)
	}
	switch feet, sensors := len(f.Links), len(v.list("ros.topics.foot_forces")); {
	case feet == 0:
		return f
	case feet < 2 || feet > body.MostLegs:
		v.refuse("feet", "must name 2 to %d links, not %d", body.MostLegs, feet)
	case !v.stated("urdf"):
		v.refuse("feet", "are links of a URDF, so the file must name one under urdf")
	case sensors > 1 && sensors != feet:
		v.refuse("ros.topics.foot_forces", "must name a topic for each of the %d feet, not %d", feet, sensors)
	}
	f.Offsets = v.footOffsets(len(f.Links))
	return f
}

// footOffsets takes one offset for all the feet, or a list with one for each.
func (v *values) footOffsets(feet int) (offsets []geom.Vec3) {
	const key, reach = "foot_offset", 2
	whole := v.settings[key]
	each, _ := whole.value.(*ast.SequenceNode)
	if each == nil || len(each.Values) == 0 || each.Values[0].Type() != ast.SequenceType {
		return slices.Repeat([]geom.Vec3{v.vector(key, "metres", reach)}, feet)
	}
	if len(each.Values) != feet {
		v.refuse(key, "must be one offset, or one for each of the %d feet, not %d", feet, len(each.Values))
	}
	for _, node := range each.Values {
		v.settings[key] = setting{whole.line, node}
		offsets = append(offsets, v.vector(key, "metres", reach))
	}
	return offsets
}

// go2Legs has the figures of Unitree's URDF, in the order of its foot sensors.
// The masses lie along the links, and each calf's includes its foot.
func go2Legs() *body.Legs {
	at := func(x, y, z float64) geom.Pose {
		return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: x, Y: y, Z: z}}
	}
	legs := &body.Legs{FootRadius: 0.022}
	for i, name := range []string{"FR", "FL", "RR", "RL"} {
		front, left := float64(1-i/2*2), float64(i%2*2-1)
		legs.Each = append(legs.Each, body.Leg{Name: name + "_foot", LastFromFoot: at(0, 0, -0.213), Joints: []body.Joint{
			{Name: name + "_hip_joint", PriorFromJoint: at(0.1934*front, 0.0465*left, 0), Axis: geom.Vec3{X: 1}, Mass: 0.678},
			{Name: name + "_thigh_joint", PriorFromJoint: at(0, 0.0955*left, 0), Axis: geom.Vec3{Y: 1}, Mass: 1.152, Centre: geom.Vec3{Y: -0.0223 * left, Z: -0.0327}},
			{Name: name + "_calf_joint", PriorFromJoint: at(0, 0, -0.213), Axis: geom.Vec3{Y: 1}, Mass: 0.194, Centre: geom.Vec3{Z: -0.135}},
		}})
	}
	return legs
}

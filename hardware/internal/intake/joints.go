package intake

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// joints follows each joint by its name, whichever message brings it.
type joints map[string]joint

type joint struct {
	time     sensor.Time
	position float64
	measured bool // it has reported a velocity; some drivers fill in zeros
}

// read returns a message's joints in the order of their names, without those
// whose position is unknown or old.
func (j *joints) read(m *rosmsg.JointState, t sensor.Time) (sensor.Joints, bool) {
	const mostJoints, longestStep = 1024, 500 * time.Millisecond
	if *j == nil || len(*j) > mostJoints {
		*j = joints{}
	}
	places := map[string]int{}
	for i, name := range m.Name {
		if before, known := (*j)[name]; math.Abs(m.Position[i]) < math.Inf(1) && (!known || t > before.time) {
			places[name] = i
		}
	}
	r := sensor.Joints{Time: t, Names: slices.Sorted(maps.Keys(places))}
	for _, name := range r.Names {
		i := places[name]
		before, known := (*j)[name]
		now := joint{time: t, position: m.Position[i], measured: before.measured}
		velocity := valueAt(m.Velocity, i, len(m.Name))
		now.measured = now.measured || math.Abs(velocity) > 0
		if step := t.Sub(before.time); (!now.measured || math.IsNaN(velocity)) && known && step <= longestStep {
			velocity = geom.WrapAngle(now.position-before.position) / step.Seconds()
		}
		(*j)[name] = now
		r.Position, r.Velocity = append(r.Position, now.position), append(r.Velocity, velocity)
		r.Effort = append(r.Effort, valueAt(m.Effort, i, len(m.Name)))
	}
	for _, values := range []*[]float64{&r.Velocity, &r.Effort} {
		if slices.ContainsFunc(*values, math.IsNaN) {
			*values = nil
		}
	}
	return r, len(r.Names) > 0
}

// valueAt returns NaN unless a list has a finite value for each of so many joints.
func valueAt(values []float64, i, joints int) float64 {
	if len(values) != joints || math.IsInf(values[i], 0) {
		return math.NaN()
	}
	return values[i]
}

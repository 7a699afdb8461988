package follow

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// course is a Kalman filter for something that walks at a steady velocity. Both
// axes have the same covariance.
type course struct {
	time         sensor.Time
	at, velocity geom.Vec2
	pp, pv, vv   float64
}

func newCourse(t sensor.Time, at geom.Vec2) course {
	const place, speed = 0.1, 1.5
	return course{time: t, at: at, pp: place * place, vv: speed * speed}
}

// coast returns for how many seconds a velocity is to be carried on after so
// many. A person who has long been hidden may have gone any way.
func coast(seconds float64) float64 {
	const memory = 2.5
	return -memory * math.Expm1(-max(0, seconds)/memory)
}

func (c *course) predict(t sensor.Time) geom.Vec2 {
	return c.at.Add(c.velocity.Scale(coast(t.Sub(c.time).Seconds())))
}

// update takes a place that was measured with a standard deviation.
func (c *course) update(t sensor.Time, seen geom.Vec2, deviation float64) {
	const agility = 0.8 // the variance that a second adds to the velocity
	dt := t.Sub(c.time).Seconds()
	c.at, c.time = c.at.Add(c.velocity.Scale(dt)), t
	c.pp += dt * (2*c.pv + dt*(c.vv+dt*agility/3))
	c.pv += dt * (c.vv + dt*agility/2)
	c.vv += dt * agility

	total, miss := c.pp+deviation*deviation, seen.Sub(c.at)
	place, speed := c.pp/total, c.pv/total
	c.at, c.velocity = c.at.Add(miss.Scale(place)), c.velocity.Add(miss.Scale(speed))
	c.pp, c.pv, c.vv = c.pp*(1-place), c.pv*(1-place), c.vv-speed*c.pv
}
